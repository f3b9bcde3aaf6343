package schema

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Past about 300 long values, a row no longer fits in a PostgreSQL page.
const maxFields = 250

// CreateField adds a field and its column. Existing entries get its default, if
// it has one. Without one they stay empty, and need a value before they are next published.
func (s *Service) CreateField(ctx context.Context, who contracts.Actor, collection string, input FieldPatch) (f contracts.Field, err error) {
	_, err = s.alter(ctx, who, collection, func(ctx context.Context, c contracts.Collection) error {
		f = contracts.Field{ID: contracts.NewID(), CollectionID: c.ID, CreatedAt: s.Now()}
		f.Translatable = true
		if len(c.Fields) > 0 {
			f.SortOrder = min(c.Fields[len(c.Fields)-1].SortOrder+1, maxSortOrder)
		}
		var issues contracts.Issues
		contracts.Assign(&f.Slug, input.Slug)
		checkSlug("slug", f.Slug, &issues)
		if err := cmp.Or(input.applyTo(&f.FieldOptions, issues), refuseReserved(f.Slug, reservedForFields())); err != nil {
			return err
		}
		if _, taken := c.Field(f.Slug); taken {
			return contracts.FieldExists.At("slug", contracts.IssueNotUnique, "%q is taken by another field of %s", f.Slug, c.Slug)
		}
		if len(c.Fields) >= maxFields {
			return contracts.ValidationError.Errorf("A collection can have at most %d fields.", maxFields)
		}
		f.Storage = fieldtypes.Of(f.FieldOptions).Storage
		f.ColumnType = f.Storage.ColumnType()
		if err := s.Registry.SaveField(ctx, c.SiteID, &f); err != nil {
			return err
		}
		if err := s.Tables.AddColumn(ctx, c, f); err != nil {
			return err
		}
		if err := s.enforce(ctx, c, contracts.FieldOptions{Required: f.NeedsValue()}, f); err != nil {
			return err
		}
		return s.emitField(ctx, who, contracts.FieldCreated, c, f)
	})
	return f, err
}

// UpdateField changes the options that patch has. It refuses a change that existing entries would break.
func (s *Service) UpdateField(ctx context.Context, who contracts.Actor, collection, slug string, patch FieldPatch) (f contracts.Field, err error) {
	_, err = s.alter(ctx, who, collection, func(ctx context.Context, c contracts.Collection) (err error) {
		if f, err = fieldOf(c, slug); err != nil {
			return err
		}
		before := f.FieldOptions
		if err := cmp.Or(checkIdentityKept(f, patch), patch.applyTo(&f.FieldOptions, nil)); err != nil {
			return err
		}
		if err := s.enforce(ctx, c, before, f); err != nil {
			return err
		}
		if err := s.Registry.SaveField(ctx, c.SiteID, &f); err != nil {
			return err
		}
		return s.emitField(ctx, who, contracts.FieldUpdated, c, f)
	})
	return f, err
}

// checkIdentityKept refuses a change that would have to rewrite stored values.
func checkIdentityKept(f contracts.Field, patch FieldPatch) error {
	if patch.Slug != nil && *patch.Slug != f.Slug {
		return contracts.FieldRequiresMigration.At("slug", contracts.IssueInvalidValue, "cannot be changed")
	}
	if patch.Type == nil || *patch.Type == f.Type || fieldtypes.IsPlainText(*patch.Type) && fieldtypes.IsPlainText(f.Type) {
		return nil
	}
	wanted, known := fieldtypes.Lookup(*patch.Type)
	if !known {
		return nil // reported with the rest of the definition
	}
	code := contracts.FieldRequiresMigration
	if wanted.Storage.ColumnType() != f.ColumnType {
		code = contracts.FieldTypeColumnChange
	}
	return code.At("type", contracts.IssueInvalidValue, "cannot change from %s to %s", f.Type, wanted.Name)
}

// DeleteField removes a field, its column and its values, in drafts and revisions too.
func (s *Service) DeleteField(ctx context.Context, who contracts.Actor, collection, slug string) error {
	_, err := s.alter(ctx, who, collection, func(ctx context.Context, c contracts.Collection) error {
		f, err := fieldOf(c, slug)
		if err != nil {
			return err
		}
		if err := s.Tables.DropColumn(ctx, c, f); err != nil {
			return err
		}
		if err := s.Registry.DeleteField(ctx, c.SiteID, f.ID); err != nil {
			return err
		}
		for _, role := range []*string{&c.TitleField, &c.DateField} {
			if *role == slug {
				*role = ""
			}
		}
		if err := s.Registry.SaveCollection(ctx, &c); err != nil {
			return err
		}
		return s.emitField(ctx, who, contracts.FieldDeleted, c, f)
	})
	return err
}

func (s *Service) emitField(ctx context.Context, who contracts.Actor, action contracts.Action, c contracts.Collection, f contracts.Field) error {
	details := contracts.Details{"slug": f.Slug, "type": f.Type}
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: f.ID, Collection: c.Slug, Details: details})
}
