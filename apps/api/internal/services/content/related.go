package content

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RelatedEntry is an entry at the far end of a link, in the nearest locale.
type RelatedEntry struct {
	ID               string               `json:"id"`
	Slug             contracts.NullString `json:"slug"`
	Collection       string               `json:"collection"`
	Title            contracts.NullString `json:"title"`
	Status           contracts.Status     `json:"status"`
	Locale           string               `json:"locale"`
	TranslationGroup string               `json:"translationGroup"`
	SortOrder        int                  `json:"sortOrder"`
}

// ReferenceValue is what a reference field holds.
type ReferenceValue struct {
	Children   []RelatedEntry `json:"children"`
	NextCursor string         `json:"nextCursor,omitempty" doc:"Past 1,000, the rest are at the relation's children or parents route."`
}

// Related returns a page of an entry's children or parents in a relation, with its pending edit for those who read drafts.
func (s *Service) Related(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, relationKey string, own contracts.Side, request paging.Request) (page contracts.Page[RelatedEntry], err error) {
	err = s.look(ctx, who, contracts.ContentRead, ref, func(t *target) error {
		relation, found := t.schema.Relation(relationKey)
		f, inSight := s.fieldAt(t, contracts.End{Relation: relation, Side: own})
		if !found || relation.CollectionAt(own) != t.collection.ID || !inSight {
			return contracts.NotFound.Errorf("%s is not the %s of a relation %q.", t.collection.Slug, own, contracts.Excerpt(relationKey))
		}
		var issues contracts.Issues
		size := issues.PageSize(request.Limit)
		if len(issues) > 0 {
			return issues.Err()
		}
		page, err = s.related(ctx, t, f, request.Cursor, size)
		return err
	})
	return page, err
}

// fieldAt returns the field at an end, or a stand-in where there is none. A relation
// is out of sight when it is shown only by fields that are.
func (s *Service) fieldAt(t *target, end contracts.End) (contracts.Field, bool) {
	shows := func(f contracts.Field) bool { return f.End.ID == end.ID }
	if f, found := contracts.Find(t.collection.Fields, func(f contracts.Field) bool { return shows(f) && f.End.Side == end.Side }); found {
		return f, true
	}
	standIn := contracts.Field{FieldOptions: contracts.FieldOptions{End: end}}
	for _, c := range t.schema.Collections {
		if sight, _ := entries.SightOf(s.Policy, t.who, c); len(contracts.Where(c.Fields, shows)) != len(contracts.Where(sight.Fields, shows)) {
			return standIn, false
		}
	}
	return standIn, true
}

func (s *Service) related(ctx context.Context, t *target, f contracts.Field, cursor string, size int) (page contracts.Page[RelatedEntry], err error) {
	page.Items = []RelatedEntry{}
	far, open := s.view(t.schema, t.who).FarEnd(f.End)
	groups, err := s.workingLinks(ctx, t, f)
	if err != nil || !open {
		return page, err
	}
	part, start, err := paging.ByPosition(f.End.ID+string(f.End.Side), cursor, size, groups)
	if err != nil {
		return page, err
	}
	byGroup, err := entries.ByGroup(ctx, s.rows(), far.Brief(), part.Items)
	for i, group := range part.Items {
		if e, found := contracts.Nearest(byGroup[group], contracts.Locales{Preferred: far.Locales.Default()}, t.Locale); found {
			page.Items = append(page.Items, RelatedEntry{e.ID, e.Slug, far.Slug, contracts.NullString(far.TitleOf(e.Data)), e.Status, e.Locale, group, start + i})
		}
	}
	page.NextCursor = part.NextCursor
	return page, err
}

func (s *Service) references(ctx context.Context, t *target) (map[string]ReferenceValue, error) {
	values := map[string]ReferenceValue{}
	for _, f := range t.collection.References() {
		if !t.who.Sees(t.collection, f) {
			continue
		}
		page, err := s.related(ctx, t, f, "", maxReferences)
		if err != nil {
			return nil, err
		}
		values[f.Slug] = ReferenceValue{page.Items, page.NextCursor}
	}
	return values, nil
}
