package archives

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const keyPath = "instance/secret.key"

// Key is the secret that seals second factors and webhooks' secrets.
type Key struct {
	// Digest tells it from another.
	Digest string
	// Generated is the secret itself, and Replace stores another. Both are unset when it comes from a setting.
	Generated string
	Replace   func(secret string) error
}

// Backup writes the whole instance as it was at one instant, while it goes on serving.
func (s *Service) Backup(ctx context.Context, who contracts.Actor, to io.Writer) (contracts.Exported, error) {
	w, m := s.newWriter(to), manifest{Kind: ofInstance, KeyDigest: s.Key.Digest}
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return w.Exported, err
	}
	sites, err := s.Sites.List(ctx)
	for i := 0; err == nil && i < len(sites); i++ {
		err = w.files(ctx, sites[i].ID, false)
	}
	if err == nil {
		err = s.Tables.Snapshot(ctx, "", func(ctx context.Context, snapshot string) (err error) {
			m.SiteIDs, err = w.instance(ctx, snapshot)
			return err
		})
	}
	if err == nil && s.Key.Generated != "" {
		err = w.zip.Add(keyPath, false, func(member io.Writer) error {
			_, err := io.WriteString(member, s.Key.Generated+"\n")
			return err
		})
	}
	if err != nil {
		return w.Exported, err
	}
	w.Exported.Sites = len(m.SiteIDs)
	return w.Exported, w.close(ctx, m)
}

func (w *writer) instance(ctx context.Context, snapshot string) (siteIDs []string, err error) {
	sites, err := w.Service.Sites.List(ctx)
	for _, table := range w.Tables.OfInstance() {
		if err == nil {
			_, err = w.table(ctx, tablePath("", table), contracts.Table{System: table})
		}
	}
	for i := 0; err == nil && i < len(sites); i++ {
		siteID := sites[i].ID
		siteIDs, err = append(siteIDs, siteID), w.Tables.Hold(ctx, snapshot, siteID, func(ctx context.Context) error { return w.site(ctx, siteID) })
		if contracts.SiteNotFound.Matches(err) {
			w.NotExported.Add("sites' content", 1, "they were deleted while the backup was made", sites[i].Slug)
			err = nil
		}
	}
	return siteIDs, err
}

// Restored is the outcome of a restore.
type Restored struct {
	DryRun      bool                `json:"dryRun"`
	CreatedAt   contracts.Time      `json:"createdAt"`
	Sites       int                 `json:"sites"`
	NotRestored contracts.Omissions `json:"notRestored"`
}

// RestoreOptions says how far a restore may go.
type RestoreOptions struct {
	// Force replaces an instance that has been used, and DryRun only checks the file.
	Force, DryRun bool
	Tell          func(contracts.Progress)
}

// Restore makes the instance what a backup holds. Nothing is touched until every checksum has been verified.
func (s *Service) Restore(ctx context.Context, who contracts.Actor, file intake.File, options RestoreOptions) (done Restored, err error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return done, err
	}
	a, err := s.open(ctx, file, ofInstance)
	if err == nil {
		err = a.verify(ctx, options.Tell)
	}
	if done = (Restored{options.DryRun, a.CreatedAt, len(a.SiteIDs), contracts.Omissions{}}); err != nil || options.DryRun {
		return done, err
	}
	tables, used, err := s.Tables.Census(ctx)
	if err != nil || used && !options.Force {
		return done, cmp.Or[error](err, contracts.Conflict.Errorf("This instance is not empty. With --force, the backup replaces every site and account that it has."))
	}
	for i, siteID := range a.SiteIDs {
		options.Tell(contracts.Progress{Phase: "files", Done: int64(i), Total: int64(len(a.SiteIDs))})
		_, err := s.upload(ctx, placement{archive: a, from: siteID, to: siteID}, &done.NotRestored, func(int) {})
		if err := cmp.Or(err, s.each(a, tablePath(siteID, "collections"), func(map[string]any) error { tables++; return nil })); err != nil {
			return done, err
		}
	}
	replace := func(ctx context.Context) error { return s.replace(ctx, who, a, options.Tell) }
	if s.Tables.FitsOneTransaction(tables) {
		err = s.InInstance(ctx, replace)
	} else {
		err = replace(ctx)
	}
	if err != nil {
		return done, err
	}
	return done, s.restoreKey(a, &done.NotRestored)
}

// replace goes site by site, each in a transaction of its own unless ctx has one.
func (s *Service) replace(ctx context.Context, who contracts.Actor, a archive, tell func(contracts.Progress)) error {
	sites, err := s.Sites.List(ctx)
	for i := 0; err == nil && i < len(sites); i++ {
		err = s.Schema.DropAll(ctx, who.In(sites[i].ID), true)
	}
	if err != nil {
		return err
	}
	err = s.InInstance(ctx, func(ctx context.Context) error {
		heads, err := s.Tables.Wipe(ctx)
		for _, table := range s.Tables.OfInstance() {
			if err == nil {
				err = s.loadTable(ctx, placement{archive: a}, tablePath("", table), contracts.Table{System: table})
			}
		}
		if err != nil {
			return err
		}
		return cmp.Or(s.Tables.Settle(ctx, heads), s.Emit(ctx, contracts.Change{Action: contracts.BackupRestored, By: who.In(""), TargetID: a.CreatedAt.String()}))
	})
	for i, siteID := range a.SiteIDs {
		if tell(contracts.Progress{Phase: "entries", Done: int64(i), Total: int64(len(a.SiteIDs))}); err == nil {
			err = s.InSite(ctx, siteID, func(ctx context.Context) error {
				return s.loadSite(ctx, who, placement{archive: a, from: siteID, to: siteID}, func(int, int) {})
			})
		}
	}
	return err
}

func (s *Service) restoreKey(a archive, left *contracts.Omissions) error {
	const needs = "second factors and webhooks' secrets need it: "
	switch {
	case a.KeyDigest == s.Key.Digest:
		return nil
	case !a.Has(keyPath):
		left.Add("the secret key", 1, needs+"set PILCROW_SECRET to what it was")
		return nil
	case s.Key.Replace == nil:
		left.Add("the secret key", 1, needs+"set PILCROW_SECRET to the backup's "+keyPath)
		return nil
	}
	return a.Read(keyPath, func(member io.Reader) error {
		secret, err := io.ReadAll(io.LimitReader(member, 1<<16))
		if err != nil {
			return err
		}
		return s.Key.Replace(strings.TrimSpace(string(secret)))
	})
}
