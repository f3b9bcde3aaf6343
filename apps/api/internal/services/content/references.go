package content

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxReferences = 1000

// A link joins two translation groups and is seen from both ends, so an edit of
// one cannot be a copy of the whole list. It is a Selection: what the editor
// chose, and what they saw. Applying it changes only what they changed.

func (t *target) selections() contracts.Selections {
	if t.draft == nil {
		return nil
	}
	return t.draft.Selections
}

// linked returns the groups that an entry is linked to at an end, without its pending edit.
func (s *Service) linked(ctx context.Context, t *target, end contracts.End) ([]string, error) {
	links, err := s.Links.From(ctx, end, []string{t.TranslationGroup}, 0)
	return contracts.Map(links, func(link contracts.Link) string { return link.Other }), err
}

// merge is what a selection comes to, given the links as they now are.
func merge(selection contracts.Selection, now []string) []string {
	chosen, seen, linked := setOf(selection.Groups), setOf(selection.Baseline), setOf(now)
	kept := contracts.Where(selection.Groups, func(group string) bool { return linked[group] || !seen[group] })
	return append(kept, contracts.Where(now, func(group string) bool { return !seen[group] && !chosen[group] })...)
}

func setOf(items []string) map[string]bool {
	set := make(map[string]bool, len(items))
	for _, item := range items {
		set[item] = true
	}
	return set
}

// choose checks the references that are given, and returns the entry's selections with them.
func (s *Service) choose(ctx context.Context, t *target, given map[string][]string) (contracts.Selections, error) {
	selections := contracts.Selections{}
	maps.Copy(selections, t.selections())
	for _, slug := range slices.Sorted(maps.Keys(given)) {
		f, _ := t.collection.Field(slug)
		path := "references." + contracts.Excerpt(slug)
		if f.Storage != contracts.StoreLinks || !t.who.Sees(t.collection, f) {
			return nil, contracts.ValidationError.At(path, contracts.IssueUnknownField, "is not a reference field of %s", t.collection.Slug)
		}
		now, err := s.linked(ctx, t, f.End)
		if err != nil {
			return nil, err
		}
		before := now
		if pending, edited := selections[f.ID]; edited {
			before = merge(pending, now)
		}
		groups, err := s.groupsOf(ctx, t, f, path, given[slug], before)
		if err != nil {
			return nil, err
		}
		if !slices.Equal(groups, before) && !t.who.MayChange(t.collection, f) {
			return nil, errReadOnly(path)
		}
		if err := cmp.Or(s.checkShared(ctx, t, t.working(), func(other contracts.Field) bool { return other.ID == f.ID && !slices.Equal(groups, before) }), s.checkLinks(ctx, t, f, groups)); err != nil {
			return nil, err
		}
		selections[f.ID] = contracts.Selection{Groups: groups, Baseline: now}
	}
	return selections, nil
}

// groupsOf turns ids into groups. It keeps those of before that the actor cannot see, such as
// entries in the trash, since leaving them out of the list was no choice of theirs.
func (s *Service) groupsOf(ctx context.Context, t *target, f contracts.Field, path string, ids, before []string) (groups []string, err error) {
	if len(ids) > maxReferences {
		return nil, contracts.ValidationError.At(path, contracts.IssueTooBig, "must have at most %d items", maxReferences)
	}
	far, open := s.view(t.schema, t.who).FarEnd(f.End)
	far = far.Brief()
	named, namedErr := s.Entries.ByIDs(ctx, far.Collection, ids)
	inSight, err := entries.ByGroup(ctx, s.Entries, far, before)
	if err := cmp.Or(namedErr, err); err != nil {
		return nil, err
	}
	for i, id := range ids {
		entry, found := contracts.Find(named, func(e contracts.Entry) bool { return e.ID == id })
		if !found || !open || !far.Shows(entry) {
			return nil, contracts.NotFound.At(contracts.Path(path, i), contracts.IssueInvalidValue, "names no entry of %s", far.Slug)
		}
		if !slices.Contains(groups, entry.TranslationGroup) {
			groups = append(groups, entry.TranslationGroup)
		}
	}
	limit := f.End.LimitAt(f.End.Side)
	for _, group := range before {
		if (!open || len(inSight[group]) == 0) && (limit == nil || len(groups) < *limit) {
			groups = append(groups, group)
		}
	}
	return groups, nil
}

