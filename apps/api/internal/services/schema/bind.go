package schema

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// bind ties a new reference field to an end of a relation: the one it names, or one made for it.
func (s *Service) bind(ctx context.Context, who contracts.Actor, c contracts.Collection, f *contracts.Field) error {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: c.SiteID})
	if err != nil {
		return err
	}
	rules := f.Rules()
	f.Validation = &rules
	if rules.Relation == "" {
		return s.bindToNew(ctx, who, schema, c, f)
	}
	relation, found := schema.Relation(rules.Relation)
	if rules.Relation = relation.Slug; rules.RelationSide == "" {
		if rules.RelationSide = contracts.Parent; relation.ParentCollectionID != c.ID {
			rules.RelationSide = contracts.Child
		}
	}
	side := rules.RelationSide
	target, _ := schema.CollectionByID(relation.CollectionAt(side.Other()))
	switch {
	case !found:
		return contracts.Invalid("validation.relation", "names no relation of this site")
	case side != contracts.Parent && side != contracts.Child, relation.CollectionAt(side) != c.ID:
		return contracts.Invalid("validation.relationSide", "must be parent or child, and the end of %s that %s is at", relation.Slug, c.Slug)
	case cmp.Or(rules.TargetCollection, target.Slug) != target.Slug:
		return contracts.Invalid("validation.targetCollection", "must be %s, the other end of %s", target.Slug, relation.Slug)
	case slices.ContainsFunc(boundTo(schema, relation), func(b BoundField) bool { return b.Side == side }):
		return contracts.Conflict.At("validation.relation", contracts.IssueNotUnique, "has a field at that end already")
	default:
		return nil
	}
}

func (s *Service) bindToNew(ctx context.Context, who contracts.Actor, schema contracts.Schema, c contracts.Collection, f *contracts.Field) error {
	rules := f.Validation
	target, err := schema.Collection(rules.TargetCollection)
	if err != nil {
		return contracts.Invalid("validation.targetCollection", "must name a collection of this site")
	}
	base := fmt.Sprintf("%.58s", c.Slug+"_"+f.Slug)
	rules.Relation, rules.RelationSide = base, contracts.Parent
	for n := 2; slices.ContainsFunc(schema.Relations, func(r contracts.Relation) bool { return r.Slug == rules.Relation }); n++ {
		rules.Relation = fmt.Sprint(base, "_", n)
	}
	relation := contracts.Relation{
		Owned: s.Own(who), Slug: rules.Relation, ParentCollectionID: c.ID, ChildCollectionID: target.ID, Implicit: true, ParentLabel: c.Label, ChildLabel: f.Label,
	}
	if rules.Multiple == nil || !*rules.Multiple {
		relation.MaxChildrenPerParent = new(1)
	}
	return s.saveRelation(ctx, who, contracts.RelationCreated, relation, RelationPatch{})
}

// rebind keeps a changed reference field at its end. Its multiple is the relation's limit there.
func (s *Service) rebind(ctx context.Context, who contracts.Actor, old contracts.Field, f *contracts.Field) error {
	was, rules := old.Rules(), f.Rules()
	if cmp.Or(rules.TargetCollection, was.TargetCollection) != was.TargetCollection || cmp.Or(rules.Relation, was.Relation) != was.Relation ||
		cmp.Or(rules.RelationSide, was.RelationSide) != was.RelationSide {
		return contracts.FieldRequiresMigration.At("validation", contracts.IssueInvalidValue, "cannot point a reference elsewhere; add another field")
	}
	rules.Relation, rules.RelationSide, f.Validation = was.Relation, was.RelationSide, &rules
	if rules.Multiple == nil || *rules.Multiple == *was.Multiple {
		return nil
	}
	var patch RelationPatch
	limit := map[contracts.Side]*contracts.Opt[*int]{contracts.Parent: &patch.MaxChildrenPerParent, contracts.Child: &patch.MaxParentsPerChild}[old.End.Side]
	if limit.Set = true; !*rules.Multiple {
		limit.Value = new(1)
	}
	return s.saveRelation(ctx, who, contracts.RelationUpdated, old.End.Relation, patch)
}

// unbind removes a relation that was made for a field, once no field shows it.
func (s *Service) unbind(ctx context.Context, who contracts.Actor, relation contracts.Relation) error {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	if err != nil || !relation.Implicit || len(boundTo(schema, relation)) > 0 {
		return err
	}
	return s.removeRelation(ctx, who, relation, nil)
}

// detach removes the relations of a collection that is being deleted. Other collections' fields go only with force.
func (s *Service) detach(ctx context.Context, who contracts.Actor, c contracts.Collection, force bool) error {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	for _, relation := range schema.Relations {
		if err != nil || relation.ParentCollectionID != c.ID && relation.ChildCollectionID != c.ID {
			continue
		}
		others := contracts.Where(boundTo(schema, relation), func(f BoundField) bool { return f.Collection != c.Slug })
		if len(others) > 0 && !force {
			return contracts.CollectionHasContent.Errorf("%s.%s refers to %s. Add force=true to delete that field too.", others[0].Collection, others[0].Field, c.Slug)
		}
		err = s.removeRelation(ctx, who, relation, others)
	}
	return err
}
