package schema

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Settings holds a site's locales, which are part of its schema.
type Settings interface {
	All(ctx context.Context, siteID string) (contracts.Settings, error)
}

func (c *Catalog) load(ctx context.Context, siteID string) (schema contracts.Schema, err error) {
	var failures [5]error
	var settings contracts.Settings
	schema.Collections, failures[0] = c.Registry.Load(ctx, siteID)
	schema.Relations, failures[1] = c.Registry.Relations(ctx, siteID)
	schema.BlockTypes, failures[2] = c.Registry.BlockTypes(ctx, siteID)
	settings, failures[3] = c.Settings.All(ctx, siteID)
	schema.Locales = settings.Locales()
	if schema.Plugins, failures[4] = c.Plugins.Enabled(ctx, siteID); schema.Plugins != nil {
		schema.Plugins.Describe(settings)
	}

	sortForDisplay(schema.Collections)
	for i := range schema.Collections {
		collection := &schema.Collections[i]
		fields := collection.Fields
		for j := range fields {
			resolve(&fields[j].FieldOptions, schema)
		}
		collection.Locales, collection.Plugins = schema.Locales, schema.Plugins
		collection.Stored = contracts.Where(fields, func(f contracts.Field) bool { return f.Storage != contracts.StoreLinks })
	}
	return schema, errors.Join(failures[:]...)
}

// resolve gives a field what it names elsewhere in the schema, as that now is.
func resolve(f *contracts.FieldOptions, schema contracts.Schema) {
	rules := f.Rules()
	switch f.Type {
	case "blocks":
		rules.BlockTypes = map[string]contracts.BlockType{}
		for _, blockType := range schema.BlockTypes {
			rules.BlockTypes[blockType.Slug] = blockType
		}
	case "reference":
		relation, _ := schema.Relation(rules.Relation)
		f.End = contracts.End{Relation: relation, Side: rules.RelationSide}
		target, _ := schema.CollectionByID(relation.CollectionAt(f.End.Side.Other()))
		limit := relation.LimitAt(f.End.Side)
		rules.TargetCollection, rules.Multiple = target.Slug, new(limit == nil || *limit > 1)
	default:
		return
	}
	f.Validation = &rules
}

// sortForDisplay puts collections that have a sortOrder first, and the rest by slug.
func sortForDisplay(collections []contracts.Collection) {
	place := func(c contracts.Collection) int {
		place := math.MaxInt
		contracts.Assign(&place, c.SortOrder)
		return place
	}
	slices.SortFunc(collections, func(a, b contracts.Collection) int {
		return cmp.Or(cmp.Compare(place(a), place(b)), cmp.Compare(a.Slug, b.Slug))
	})
	for _, c := range collections {
		slices.SortStableFunc(c.Fields, func(a, b contracts.Field) int { return cmp.Compare(a.SortOrder, b.SortOrder) })
	}
}
