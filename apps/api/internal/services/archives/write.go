package archives

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/sealedzip"
	"github.com/pilcrow-cms/pilcrow/packages/spool"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// writer makes one archive.
type writer struct {
	*Service
	contracts.Exported
	zip    *sealedzip.Writer
	copied map[string]bool
}

func (s *Service) newWriter(to io.Writer) *writer {
	return &writer{Service: s, zip: sealedzip.NewWriter(to, s.Clock()), copied: map[string]bool{}}
}

// files copies those of a site that it has not copied yet. It is called before a snapshot and again within
// it, so that the snapshot is short and a file can hardly be deleted between its row and its bytes.
func (w *writer) files(ctx context.Context, siteID string, named bool) error {
	objects, err := w.Tables.Files(ctx, siteID)
	if named {
		w.Files += len(objects)
	}
	for i := 0; err == nil && i < len(objects); i++ {
		name := filePath(siteID, objects[i])
		if w.copied[name] {
			continue
		}
		var body io.ReadCloser
		if body, err = w.Media.ReadObject(ctx, siteID, objects[i]); err == nil {
			w.copied[name] = true
			err = errors.Join(w.zip.Add(name, true, func(member io.Writer) error {
				_, err := io.Copy(member, body)
				return err
			}), body.Close())
		} else if errors.Is(err, storage.ErrNotFound) {
			if err = nil; named {
				w.Files--
				w.NotExported.Add("files", 1, "the library names them, and storage lacks them", name)
			}
		}
	}
	return err
}

func (w *writer) table(ctx context.Context, name string, table contracts.Table) (count int, err error) {
	err = w.zip.Add(name, false, func(member io.Writer) (err error) {
		count, err = w.Tables.Write(ctx, member, table)
		return err
	})
	return count, err
}

// site writes a site that is being held.
func (w *writer) site(ctx context.Context, siteID string) error {
	collections, err := w.Schema.Catalog.All(ctx, siteID)
	if err == nil {
		err = w.files(ctx, siteID, true)
	}
	for _, table := range w.Tables.OfSite() {
		if err == nil {
			_, err = w.table(ctx, tablePath(siteID, table), contracts.Table{System: table, SiteID: siteID})
		}
	}
	for i := 0; err == nil && i < len(collections); i++ {
		var count int
		count, err = w.table(ctx, entriesPath(siteID, collections[i].ID), contracts.Table{Entries: collections[i].Table, SiteID: siteID})
		w.Entries += count
	}
	return err
}

func (w *writer) close(ctx context.Context, m manifest) (err error) {
	m.Version, m.Release, m.CreatedAt = formatVersion, w.Release, w.Now()
	if m.Migration, err = w.Tables.Version(ctx); err != nil {
		return err
	}
	if err := w.zip.Add(Manifest, false, func(member io.Writer) error { return json.NewEncoder(member).Encode(m) }); err != nil {
		return err
	}
	return w.zip.Close()
}

// Export writes the actor's site, with its history, its files and who its members are.
func (s *Service) Export(ctx context.Context, who contracts.Actor, to io.Writer) (contracts.Exported, error) {
	if err := s.Require(who, contracts.SiteExport); err != nil {
		return contracts.Exported{}, err
	}
	out := &pausable{Writer: to}
	w, m := s.newWriter(out), manifest{Kind: ofSite, SiteIDs: []string{who.SiteID}}
	w.NotExported.Add("sign-ins, tokens, invitations, webhooks, hosts and logs", 1, "they belong to this instance; only a backup holds them")
	err := w.files(ctx, who.SiteID, false)
	if err == nil {
		// A slow reader must not keep the site's schema from changing.
		err = out.holdBack(s.Media.Spool, func() error {
			return s.Tables.Hold(ctx, "", who.SiteID, func(ctx context.Context) (err error) {
				var noGuards error
				m.Guards, noGuards = s.guardsOf(ctx, who.SiteID)
				m.Members, err = s.Accounts.Store.Members(ctx, who.SiteID)
				return cmp.Or(err, noGuards, w.site(ctx, who.SiteID))
			})
		})
	}
	if err != nil {
		return w.Exported, err
	}
	for i := range m.Members {
		m.Members[i].IsOwner = false
	}
	return w.Exported, w.close(ctx, m)
}

type pausable struct{ io.Writer }

// holdBack keeps on disk what is written while fn runs, and passes it on afterwards.
func (p *pausable) holdBack(folder spool.Folder, fn func() error) error {
	to := p.Writer
	held, err := folder.Fill(func(file io.Writer) error {
		p.Writer = file
		return fn()
	})
	if p.Writer = to; err != nil {
		return err
	}
	defer held.Close()
	_, err = io.Copy(to, held.Reader())
	return err
}
