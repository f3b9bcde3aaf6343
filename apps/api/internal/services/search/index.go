// Package search finds entries by their words.
package search

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/packages/fulltext"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Index holds the tokens of each entry's live version, and of its draft if it has one.
type Index interface {
	Set(ctx context.Context, c contracts.Collection, entryID string, live, working *contracts.SearchDocument) error
	Clear(ctx context.Context, c contracts.Collection) error
	Counts(ctx context.Context, siteID string) (map[string]int, error)
	Find(ctx context.Context, siteID string, collectionIDs, locales []string, query contracts.SearchQuery, limit int) ([]contracts.SearchHit, error)
}

// Revisions holds the drafts of published entries.
type Revisions interface {
	ByIDs(ctx context.Context, c contracts.Collection, ids []string) ([]contracts.Revision, error)
}

// Switch turns a collection's search off and on. It checks its own permission.
type Switch interface {
	SetSearch(ctx context.Context, who contracts.Actor, slug string, enabled bool) (contracts.Collection, error)
}

// Service searches, and keeps the index in the transaction of each change.
type Service struct {
	contracts.Kernel
	Catalog   entries.Catalog
	Entries   entries.Screened
	Revisions Revisions
	Index     Index
	Replay    entries.Replayer
	Switch    Switch
}

// indexed returns the fields whose words are in the index. A private one never is, so no search can tell of it.
func indexed(c contracts.Collection) []contracts.Field {
	return contracts.Where(c.Stored, func(f contracts.Field) bool { return f.Searchable && !f.Private && !c.SearchOff })
}

// texts returns the words of an entry's title, and of each of its other fields.
func texts(c contracts.Collection, data contracts.Data) (title string, body []string) {
	titleField, _ := c.Title()
	for _, f := range indexed(c) {
		if text := fieldtypes.SearchText(f.FieldOptions, data[f.Slug]); f.ID == titleField.ID {
			title = text
		} else {
			body = append(body, text)
		}
	}
	return title, body
}

// Follow subscribes to entries.
func (s *Service) Follow(ctx context.Context, event contracts.EntryChanged) error {
	if len(indexed(event.Schema)) == 0 {
		return nil
	}
	if waiting, bulk := ctx.Value(bulkKey{}).(*[]<-chan documents); bulk {
		ready := make(chan documents, 1)
		*waiting = append(*waiting, ready)
		go func() { ready <- documentsOf(event) }()
		return nil
	}
	return s.store(ctx, documentsOf(event))
}

type bulkKey struct{}

// InBulk runs fn, which adds many entries in the transaction of ctx and undoes none. Their texts are split on other
// cores meanwhile, and indexed together at the end: between other statements, SQLite writes its index out for each.
func (s *Service) InBulk(ctx context.Context, fn func(context.Context) error) error {
	var waiting []<-chan documents
	err := fn(context.WithValue(ctx, bulkKey{}, &waiting))
	for _, ready := range waiting {
		if made := <-ready; err == nil {
			err = s.store(ctx, made)
		}
	}
	return err
}

// documents is an entry's live version and its draft. Either may be nil.
type documents struct {
	collection contracts.Collection
	entryID    string
	versions   [2]*contracts.SearchDocument
}

func documentsOf(event contracts.EntryChanged) documents {
	c, e := event.Schema, event.Entry
	live, draft := contracts.Data(nil), event.Draft
	switch {
	case e.InTrash():
		draft = nil
	case e.IsLive():
		live = e.Data
	case draft == nil:
		draft = e.Data
	}
	made := documents{collection: c, entryID: e.ID}
	for i, data := range []contracts.Data{live, draft} {
		if data != nil {
			title, body := texts(c, data)
			made.versions[i] = &contracts.SearchDocument{Title: fulltext.Tokens(title), Body: fulltext.Tokens(strings.Join(body, "\n")), Locale: e.Locale}
		}
	}
	return made
}

func (s *Service) store(ctx context.Context, made documents) error {
	return s.Index.Set(ctx, made.collection, made.entryID, made.versions[0], made.versions[1])
}

// FollowSchema indexes a collection anew when other words of it are to be found.
func (s *Service) FollowSchema(ctx context.Context, event contracts.SchemaChanged) (err error) {
	outline := func(c contracts.Collection) (parts []string) {
		title, _ := c.Title()
		for _, f := range indexed(c) {
			// A new field with no default has no words yet.
			if _, existed := event.Before.FieldByID(f.ID); existed || f.DefaultValue != nil {
				parts = append(parts, fmt.Sprint(f.ID, f.Type, f.ID == title.ID))
			}
		}
		slices.Sort(parts)
		return parts
	}
	if !slices.Equal(outline(event.Before), outline(event.After)) {
		_, err = s.rebuild(ctx, event.After)
	}
	return err
}

func (s *Service) rebuild(ctx context.Context, c contracts.Collection) (int, error) {
	if err := s.Index.Clear(ctx, c); err != nil || len(indexed(c)) == 0 {
		return 0, err
	}
	// A whole collection is too much to hold for the end of a bulk.
	return s.Replay.Replay(context.WithValue(ctx, bulkKey{}, nil), c, s.Follow)
}
