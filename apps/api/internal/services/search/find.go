package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/packages/fulltext"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxQueryLength = 200
	// Matches are ranked in runs of this many, the latest run first, so that a common word costs little more than a rare one.
	runLength  = 250
	maxResults = 10_000
)

// Query is a search. Empty parts pick all.
type Query struct {
	Words string
	// Collections is slugs, separated by commas.
	Collections, Locale string
	// Status is published, draft or all.
	Status string
	// Fallback follows the chain of Locale, as delivery does.
	TitleOnly, Fallback bool
	paging.Request
}

func (q Query) locales(schema contracts.Schema) []string {
	if q.Fallback {
		return schema.Locales.Chain(q.Locale)
	}
	return contracts.Locales{}.Chain(q.Locale)
}

// hit is a match in the live version of an entry, or in its draft.
type hit struct {
	contracts.SearchHit
	draft bool
}

// Find returns a page of entries, the best match first. Anybody may ask, and finds what they may read.
func (s *Service) Find(ctx context.Context, who contracts.Actor, site contracts.SiteRef, query Query) (page contracts.Page[SearchResult], err error) {
	var issues contracts.Issues
	size := issues.PageSize(query.Limit)
	issues.RequireText("q", query.Words, maxQueryLength)
	issues.CheckLocale("locale", query.Locale)
	query.Status = cmp.Or(query.Status, "published")
	if issues.OneOf("status", query.Status, "published", "draft", "all"); len(issues) > 0 {
		return page, issues.Err()
	}
	if query.Status != "published" {
		if err := s.Require(who.AtBest(), contracts.ContentReadDrafts); err != nil {
			return page, err
		}
	}
	// Scores depend on the whole index, and few searches are repeated.
	reading.Narrow(ctx, reading.Unkept)
	reading.Shows(ctx, contracts.ListTag.Of(site.ID), contracts.SchemaTag.Of(site.ID))
	parsed := fulltext.Parse(query.Words)
	start, err := paging.Position("search", query.Cursor)
	if err != nil {
		return page, err
	}
	err = s.Catalog.Read(ctx, site, func(schema contracts.Schema) error {
		view := entries.View{Schema: schema, Policy: s.Policy, Who: entries.AsReader(s.Policy, who)}
		wanted := strings.Split(query.Collections, ",")
		sights := contracts.Where(view.All(), func(sight entries.Sight) bool { return query.Collections == "" || slices.Contains(wanted, sight.Slug) })
		hits, err := s.screened(ctx, sights, min(start+size+1, maxResults), func(needed int) ([]hit, error) {
			return s.rank(ctx, schema, sights, query, parsed, needed)
		})
		if err != nil {
			return err
		}
		part, _, err := paging.ByPosition("search", query.Cursor, size, hits)
		if page.NextCursor = part.NextCursor; err == nil {
			page.Items, err = s.results(ctx, sights, part.Items, parsed, query.locales(schema))
		}
		return err
	})
	return page, err
}

// rank returns the first matches, at least as many as are needed. Those of the title come first.
func (s *Service) rank(ctx context.Context, schema contracts.Schema, sights []entries.Sight, query Query, parsed fulltext.Query, needed int) (hits []hit, err error) {
	seen, limit := map[string]bool{}, (needed+runLength-1)/runLength*runLength
	for _, pass := range []contracts.SearchQuery{{TitleOnly: true, Drafts: true}, {TitleOnly: true}, {Drafts: true}, {}} {
		searched := contracts.Where(sights, func(sight entries.Sight) bool {
			whole, _ := schema.CollectionByID(sight.ID)
			// The index does not say which field matched, so with one that is hidden only titles are searched.
			fields := len(indexed(sight.Collection))
			return fields > 0 && (sight.Drafts || !pass.Drafts) && (pass.TitleOnly || fields == len(indexed(whole)))
		})
		unwanted := pass.Drafts && query.Status == "published" || !pass.Drafts && query.Status == "draft" || query.TitleOnly && !pass.TitleOnly
		if pass.Clauses = clauses(parsed); unwanted || len(hits) >= needed || len(searched) == 0 || len(pass.Clauses) == 0 {
			continue
		}
		found, err := s.Index.Find(ctx, searched[0].SiteID, entries.IDs(searched), query.locales(schema), pass, limit)
		if err != nil {
			return nil, err
		}
		for _, match := range inRuns(found) {
			if pass.TitleOnly {
				match.Score++
			}
			if !seen[match.EntryID] {
				seen[match.EntryID], hits = true, append(hits, hit{match, pass.Drafts})
			}
		}
	}
	return hits, nil
}

// inRuns orders matches by the database's score within each run, and scales scores to below 1 and to that order.
func inRuns(found []contracts.SearchHit) []contracts.SearchHit {
	for i := range found {
		score := &found[i].Score
		*score = math.Ldexp(1+*score/(1+*score), -1-i/runLength)
	}
	slices.SortStableFunc(found, func(a, b contracts.SearchHit) int { return cmp.Compare(b.Score, a.Score) })
	return found
}

func clauses(parsed fulltext.Query) [][][]contracts.SearchWord {
	return contracts.Map(parsed.Clauses, func(alternatives [][]fulltext.Word) [][]contracts.SearchWord {
		return contracts.Map(alternatives, func(words []fulltext.Word) []contracts.SearchWord {
			return contracts.Map(words, func(w fulltext.Word) contracts.SearchWord { return contracts.SearchWord(w) })
		})
	})
}

// Filter is the condition that a list's entries have some words in their live values. It reports false when none can.
func Filter(c contracts.Collection, words string) (*contracts.SearchQuery, bool, error) {
	var issues contracts.Issues
	if issues.CheckText("q", words, maxQueryLength); len(issues) > 0 || strings.TrimSpace(words) == "" {
		return nil, true, issues.Err()
	}
	query := contracts.SearchQuery{Clauses: clauses(fulltext.Parse(words))}
	return &query, len(query.Clauses) > 0, checkSearched(c)
}
