package search

import (
	"context"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/packages/fulltext"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// SearchResult is an entry that matches.
type SearchResult struct {
	Collection string               `json:"collection"`
	ID         string               `json:"id"`
	Slug       contracts.NullString `json:"slug"`
	Locale     string               `json:"locale"`
	Status     contracts.Status     `json:"status"`
	Title      string               `json:"title,omitempty" doc:"Plain text."`
	Snippet    string               `json:"snippet,omitempty" doc:"HTML: escaped text around the match, with <mark> around each word."`
	Score      float64              `json:"score" doc:"Higher is better, and above 1 for a match of the title."`
}

// results reads the entries of some hits, with a query for each collection and one for its drafts.
func (s *Service) results(ctx context.Context, sights []entries.Sight, hits []hit, parsed fulltext.Query, chain []string) ([]SearchResult, error) {
	byID := map[string]SearchResult{}
	for _, sight := range sights {
		own := contracts.Where(hits, func(h hit) bool { return h.CollectionID == sight.ID })
		if len(own) == 0 {
			continue
		}
		found, err := s.versions(ctx, sight, own)
		if err == nil && len(chain) > 1 {
			found, err = s.unsurpassed(ctx, sight, found, chain)
		}
		if err != nil {
			return nil, err
		}
		for _, e := range found {
			result := SearchResult{Collection: sight.Slug, ID: e.ID, Slug: e.Slug, Locale: e.Locale, Status: e.Status, Title: sight.TitleOf(e.Data)}
			title, body := texts(sight.Collection, e.Data)
			for _, text := range append(body, title) {
				if result.Snippet == "" {
					result.Snippet = parsed.Snippet(text)
				}
			}
			byID[e.ID] = result
		}
	}
	results := []SearchResult{}
	for _, h := range hits {
		if result, found := byID[h.EntryID]; found {
			result.Score = h.Score
			results = append(results, result)
		}
	}
	return results, nil
}

// unsurpassed drops the entries that readers get in an earlier locale of the chain.
func (s *Service) unsurpassed(ctx context.Context, sight entries.Sight, found []contracts.Entry, chain []string) ([]contracts.Entry, error) {
	byGroup, err := entries.ByGroup(ctx, s.Entries, sight.Brief(), contracts.Map(found, func(e contracts.Entry) string { return e.TranslationGroup }))
	return contracts.Where(found, func(e contracts.Entry) bool {
		best, _ := contracts.InLocale(byGroup[e.TranslationGroup], chain...)
		return best.ID == e.ID
	}), err
}

// versions returns entries with the values that matched.
func (s *Service) versions(ctx context.Context, sight entries.Sight, hits []hit) ([]contracts.Entry, error) {
	inDraft := map[string]bool{}
	for _, h := range hits {
		inDraft[h.EntryID] = h.draft
	}
	found, err := s.Entries.ByIDs(ctx, sight.Collection, slices.Collect(maps.Keys(inDraft)))
	// An entry may have been unpublished since the index was read.
	found = contracts.Where(found, sight.Shows)
	pending := contracts.Where(found, func(e contracts.Entry) bool { return inDraft[e.ID] && e.DraftRevisionID != "" })
	if err != nil || len(pending) == 0 {
		return found, err
	}
	drafts, err := s.Revisions.ByIDs(ctx, sight.Collection, contracts.Map(pending, func(e contracts.Entry) string { return string(e.DraftRevisionID) }))
	for _, draft := range drafts {
		e, _ := contracts.Find(found, func(e contracts.Entry) bool { return e.ID == draft.EntryID })
		maps.Copy(e.Data, draft.Data)
	}
	return found, err
}
