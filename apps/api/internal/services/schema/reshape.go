package schema

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxOffenders = 20

// renameField needs nothing of revisions, which know a field by its id.
func (s *Service) renameField(ctx context.Context, c contracts.Collection, f *contracts.Field, slug string) error {
	if err := checkFieldSlug(c, slug); err != nil {
		return err
	}
	old := *f
	f.Slug, f.Column = slug, ""
	if err := s.Registry.SaveField(ctx, c.SiteID, f); err != nil {
		return err
	}
	if f.Storage != contracts.StoreLinks && f.Column != old.Column {
		if err := s.Tables.RenameColumn(ctx, c, old, *f); err != nil {
			return err
		}
	}
	// A field that was the title by its name stays the title.
	if title, _ := c.Title(); title.ID == f.ID {
		c.TitleField = old.Slug
	}
	return s.repoint(ctx, c, old.Slug, slug)
}

// repoint follows a field in the options that name it, or with "" forgets it.
func (s *Service) repoint(ctx context.Context, c contracts.Collection, from, to string) error {
	follow := func(slug string) string {
		if slug == from {
			return to
		}
		return slug
	}
	c.TitleField, c.DateField = follow(c.TitleField), follow(c.DateField)
	if c.Admin != nil {
		columns := contracts.Where(contracts.Map(c.Admin.ListColumns, follow), func(slug string) bool { return slug != "" })
		c.Admin = &contracts.CollectionAdmin{ListColumns: columns, QuickCreate: c.Admin.QuickCreate}
	}
	return s.Registry.SaveCollection(ctx, &c)
}

// retype converts a field's values in rows, drafts and revisions. It refuses, naming
// the entries, if one that is in use would not convert. One that only history has stays as it was.
func (s *Service) retype(ctx context.Context, c contracts.Collection, old contracts.Field, f *contracts.Field) error {
	f.Storage = fieldtypes.Of(f.FieldOptions).Storage
	code := contracts.FieldRequiresMigration
	if f.ColumnType = f.Storage.ColumnType(); f.ColumnType != old.ColumnType {
		code = contracts.FieldTypeColumnChange
	}
	if old.Storage == contracts.StoreLinks || f.Storage == contracts.StoreLinks {
		return code.At("type", contracts.IssueInvalidValue, "cannot change to or from reference")
	}
	if old.Slug == c.TitleField && f.Storage != contracts.StoreText || old.Slug == c.DateField && !f.Storage.IsDate() {
		return contracts.Invalid("type", "does not suit the collection's titleField or dateField; change that first")
	}
	// Whether a value is there is checked afterwards, with the other rules.
	target := f.FieldOptions
	target.Required = false
	var offenders []string
	err := s.Tables.Retype(ctx, c, old, *f, func(entryID string, current bool, value json.RawMessage) json.RawMessage {
		converted, ok := fieldtypes.Convert(old.FieldOptions, target, value)
		if !ok && !current {
			return value
		}
		if !ok && len(offenders) < maxOffenders && !slices.Contains(offenders, entryID) {
			offenders = append(offenders, entryID)
		}
		return converted
	})
	return cmp.Or(err, errBroken(code, "type", "have a value, or a draft, that is no valid "+f.Type, offenders))
}

// errBroken refuses a change that some entries stand in the way of. With none it is nil.
func errBroken(code contracts.Code, path, why string, ids []string) error {
	if len(ids) == 0 {
		return nil
	}
	var issues contracts.Issues
	issues.Add(path, contracts.IssueInvalidValue, "cannot be set while these entries, counting the trash, %s: %s", why, strings.Join(ids, ", "))
	return code.Errorf("%s %s", path, issues[0].Message).With(BrokenRule{issues, ids})
}

func (s *Service) renameCollection(ctx context.Context, c *contracts.Collection, slug string) error {
	old := *c
	c.Slug, c.Table = slug, ""
	var issues contracts.Issues
	checkSlug("slug", slug, &issues)
	if err := cmp.Or(issues.Err(), s.claimName(ctx, c)); err != nil || c.Table == old.Table {
		return err
	}
	return s.Tables.Rename(ctx, old, *c)
}
