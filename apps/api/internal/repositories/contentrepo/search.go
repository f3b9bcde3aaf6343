package contentrepo

import (
	"context"
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Search is the full-text index: FTS5 on SQLite, and tsvector on PostgreSQL. Neither
// splits or stems text here, so both find the same entries.
type Search struct{ *db.DB }

// tokenPrefix gives each site, and its drafts, lists of their own in the one index,
// so that a search costs the same however many other sites there are.
func tokenPrefix(siteID string, drafts bool) string {
	prefix := strings.ToLower(siteID[len(siteID)-4:])
	if drafts {
		return prefix + "d_"
	}
	return prefix + "_"
}

// Set indexes the live and the working version of an entry. Nil removes one.
func (r Search) Set(ctx context.Context, c contracts.Collection, entryID string, live, working *contracts.SearchDocument) error {
	var storedLive, storedWorking string
	err := r.Conn(ctx).QueryRowContext(ctx, `
		SELECT COALESCE(MAX(CASE WHEN NOT is_draft THEN digest END), ''), COALESCE(MAX(CASE WHEN is_draft THEN digest END), '')
		FROM _pilcrow_search WHERE `+ofEntry, c.SiteID, c.ID, entryID).Scan(&storedLive, &storedWorking)
	// An unchanged document is left alone: most saves change only the other version.
	liveDigest, workingDigest := digestOf(live), digestOf(working)
	if err == nil && (storedLive != "" && storedLive != liveDigest || storedWorking != "" && storedWorking != workingDigest) {
		_, err = r.Conn(ctx).ExecContext(ctx, "DELETE FROM _pilcrow_search WHERE "+ofEntry+" AND digest <> CASE WHEN is_draft THEN ?4 ELSE ?3 END",
			c.SiteID, c.ID, entryID, liveDigest, workingDigest)
	}
	if err == nil && live != nil && storedLive != liveDigest {
		err = r.insert(ctx, c, entryID, false, live, liveDigest)
	}
	if err == nil && working != nil && storedWorking != workingDigest {
		err = r.insert(ctx, c, entryID, true, working, workingDigest)
	}
	return err
}

func digestOf(document *contracts.SearchDocument) string {
	if document == nil {
		return ""
	}
	return fmt.Sprintf("%.12x", sha256.Sum256(fmt.Appendf(nil, "{[%s] [%s] %s}", spaced("", document.Title), spaced("", document.Body), document.Locale)))
}

func (r Search) insert(ctx context.Context, c contracts.Collection, entryID string, draft bool, document *contracts.SearchDocument, digest string) (err error) {
	conn := r.Conn(ctx)
	const insert = "INSERT INTO _pilcrow_search (site_id, collection_id, entry_id, is_draft, locale, digest"
	prefix, row := tokenPrefix(c.SiteID, draft), bun.List([]any{c.SiteID, c.ID, entryID, draft, strings.ToLower(document.Locale), digest})
	if r.Dialect == db.Postgres {
		title := vector(prefix, document.Title, "A")
		_, err = conn.ExecContext(ctx, insert+", title, words) VALUES (?, ?, ?)", row, title, title+vector(prefix, document.Body, "D"))
		return err
	}
	// RETURNING would make FTS5 write out what it holds in memory.
	if _, err := conn.ExecContext(ctx, insert+") VALUES (?)", row); err != nil {
		return err
	}
	_, err = conn.ExecContext(ctx, "INSERT INTO _pilcrow_search_words (rowid, title, body) VALUES (last_insert_rowid(), ?, ?)", spaced(prefix, document.Title), spaced(prefix, document.Body))
	return err
}

// Tokens hold only letters, digits and marks, so they need no quoting in either syntax.
func spaced(prefix string, tokens []string) string {
	if len(tokens) == 0 {
		return ""
	}
	return prefix + strings.Join(tokens, " "+prefix)
}

func vector(prefix string, tokens []string, weight string) string {
	const lastPosition = 16383
	var text strings.Builder
	for i, token := range tokens {
		fmt.Fprintf(&text, "'%s%s':%d%s ", prefix, token, i%lastPosition+1, weight)
	}
	return text.String()
}

// Clear removes a collection from the index.
func (r Search) Clear(ctx context.Context, c contracts.Collection) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM _pilcrow_search WHERE site_id = ? AND collection_id = ?", c.SiteID, c.ID)
	return err
}

// Counts returns how many published entries of each collection are indexed.
func (r Search) Counts(ctx context.Context, siteID string) (map[string]int, error) {
	return db.CountBy(ctx, r.Conn(ctx).NewSelect().Table("_pilcrow_search").Where("site_id = ? AND NOT is_draft", siteID), "collection_id")
}
