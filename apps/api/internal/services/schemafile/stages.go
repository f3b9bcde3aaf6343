package schemafile

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func failureOf[T any](_ T, err error) error { return err }

func (a *applier) setBlockTypes(ctx context.Context) {
	for _, b := range a.blockTypes {
		old, exists := a.schema(ctx).BlockType(b.Slug)
		if !exists {
			a.do(Step{Action: "create", Kind: "block type", Name: b.Slug}, func() error {
				return failureOf(a.Schema.AddBlockType(ctx, a.who, b.Slug, "user", b.BlockTypeLabels, b.CurrentVersion, b.Versions...))
			})
			continue
		}
		a.change(ctx, "block type", b.Slug, briefBlockType(old), func(ctx context.Context) (json.RawMessage, error) {
			now, err := a.Schema.SetBlockVersions(ctx, a.who, b.Slug, b.BlockTypeLabels, b.CurrentVersion, b.Versions)
			return briefBlockType(now), err
		})
	}
	for _, old := range a.schema(ctx).BlockTypes {
		if !slices.ContainsFunc(a.blockTypes, func(b blockType) bool { return b.Slug == old.Slug }) {
			a.do(Step{Action: "keep", Kind: "block type", Name: old.Slug, Detail: "the file lacks it, and block types are never deleted"}, func() error { return nil })
		}
	}
}

// rename does each that is still to do: the old name is there, and the new one is not. One may free a name for another.
func (a *applier) rename(ctx context.Context) {
	for before := -1; before < len(a.steps) && a.err == nil; {
		before = len(a.steps)
		for _, c := range a.collections {
			_, hasOld := a.collection(ctx, c.RenamedFrom)
			if _, hasNew := a.collection(ctx, c.Slug); hasOld && !hasNew {
				a.do(Step{Action: "rename", Kind: "collection", Name: c.RenamedFrom, Detail: "to " + c.Slug}, func() error {
					return failureOf(a.Schema.UpdateCollection(ctx, a.who, c.RenamedFrom, schema.CollectionPatch{Slug: &c.Slug}))
				})
			}
			for _, f := range contracts.Where(c.fields, func(f field) bool { return f.RenamedFrom != "" }) {
				current, _ := a.collection(ctx, c.Slug)
				_, hasOld := current.Field(f.RenamedFrom)
				if _, hasNew := current.Field(f.Slug); hasOld && !hasNew {
					a.do(Step{Action: "rename", Kind: "field", Name: c.Slug + "." + f.RenamedFrom, Detail: "to " + f.Slug}, func() error {
						return failureOf(a.Schema.UpdateField(ctx, a.who, c.Slug, f.RenamedFrom, schema.FieldPatch{Slug: &f.Slug}))
					})
				}
			}
		}
	}
}

// remove takes any entry for data to lose, since its drafts and its history may hold what its row does not.
func (a *applier) remove(ctx context.Context) {
	var doomed []func()
	for _, old := range a.schema(ctx).Collections {
		entries, err := a.Schema.Tables.Count(ctx, old)
		a.err = cmp.Or(a.err, err)
		step := Step{Action: "delete", Kind: "collection", Name: old.Slug, Detail: fmt.Sprintf("%s has %d entries", old.Slug, entries), LosesData: entries > 0}
		c, kept := contracts.Find(a.collections, func(c collection) bool { return c.Slug == old.Slug })
		if !kept {
			doomed = append(doomed, func() { a.do(step, func() error { return a.Schema.DeleteCollection(ctx, a.who, old.Slug, true) }) })
		}
		for _, f := range old.Fields {
			if kept && !slices.ContainsFunc(c.fields, func(listed field) bool { return listed.Slug == f.Slug }) {
				step.Kind, step.Name = "field", old.Slug+"."+f.Slug
				a.do(step, func() error { return a.Schema.DeleteField(ctx, a.who, old.Slug, f.Slug) })
			}
		}
	}
	for _, remove := range doomed {
		remove()
	}
}

func (a *applier) addCollections(ctx context.Context) {
	for _, c := range a.collections {
		if _, exists := a.collection(ctx, c.Slug); !exists {
			// These name fields, so they wait until the fields exist.
			c.patch.TitleField, c.patch.DateField = contracts.Opt[string]{}, contracts.Opt[string]{}
			a.do(Step{Action: "create", Kind: "collection", Name: c.Slug}, func() error {
				return failureOf(a.Schema.CreateCollection(ctx, a.who, schema.NewCollection{Slug: c.Slug, CollectionPatch: c.patch}))
			})
		}
	}
}

