package blogs

import (
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// The fields that an imported collection may have. The first four it always has.
const (
	titleField      = "title"
	contentField    = "content"
	excerptField    = "excerpt"
	imageField      = "featured_image"
	parentField     = "parent"
	orderField      = "menu_order"
	featuredField   = "featured"
	visibilityField = "visibility"
	customField     = "custom_fields"
)

type field struct {
	slug string
	// types is those that an existing field may have. A new one gets the first.
	types               []string
	searchable, private bool
}

func allFields() []field {
	return []field{
		{slug: titleField, types: []string{"string", "text"}, searchable: true}, {slug: contentField, types: []string{"portableText"}, searchable: true},
		{slug: excerptField, types: []string{"text", "string"}}, {slug: imageField, types: []string{"image"}},
		{slug: parentField, types: []string{"reference"}}, {slug: orderField, types: []string{"integer", "number"}}, {slug: featuredField, types: []string{"boolean"}},
		{slug: visibilityField, types: []string{"string"}, private: true}, {slug: customField, types: []string{"json"}, private: true},
	}
}

// collection is where one type of post goes.
type collection struct {
	slug, singular string
	fields         []string
	// closed is set when its posts had no pages of their own.
	hasComments, takesComments, hasSEO, closed bool
}

func (b *blog) collection(slug, singular string) *collection {
	c, found := contracts.Find(b.collections, func(c *collection) bool { return c.slug == slug })
	if !found {
		c = &collection{slug: slug, singular: singular, fields: []string{titleField, contentField, excerptField, imageField}}
		b.collections = append(b.collections, c)
	}
	return c
}

// needs gives the collection a field, if some post has a value for it.
func (c *collection) needs(slug string, hasValue bool) {
	if hasValue {
		addOnce(&c.fields, slug)
	}
}

func (c *collection) wanted() []field {
	return contracts.Where(allFields(), func(f field) bool { return slices.Contains(c.fields, f.slug) })
}

func (b *blog) existing(ctx context.Context, c *collection) (contracts.Collection, bool, error) {
	existing, err := b.Schema.Collection(ctx, b.Who, c.slug)
	if contracts.NotFound.Matches(err) {
		return existing, false, nil
	}
	return existing, err == nil, err
}

// checkFields refuses the file, before anything is written, if a field that the site has cannot hold what is meant for it.
func (b *blog) checkFields(ctx context.Context) error {
	for _, c := range b.collections {
		existing, _, err := b.existing(ctx, c)
		if err != nil {
			return err
		}
		for _, wanted := range c.wanted() {
			f, has := existing.Field(wanted.slug)
			if has && (!slices.Contains(wanted.types, f.Type) || wanted.private && !f.Private || f.Type == "reference" && f.Rules().TargetCollection != c.slug) {
				kind := map[bool]string{true: "private "}[wanted.private] + wanted.types[0]
				return contracts.Conflict.Errorf("The import needs %s.%s as its own %s field, and the site has another of that name. Rename or change it first.", c.slug, f.Slug, kind)
			}
		}
	}
	return nil
}

func (b *blog) layCollections(ctx context.Context) (err error) {
	for _, c := range b.collections {
		if err == nil {
			err = b.Do(ctx, intake.Task{Write: func(ctx context.Context, notes *contracts.Report) error { return b.layCollection(ctx, notes, c) }})
		}
	}
	return err
}

func (b *blog) layCollection(ctx context.Context, notes *contracts.Report, c *collection) error {
	existing, exists, err := b.existing(ctx, c)
	if err != nil {
		return err
	}
	patch := schema.CollectionPatch{
		Label: new(labelOf(c.slug)), LabelSingular: contracts.Some(c.singular), Source: new("import:" + strings.ToLower(b.system)), CommentsEnabled: new(c.takesComments || c.hasComments),
		Supports: &[]contracts.Feature{contracts.FeatureDrafts, contracts.FeatureRevisions, "preview", "scheduling", "search", contracts.FeatureSEO},
	}
	if c.closed && !exists {
		patch.Delivery = new(contracts.DeliverNever)
		notes.Omit("collections", 1, "their delivery is none, since "+b.system+" gave these posts no pages", c.slug)
	} else if !exists && c.slug != "posts" && c.slug != "pages" {
		notes.Omit("custom types", 1, "anybody can read their published entries; change the delivery of any that a plugin kept to itself", c.slug)
	}
	if c.hasComments && exists && !existing.CommentsEnabled {
		notes.Omit("comments", 1, "they are imported, and readers see them once comments are turned on in the collection", c.slug)
	}
	err = b.Add(&notes.Collections, exists, func() error {
		_, err := b.Schema.CreateCollection(ctx, b.Who, schema.NewCollection{Slug: c.slug, CollectionPatch: patch})
		return err
	})
	if c.hasSEO && exists && !existing.HasSEO && err == nil {
		if notes.Omit("collections", 1, "SEO data is turned on in them", c.slug); !b.DryRun {
			_, err = b.Schema.UpdateCollection(ctx, b.Who, c.slug, schema.CollectionPatch{HasSEO: new(true)})
		}
	}
	for _, f := range c.wanted() {
		if _, has := existing.Field(f.slug); err == nil {
			err = b.Add(&notes.Fields, has, func() error { return b.createField(ctx, c, f) })
		}
	}
	return err
}

func (b *blog) createField(ctx context.Context, c *collection, f field) error {
	patch := schema.FieldPatch{Slug: &f.slug, Label: new(labelOf(f.slug)), Type: &f.types[0], Searchable: &f.searchable, Private: &f.private}
	if f.slug == parentField {
		patch.Validation = contracts.Some(&contracts.Validation{TargetCollection: c.slug})
	}
	_, err := b.Schema.CreateField(ctx, b.Who, c.slug, patch)
	return err
}
