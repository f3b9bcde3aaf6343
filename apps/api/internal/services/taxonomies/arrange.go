package taxonomies

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxDepth = 20

// groupOf returns the translation group that an id names, or "" for no id.
func (s *Service) groupOf(ctx context.Context, in scope, id string) (string, error) {
	if id == "" {
		return "", nil
	}
	found, err := s.Terms.Named(ctx, in.Who.SiteID, in.name, id)
	term, known := contracts.Find(found, func(t contracts.Term) bool { return t.ID == id || t.TranslationGroup == id })
	if !known {
		return "", cmp.Or(err, contracts.Invalid("parentId", "names no term of %s", in.name))
	}
	return term.TranslationGroup, nil
}

// move gives a term, in all its locales, another parent.
func (s *Service) move(ctx context.Context, in scope, term *contracts.Term, parentID string) error {
	parent, err := s.groupOf(ctx, in, parentID)
	if err != nil || parent == string(term.ParentID) {
		return err
	}
	if parent != "" && !in.group[0].Hierarchical {
		return contracts.Invalid("parentId", "needs a hierarchical taxonomy, and %s is flat", in.name)
	}
	for depth, above := 1, parent; above != ""; depth++ {
		if above == term.TranslationGroup {
			return contracts.Invalid("parentId", "is the term itself, or under it")
		}
		if depth >= maxDepth {
			return contracts.Invalid("parentId", "would nest terms more than %d deep", maxDepth)
		}
		ancestor, err := s.Terms.InGroups(ctx, term.SiteID, above)
		if len(ancestor) == 0 {
			return cmp.Or(err, contracts.ErrNoSuch("term"))
		}
		above = string(ancestor[0].ParentID)
	}
	term.ParentID, term.SortOrder = contracts.NullString(parent), unordered
	family, err := s.Terms.InGroups(ctx, term.SiteID, term.TranslationGroup)
	for _, member := range family {
		member.ParentID, member.SortOrder = term.ParentID, unordered
		err = cmp.Or(err, s.Terms.Save(ctx, member))
	}
	return err
}

// Reorder puts the named terms first among those with one parent, in every locale.
func (s *Service) Reorder(ctx context.Context, who contracts.Actor, taxonomy, parentID string, ids []string) error {
	return s.change(ctx, who, taxonomy, func(ctx context.Context, in scope) error {
		parent, parentErr := s.groupOf(ctx, in, parentID)
		all, err := s.Terms.Under(ctx, who.SiteID, taxonomy)
		if err := cmp.Or(parentErr, err); err != nil {
			return err
		}
		siblings := contracts.Where(all, func(t contracts.Term) bool { return string(t.ParentID) == parent })
		if siblings, err = contracts.Arrange("ids", siblings, ids, func(t contracts.Term) string { return t.ID }); err != nil {
			return err
		}
		places := map[string]int{}
		for i, term := range slices.Backward(siblings) {
			places[term.TranslationGroup] = i
		}
		for _, term := range siblings {
			if place := places[term.TranslationGroup]; place != term.SortOrder && err == nil {
				term.SortOrder = place
				err = s.Terms.Save(ctx, term)
			}
		}
		return cmp.Or(err, s.emit(ctx, who, contracts.TaxonomyUpdated, in.group[0]))
	})
}
