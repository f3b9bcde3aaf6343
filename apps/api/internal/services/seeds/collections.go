package seeds

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// EmDash's types that Pilcrow lacks. Any other unknown type is a mistake in the file.
func foreignTypes() []string { return []string{"reference", "blocks"} }

func (r run) importCollection(ctx context.Context, wanted seedCollection) error {
	// These name fields, so they wait until the fields exist.
	roles := schema.CollectionPatch{TitleField: wanted.TitleField, DateField: wanted.DateField}
	wanted.TitleField, wanted.DateField = contracts.Opt[string]{}, contracts.Opt[string]{}
	wanted.Source = cmp.Or(wanted.Source, new("seed"))

	c, err := r.Schema.Collection(ctx, r.who, wanted.Slug)
	isNew := contracts.NotFound.Matches(err)
	if isNew {
		r.report.Collections.Created++
		c, err = r.Schema.CreateCollection(ctx, r.who, wanted.NewCollection)
	} else {
		r.report.Collections.Existing++
	}
	if err != nil {
		return err
	}
	for _, field := range wanted.Fields {
		var slug string
		contracts.Assign(&slug, field.Slug)
		if err := r.importField(ctx, c, slug, field); err != nil {
			return within(fmt.Sprintf("field %q", contracts.Excerpt(slug)), err)
		}
	}
	if isNew && (roles.TitleField.Set || roles.DateField.Set) {
		_, err = r.Schema.UpdateCollection(ctx, r.who, c.Slug, roles)
	}
	return err
}

func (r run) importField(ctx context.Context, c contracts.Collection, slug string, wanted schema.FieldPatch) error {
	if wanted.Type != nil && slices.Contains(foreignTypes(), *wanted.Type) {
		r.leftOut[c.Slug+"."+slug] = true
		r.report.omit(fmt.Sprintf("the field %s.%s, with its values", c.Slug, slug), 1, "this version of Pilcrow has no "+*wanted.Type+" fields")
		return nil
	}
	if _, exists := c.Field(slug); exists {
		r.report.Fields.Existing++
		return nil
	}
	r.report.Fields.Created++
	_, err := r.Schema.CreateField(ctx, r.who, c.Slug, wanted)
	return err
}
