package schema

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Past about 300 long values, a row no longer fits in a PostgreSQL page.
const maxFields = 250

// CreateField adds a field and its column. Existing entries get its default, if
// it has one. Without one they stay empty, and need a value before they are next published.
func (s *Service) CreateField(ctx context.Context, who contracts.Actor, collection string, input FieldPatch) (contracts.Field, error) {
	f := contracts.Field{ID: contracts.NewID(), CreatedAt: s.Now()}
	after, err := s.alter(ctx, who, collection, func(ctx context.Context, c contracts.Collection) error {
		if f.CollectionID, f.Translatable = c.ID, true; len(c.Fields) > 0 {
			f.SortOrder = min(c.Fields[len(c.Fields)-1].SortOrder+1, maxSortOrder)
		}
		var issues contracts.Issues
		contracts.Assign(&f.Slug, input.Slug)
		checkSlug("slug", f.Slug, &issues)
		if err := cmp.Or(s.define(ctx, c, &f, input, issues), checkFieldSlug(c, f.Slug)); err != nil {
			return err
		}
		if len(c.Fields) >= maxFields {
			return contracts.ValidationError.Errorf("A collection can have at most %d fields.", maxFields)
		}
		f.Storage = fieldtypes.Of(f.FieldOptions).Storage
		if err := s.addStorage(ctx, who, c, &f); err != nil {
			return err
		}
		if err := s.enforce(ctx, c, contracts.FieldOptions{Required: f.NeedsValue()}, f); err != nil {
			return err
		}
		return s.emitField(ctx, who, contracts.FieldCreated, c, f, nil)
	})
	f, _ = after.FieldByID(f.ID)
	return f, err
}

func (s *Service) addStorage(ctx context.Context, who contracts.Actor, c contracts.Collection, f *contracts.Field) error {
	if f.Storage == contracts.StoreLinks {
		return cmp.Or(s.bind(ctx, who, c, f), s.Registry.SaveField(ctx, c.SiteID, f))
	}
	if err := s.Registry.SaveField(ctx, c.SiteID, f); err != nil {
		return err
	}
	return s.Tables.AddColumn(ctx, c, *f)
}

func checkFieldSlug(c contracts.Collection, slug string) error {
	var issues contracts.Issues
	checkSlug("slug", slug, &issues)
	if _, taken := c.Field(slug); taken {
		return contracts.FieldExists.At("slug", contracts.IssueNotUnique, "%q is taken by another field of %s", slug, c.Slug)
	}
	return cmp.Or(issues.Err(), refuseReserved(slug, reservedForFields()))
}

// define applies a patch to a field, with what it names elsewhere in the schema.
func (s *Service) define(ctx context.Context, c contracts.Collection, f *contracts.Field, patch FieldPatch, issues contracts.Issues) error {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: c.SiteID})
	if err != nil {
		return err
	}
	before := f.FieldOptions
	if patch.applyTo(&f.FieldOptions); f.Type == "blocks" {
		rules := f.Rules()
		for i, name := range rules.AllowedTypes {
			if _, known := schema.BlockType(name); !known {
				issues.Add(contracts.Path("validation.allowedTypes", i), contracts.IssueUnknownBlock, "%q is not a block type of this site", contracts.Excerpt(name))
			}
		}
		// Entries may still hold blocks of a type that is no longer offered.
		rules.RetiredTypes = contracts.Where(slices.Concat(before.Rules().RetiredTypes, before.Rules().AllowedTypes),
			func(name string) bool { return !slices.Contains(rules.AllowedTypes, name) })
		f.Validation = &rules
		resolve(&f.FieldOptions, schema)
	}
	return settle(&f.FieldOptions, before, patch.DefaultValue == nil, issues)
}

// UpdateField changes what patch has, the slug and the type too. It keeps every
// value, and refuses a change that existing entries would not survive.
func (s *Service) UpdateField(ctx context.Context, who contracts.Actor, collection, slug string, patch FieldPatch) (f contracts.Field, err error) {
	after, err := s.alter(ctx, who, collection, func(ctx context.Context, c contracts.Collection) (err error) {
		if f, err = fieldOf(c, slug); err != nil {
			return err
		}
		old, details := f, contracts.Details{}
		if err := s.define(ctx, c, &f, patch, nil); err != nil {
			return err
		}
		enforced := old.FieldOptions
		if f.Type != old.Type && (!fieldtypes.IsPlainText(f.Type) || !fieldtypes.IsPlainText(old.Type)) {
			// Converted values are held to every rule anew.
			details["previousType"], enforced, err = old.Type, contracts.FieldOptions{}, s.retype(ctx, c, old, &f)
		} else if f.Storage == contracts.StoreLinks {
			err = s.rebind(ctx, who, old, &f)
		}
		if err == nil {
			err = cmp.Or(s.enforce(ctx, c, enforced, f), s.Registry.SaveField(ctx, c.SiteID, &f))
		}
		if err == nil && patch.Slug != nil && *patch.Slug != slug {
			details["previousSlug"], err = slug, s.renameField(ctx, c, &f, *patch.Slug)
		}
		if err != nil {
			return err
		}
		return s.emitField(ctx, who, contracts.FieldUpdated, c, f, details)
	})
	f, _ = after.FieldByID(f.ID)
	return f, err
}

// DeleteField removes a field and its values, in drafts and revisions too.
func (s *Service) DeleteField(ctx context.Context, who contracts.Actor, collection, slug string) error {
	_, err := s.alter(ctx, who, collection, func(ctx context.Context, c contracts.Collection) error {
		f, err := fieldOf(c, slug)
		if err != nil {
			return err
		}
		if err := s.removeField(ctx, who, c, f); err != nil {
			return err
		}
		if f.Storage == contracts.StoreLinks {
			return s.unbind(ctx, who, f.End.Relation)
		}
		return s.Tables.DropColumn(ctx, c, f)
	})
	return err
}

func (s *Service) removeField(ctx context.Context, who contracts.Actor, c contracts.Collection, f contracts.Field) error {
	return cmp.Or(s.Registry.DeleteField(ctx, c.SiteID, f.ID), s.repoint(ctx, c, f.Slug, ""), s.emitField(ctx, who, contracts.FieldDeleted, c, f, nil))
}

func (s *Service) emitField(ctx context.Context, who contracts.Actor, action contracts.Action, c contracts.Collection, f contracts.Field, more contracts.Details) error {
	details := contracts.Details{"slug": f.Slug, "type": f.Type}
	maps.Copy(details, more)
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: f.ID, Collection: c.Slug, Details: details, Outdates: outdated(c.ID)})
}
