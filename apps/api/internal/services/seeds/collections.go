package seeds

import (
	"cmp"
	"context"
	"fmt"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type seedCollection struct {
	schema.NewCollection
	Fields []schema.FieldPatch `json:"fields"`
}

type seedBlockType struct {
	Slug string `json:"slug"`
	schema.BlockTypeLabels
	CurrentVersion int                      `json:"currentVersion"`
	Versions       []contracts.BlockVersion `json:"versions"`
}

// importSchema makes every collection before any field, since a reference may name a later one.
func (r run) importSchema(ctx context.Context) error {
	err := each("blockTypes", r.seed.BlockTypes, func(b seedBlockType) error {
		_, err := r.Schema.AddBlockType(ctx, r.who, b.Slug, "seed", b.BlockTypeLabels, cmp.Or(b.CurrentVersion, 1), b.Versions...)
		_, err = count(&r.report.BlockTypes, err)
		return err
	})
	isNew := map[string]bool{}
	eachCollection := func(step func(seedCollection) error) {
		for i := 0; err == nil && i < len(r.seed.Collections); i++ {
			err = within(fmt.Sprintf("collection %q", contracts.Excerpt(r.seed.Collections[i].Slug)), step(r.seed.Collections[i]))
		}
	}
	eachCollection(func(wanted seedCollection) (err error) {
		isNew[wanted.Slug], err = r.importCollection(ctx, wanted.NewCollection)
		return err
	})
	if err == nil {
		err = each("relations", r.seed.Relations, func(wanted schema.NewRelation) error { return r.importRelation(ctx, wanted) })
	}
	eachCollection(func(wanted seedCollection) error { return r.importFields(ctx, wanted, isNew[wanted.Slug]) })
	return err
}

func (r run) importCollection(ctx context.Context, wanted schema.NewCollection) (isNew bool, err error) {
	if _, err := r.Schema.Collection(ctx, r.who, wanted.Slug); !contracts.NotFound.Matches(err) {
		r.report.Collections.Existing++
		return false, err
	}
	// These name fields, so they wait until the fields exist.
	wanted.TitleField, wanted.DateField = contracts.Opt[string]{}, contracts.Opt[string]{}
	wanted.Source = cmp.Or(wanted.Source, new("seed"))
	r.report.Collections.Created++
	_, err = r.Schema.CreateCollection(ctx, r.who, wanted)
	return true, err
}

func (r run) importRelation(ctx context.Context, wanted schema.NewRelation) error {
	_, err := r.Schema.CreateRelation(ctx, r.who, wanted)
	if r.Collection != "" && contracts.CollectionNotFound.Matches(err) {
		return nil // its fields are reported
	}
	_, err = count(&r.report.Relations, err)
	return err
}

func (r run) importFields(ctx context.Context, wanted seedCollection, isNew bool) error {
	c, err := r.Schema.Collection(ctx, r.who, wanted.Slug)
	for i := 0; err == nil && i < len(wanted.Fields); i++ {
		var slug string
		contracts.Assign(&slug, wanted.Fields[i].Slug)
		err = within(fmt.Sprintf("field %q", contracts.Excerpt(slug)), r.importField(ctx, c, slug, wanted.Fields[i]))
	}
	if err == nil && isNew && (wanted.TitleField.Set || wanted.DateField.Set) {
		_, err = r.Schema.UpdateCollection(ctx, r.who, c.Slug, schema.CollectionPatch{TitleField: wanted.TitleField, DateField: wanted.DateField})
	}
	return err
}

func (r run) importField(ctx context.Context, c contracts.Collection, slug string, wanted schema.FieldPatch) error {
	if f, exists := c.Field(slug); exists {
		if wanted.Private != nil && *wanted.Private && !f.Private {
			return contracts.Conflict.Errorf("The seed has %s.%s as a private field, and the site's is public. Make that private first.", c.Slug, slug)
		}
		r.report.Fields.Existing++
		return nil
	}
	if wanted.Type != nil && *wanted.Type == "reference" {
		// The older form names its target in options, and could be indexed.
		rules := *cmp.Or(wanted.Validation.Value, &contracts.Validation{})
		rules.TargetCollection = cmp.Or(rules.TargetCollection, gjson.GetBytes(wanted.Options, "collection").Str)
		if gjson.GetBytes(wanted.Options, "allowMultiple").Bool() {
			rules.Multiple = new(true)
		}
		if wanted.Validation, wanted.Indexed = contracts.Some(&rules), nil; rules.TargetCollection+rules.Relation == "" {
			r.report.Omit(fmt.Sprintf("the reference %s.%s", c.Slug, slug), 1, "it names no collection, so it is a json field that holds ids")
			wanted.Type = new("json")
		} else if r.Collection != "" && !r.reaches(ctx, rules) {
			r.leftOut[c.Slug+"."+slug] = true
			r.report.Omit(fmt.Sprintf("the field %s.%s, with its values", c.Slug, slug), 1, "it refers to a collection that the site lacks")
			return nil
		}
	}
	r.report.Fields.Created++
	_, err := r.Schema.CreateField(ctx, r.who, c.Slug, wanted)
	return err
}

func (r run) reaches(ctx context.Context, rules contracts.Validation) bool {
	_, noRelation := r.Schema.Relation(ctx, r.who, rules.Relation)
	_, noTarget := r.Schema.Collection(ctx, r.who, rules.TargetCollection)
	return noRelation == nil || noTarget == nil && rules.Relation == ""
}
