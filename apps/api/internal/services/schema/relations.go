package schema

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Links is what the schema needs to know of the links in relations.
type Links interface {
	Counts(ctx context.Context, siteID string) (map[string]int, error)
	Overfull(ctx context.Context, end contracts.End, limit int) ([]string, error)
}

// NewRelation is a relation to create.
type NewRelation struct {
	Slug             string `json:"slug"`
	ParentCollection string `json:"parentCollection"`
	ChildCollection  string `json:"childCollection"`
	RelationPatch
}

// RelationPatch changes the keys it has.
type RelationPatch struct {
	ParentLabel          *string               `json:"parentLabel,omitempty" doc:"Required on creation."`
	ChildLabel           *string               `json:"childLabel,omitempty" doc:"Required on creation."`
	ParentLabelSingular  contracts.Opt[string] `json:"parentLabelSingular,omitzero"`
	ChildLabelSingular   contracts.Opt[string] `json:"childLabelSingular,omitzero"`
	MaxChildrenPerParent contracts.Opt[*int]   `json:"maxChildrenPerParent,omitzero"`
	MaxParentsPerChild   contracts.Opt[*int]   `json:"maxParentsPerChild,omitzero"`
}

// RelationItem is a relation with what uses it.
type RelationItem struct {
	contracts.Relation
	ParentCollection string       `json:"parentCollection"`
	ChildCollection  string       `json:"childCollection"`
	BoundFields      []BoundField `json:"boundFields"`
	LinkCount        int          `json:"linkCount"`
}

// BoundField is a reference field that shows one end of a relation.
type BoundField struct {
	Collection string         `json:"collectionSlug"`
	Field      string         `json:"fieldSlug"`
	Side       contracts.Side `json:"side"`
}

func boundTo(schema contracts.Schema, relation contracts.Relation) []BoundField {
	bound := []BoundField{}
	for _, c := range schema.Collections {
		for _, f := range c.Fields {
			if f.End.ID == relation.ID {
				bound = append(bound, BoundField{c.Slug, f.Slug, f.End.Side})
			}
		}
	}
	return bound
}

// Relations returns the site's relations, or those with a collection at one end.
func (s *Service) Relations(ctx context.Context, who contracts.Actor, collection string) ([]RelationItem, error) {
	schema, schemaErr := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	counts, err := s.Links.Counts(ctx, who.SiteID)
	items := contracts.Map(schema.Relations, func(r contracts.Relation) RelationItem {
		parent, _ := schema.CollectionByID(r.ParentCollectionID)
		child, _ := schema.CollectionByID(r.ChildCollectionID)
		return RelationItem{r, parent.Slug, child.Slug, boundTo(schema, r), counts[r.ID]}
	})
	touches := func(r RelationItem) bool {
		return collection == "" || r.ParentCollection == collection || r.ChildCollection == collection
	}
	return contracts.Where(items, touches), cmp.Or(s.Require(who, contracts.RelationsRead), schemaErr, err)
}

// Relation finds one by id or slug.
func (s *Service) Relation(ctx context.Context, who contracts.Actor, key string) (RelationItem, error) {
	items, err := s.Relations(ctx, who, "")
	item, found := contracts.Find(items, func(r RelationItem) bool { return r.ID == key || r.Slug == key })
	if !found {
		err = cmp.Or(err, contracts.ErrNoSuch("relation"))
	}
	return item, err
}

// CreateRelation adds a relation. Reference fields can then be bound to either end.
func (s *Service) CreateRelation(ctx context.Context, who contracts.Actor, input NewRelation) (item RelationItem, err error) {
	err = s.Write(ctx, who, contracts.RelationsManage, func(ctx context.Context) error {
		schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
		parent, parentErr := schema.Collection(input.ParentCollection)
		child, childErr := schema.Collection(input.ChildCollection)
		var issues contracts.Issues
		checkSlug("slug", input.Slug, &issues)
		if err := cmp.Or(err, issues.Err(), parentErr, childErr); err != nil {
			return err
		}
		if _, taken := schema.Relation(input.Slug); taken {
			return contracts.Conflict.At("slug", contracts.IssueNotUnique, "%q is taken by another relation", input.Slug)
		}
		relation := contracts.Relation{Owned: s.Own(who), Slug: input.Slug, ParentCollectionID: parent.ID, ChildCollectionID: child.ID}
		if err := s.saveRelation(ctx, who, contracts.RelationCreated, relation, input.RelationPatch); err != nil {
			return err
		}
		item, err = s.Relation(ctx, who, relation.ID)
		return err
	})
	return item, err
}

