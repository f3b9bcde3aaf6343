package archives

import (
	"cmp"
	"context"
	"io"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// placement says where a site of an archive goes, and under which ids.
type placement struct {
	archive
	from, to string
	renames  renames
}

// upload puts the site's files in storage, and returns their names. It reports those that the archive lacks.
func (s *Service) upload(ctx context.Context, p placement, left *contracts.Omissions, tell func(done int)) (objects []string, err error) {
	seen := map[string]bool{}
	err = s.each(p.archive, tablePath(p.from, "media"), func(row map[string]any) error {
		object := textIn(row, "object")
		name := filePath(p.from, object)
		if seen[object] {
			return nil
		} else if seen[object] = true; !p.Has(name) {
			left.Add("files", 1, "the library names them, and the archive lacks them", contracts.Excerpt(textIn(row, "filename")))
			return nil
		}
		tell(len(objects))
		objects = append(objects, p.renames.apply(object))
		return p.Read(name, func(body io.Reader) error {
			return s.Media.WriteObject(ctx, p.to, body, contracts.MediaFile{Object: p.renames.apply(object), Size: p.SizeOf(name), MimeType: textIn(row, "mime_type")})
		})
	})
	return objects, err
}

func (s *Service) loadTable(ctx context.Context, p placement, name string, table contracts.Table) error {
	if !p.Has(name) {
		return nil
	}
	return refusalOf(p.Read(name, func(rows io.Reader) error { return s.Tables.Load(ctx, rows, table, p.renames.apply) }))
}

// loadSite fills an empty site, in the transaction of ctx.
func (s *Service) loadSite(ctx context.Context, who contracts.Actor, p placement, tell func(done, total int)) error {
	for _, table := range s.Tables.OfSite() {
		if err := s.loadTable(ctx, p, tablePath(p.from, table), contracts.Table{System: table, SiteID: p.to}); err != nil {
			return err
		}
	}
	collections, err := s.Schema.BuildTables(ctx, p.to)
	for i, c := range collections {
		if tell(i, len(collections)); err == nil {
			err = s.loadTable(ctx, p, entriesPath(p.from, p.renames.undo(c.ID)), contracts.Table{Entries: c.Table, SiteID: p.to})
		}
		if err == nil {
			_, err = s.Replay.Replay(ctx, c, s.derive)
		}
	}
	if err != nil {
		return err
	}
	return cmp.Or(s.Resume(ctx, p.to), s.Emit(ctx, contracts.Change{By: who.In(p.to), Outdates: []string{contracts.SiteTag.Of(p.to)}}))
}

func (s *Service) derive(ctx context.Context, event contracts.EntryChanged) error {
	for _, derive := range s.Derived {
		if err := derive(ctx, event); err != nil {
			return err
		}
	}
	return nil
}