// checkLinks holds a field's groups to its rules, and to the limits at both ends of its relation.
func (s *Service) checkLinks(ctx context.Context, t *target, f contracts.Field, groups []string) error {
	path, rules := "references."+f.Slug, f.Rules()
	for _, most := range []*int{f.End.LimitAt(f.End.Side), rules.MaxItems} {
		if most != nil && len(groups) > *most {
			return contracts.ValidationError.At(path, contracts.IssueTooBig, "must have at most %d items", *most)
		}
	}
	if len(groups) == 0 && f.NeedsValue() {
		return contracts.ValidationError.At(path, contracts.IssueRequired, "is required")
	}
	if len(groups) > 0 && rules.MinItems != nil && len(groups) < *rules.MinItems {
		return contracts.ValidationError.At(path, contracts.IssueTooSmall, "must have at least %d items", *rules.MinItems)
	}
	far := contracts.End{Relation: f.End.Relation, Side: f.End.Side.Other()}
	limit := far.LimitAt(far.Side)
	if limit == nil {
		return nil
	}
	links, err := s.Links.From(ctx, far, groups, 0)
	taken := map[string]int{}
	for _, link := range contracts.Where(links, func(link contracts.Link) bool { return link.Other != t.TranslationGroup }) {
		if taken[link.Own]++; taken[link.Own] >= *limit {
			return contracts.Conflict.At(path, contracts.IssueNotUnique, "names entry %s, which already has the %d links that %s allows", link.Own, *limit, far.Slug)
		}
	}
	return err
}

// settle returns what each reference field would hold with some selections applied, checked.
// With all it also checks the fields that they leave alone.
func (s *Service) settle(ctx context.Context, t *target, selections contracts.Selections, all bool) (map[string][]string, error) {
	settled := map[string][]string{}
	for _, f := range t.collection.References() {
		selection, edited := selections[f.ID]
		if !edited && (!all || !f.NeedsValue()) {
			continue
		}
		groups, err := s.linked(ctx, t, f.End)
		if edited && err == nil {
			// An entry may have been deleted for good since it was chosen.
			far, _ := t.schema.CollectionByID(f.End.CollectionAt(f.End.Side.Other()))
			var existing []contracts.Entry
			existing, err = s.Entries.InGroups(ctx, far.Only(func(contracts.Field) bool { return false }), selection.Groups)
			exists := setOf(contracts.Map(existing, func(e contracts.Entry) string { return e.TranslationGroup }))
			selection.Groups = contracts.Where(selection.Groups, func(group string) bool { return exists[group] })
			groups = merge(selection, groups)
			settled[f.ID] = groups
		}
		if err != nil {
			return nil, err
		}
		if err := s.checkLinks(ctx, t, f, groups); err != nil {
			return nil, err
		}
	}
	return settled, nil
}

// link applies selections.
func (s *Service) link(ctx context.Context, t *target, selections contracts.Selections) error {
	settled, err := s.settle(ctx, t, selections, false)
	for _, f := range t.collection.References() {
		if groups, edited := settled[f.ID]; edited && err == nil {
			err = s.setLinks(ctx, t, f.End, groups)
		}
	}
	return err
}

// copyLinks gives a duplicate its source's references, but for those that the far end limits.
func (s *Service) copyLinks(ctx context.Context, source, t *target) error {
	for _, f := range t.collection.References() {
		if f.End.LimitAt(f.End.Side.Other()) != nil {
			continue
		}
		groups, err := s.workingLinks(ctx, source, f)
		if err == nil {
			err = s.setLinks(ctx, t, f.End, groups)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) workingLinks(ctx context.Context, t *target, f contracts.Field) ([]string, error) {
	groups, err := s.linked(ctx, t, f.End)
	if selection, edited := t.selections()[f.ID]; edited {
		groups = merge(selection, groups)
	}
	return groups, err
}

// unlink removes the links of an entry that has been deleted, if it was the last of its group.
func (s *Service) unlink(ctx context.Context, t *target) error {
	left, err := s.Entries.InGroup(ctx, t.collection, t.TranslationGroup, "")
	for _, relation := range t.schema.Relations {
		for _, side := range []contracts.Side{contracts.Parent, contracts.Child} {
			if err == nil && len(left) == 0 && relation.CollectionAt(side) == t.collection.ID {
				err = s.setLinks(ctx, t, contracts.End{Relation: relation, Side: side}, nil)
			}
		}
	}
	return err
}