// setRelations leaves one that the file does not list while a field shows it.
func (a *applier) setRelations(ctx context.Context) {
	if a.err != nil {
		return
	}
	var existing []schema.RelationItem
	existing, a.err = a.Schema.Relations(ctx, a.who, "")
	for _, old := range existing {
		if len(old.BoundFields) == 0 && !slices.ContainsFunc(a.relations, func(r schema.NewRelation) bool { return r.Slug == old.Slug }) {
			a.do(Step{"delete", "relation", old.Slug, fmt.Sprintf("it has %d links", old.LinkCount), old.LinkCount > 0}, func() error {
				return failureOf(a.Schema.DeleteRelation(ctx, a.who, old.Slug))
			})
		}
	}
	for _, r := range a.relations {
		old, exists := contracts.Find(existing, func(old schema.RelationItem) bool { return old.Slug == r.Slug })
		if !exists {
			a.do(Step{Action: "create", Kind: "relation", Name: r.Slug}, func() error { return failureOf(a.Schema.CreateRelation(ctx, a.who, r)) })
			continue
		}
		a.change(ctx, "relation", r.Slug, briefRelation(old), func(ctx context.Context) (json.RawMessage, error) {
			if old.ParentCollection != r.ParentCollection || old.ChildCollection != r.ChildCollection {
				return nil, contracts.ValidationError.Errorf("it is from %s to %s, and its ends cannot change; add another", old.ParentCollection, old.ChildCollection)
			}
			now, err := a.Schema.UpdateRelation(ctx, a.who, r.Slug, r.RelationPatch)
			return briefRelation(now), err
		})
	}
}

func (a *applier) setFields(ctx context.Context) {
	for _, c := range a.collections {
		current, _ := a.collection(ctx, c.Slug)
		for _, f := range c.fields {
			old, exists := current.Field(f.Slug)
			if !exists {
				a.do(Step{Action: "create", Kind: "field", Name: c.Slug + "." + f.Slug}, func() error { return failureOf(a.Schema.CreateField(ctx, a.who, c.Slug, f.patch)) })
				continue
			}
			before := len(a.steps)
			a.change(ctx, "field", c.Slug+"."+f.Slug, withLimit(old), func(ctx context.Context) (json.RawMessage, error) {
				now, err := a.Schema.UpdateField(ctx, a.who, c.Slug, f.Slug, f.patch)
				return withLimit(now), err
			})
			if a.err == nil && len(a.steps) > before {
				a.warnOfUnfit(ctx, c.Slug, f.Slug)
			}
		}
		order := contracts.Map(c.fields, func(f field) string { return f.Slug })
		if current, _ = a.collection(ctx, c.Slug); !slices.Equal(order, contracts.Map(current.Fields, func(f contracts.Field) string { return f.Slug })) {
			a.do(Step{Action: "change", Kind: "collection", Name: c.Slug, Detail: "the order of its fields"}, func() error { return a.Schema.ReorderFields(ctx, a.who, c.Slug, order) })
		}
	}
}

func (a *applier) warnOfUnfit(ctx context.Context, collection, field string) {
	var report schema.DryRun
	if report, a.err = a.Schema.Rehearse(ctx, a.who, collection, field, func(context.Context) error { return nil }); report.Unfit > 0 {
		a.steps[len(a.steps)-1].Detail += fmt.Sprintf("; %d entries must be mended before they are next published", report.Unfit)
	}
}

// withLimit is briefField with a reference's multiple, which a file may set on the field.
func withLimit(f contracts.Field) json.RawMessage {
	text := briefField(f)
	if multiple := f.Rules().Multiple; multiple != nil {
		text = fmt.Appendf(text[:len(text)-1], `,"multiple":%t}`, *multiple)
	}
	return text
}

func (a *applier) setCollections(ctx context.Context) {
	for _, c := range a.collections {
		old, _ := a.collection(ctx, c.Slug)
		a.change(ctx, "collection", c.Slug, briefCollection(old), func(ctx context.Context) (json.RawMessage, error) {
			now, err := a.Schema.UpdateCollection(ctx, a.who, c.Slug, c.patch)
			if err == nil && now.SearchOff != c.searchOff {
				now, err = a.Schema.SetSearch(ctx, a.who, c.Slug, !c.searchOff)
			}
			return briefCollection(now), err
		})
	}
}