// UpdateRelation changes a relation's labels and limits. It refuses a limit that existing links exceed.
func (s *Service) UpdateRelation(ctx context.Context, who contracts.Actor, key string, patch RelationPatch) (item RelationItem, err error) {
	err = s.Write(ctx, who, contracts.RelationsManage, func(ctx context.Context) (err error) {
		if item, err = s.Relation(ctx, who, key); err == nil {
			err = s.saveRelation(ctx, who, contracts.RelationUpdated, item.Relation, patch)
		}
		if err == nil {
			item, err = s.Relation(ctx, who, key)
		}
		return err
	})
	return item, err
}

// DeleteRelation removes a relation, its links and its fields, which it names.
func (s *Service) DeleteRelation(ctx context.Context, who contracts.Actor, key string) (deletedFields []string, err error) {
	err = s.Write(ctx, who, contracts.RelationsManage, func(ctx context.Context) error {
		item, err := s.Relation(ctx, who, key)
		if err != nil {
			return err
		}
		deletedFields = contracts.Map(item.BoundFields, func(f BoundField) string { return f.Collection + "." + f.Field })
		return s.removeRelation(ctx, who, item.Relation, item.BoundFields)
	})
	return deletedFields, err
}

func (s *Service) saveRelation(ctx context.Context, who contracts.Actor, action contracts.Action, r contracts.Relation, patch RelationPatch) error {
	contracts.Assign(&r.ParentLabel, patch.ParentLabel)
	contracts.Assign(&r.ChildLabel, patch.ChildLabel)
	patch.ParentLabelSingular.ApplyTo((*string)(&r.ParentLabelSingular))
	patch.ChildLabelSingular.ApplyTo((*string)(&r.ChildLabelSingular))
	patch.MaxChildrenPerParent.ApplyTo(&r.MaxChildrenPerParent)
	patch.MaxParentsPerChild.ApplyTo(&r.MaxParentsPerChild)
	var issues contracts.Issues
	issues.RequireText("parentLabel", r.ParentLabel, maxLabelLength)
	issues.RequireText("childLabel", r.ChildLabel, maxLabelLength)
	issues.CheckText("parentLabelSingular", string(r.ParentLabelSingular), maxLabelLength)
	issues.CheckText("childLabelSingular", string(r.ChildLabelSingular), maxLabelLength)
	r.UpdatedAt = s.Now()
	return cmp.Or(
		issues.Err(), s.checkLimit(ctx, "maxChildrenPerParent", contracts.End{Relation: r, Side: contracts.Parent}),
		s.checkLimit(ctx, "maxParentsPerChild", contracts.End{Relation: r, Side: contracts.Child}),
		s.Registry.SaveRelation(ctx, r), s.emitRelation(ctx, who, action, r))
}

func (s *Service) checkLimit(ctx context.Context, path string, end contracts.End) error {
	limit := end.LimitAt(end.Side)
	if limit == nil {
		return nil
	}
	if *limit < 1 {
		return contracts.Invalid(path, "must be at least 1, or null")
	}
	groups, err := s.Links.Overfull(ctx, end, *limit)
	return cmp.Or(err, errBroken(contracts.FieldRequiresMigration, path, "have more links", groups))
}

func (s *Service) removeRelation(ctx context.Context, who contracts.Actor, r contracts.Relation, bound []BoundField) error {
	for _, field := range bound {
		c, err := s.find(ctx, who, field.Collection)
		if f, _ := c.Field(field.Field); err == nil {
			err = s.removeField(ctx, who, c, f)
		}
		if err != nil {
			return err
		}
	}
	return cmp.Or(s.Registry.DeleteRelation(ctx, r.SiteID, r.ID), s.emitRelation(ctx, who, contracts.RelationDeleted, r))
}

func (s *Service) emitRelation(ctx context.Context, who contracts.Actor, action contracts.Action, r contracts.Relation) error {
	return s.Emit(ctx, contracts.Change{
		Action: action, By: who, TargetID: r.ID, Details: contracts.Details{"slug": r.Slug},
		Outdates: outdated(r.CollectionAt(contracts.Parent), r.CollectionAt(contracts.Child)),
	})
}
