package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"sync"
)

// copyID is the id of a copied post. Like real ones, these rise with the date.
func copyID(n int) string { return fmt.Sprintf("%026d", n) }

// A copy has its own id, slug, date and issue, and all else from an original.
const (
	copyPairs = `CREATE TEMP TABLE copies (site_id TEXT, collection_id TEXT, original TEXT, n INTEGER, id TEXT, at {time});`
	copyPlan  = `
INSERT INTO copies WITH RECURSIVE numbers (n) AS (SELECT {originals} UNION ALL SELECT n + 1 FROM numbers WHERE n + 1 < {total})
SELECT o.site_id, '{collection}', o.id, n, {id}, {date} FROM numbers
JOIN (SELECT site_id, id, slug FROM {table} WHERE id > '01' LIMIT {originals}) AS o ON o.slug = 'post-' || (n % {originals}) ORDER BY n;`
	copyEntries = `
INSERT INTO {table} (id, site_id, slug, status, locale, translation_group, author_id, base_revision_id, version, created_at, updated_at,
	published_at, live_updated_at, title_key, f_title, f_excerpt, f_content, f_issue, f_section)
SELECT c.id, c.site_id, 'post-' || n, status, locale, c.id, author_id, substr(c.id, 17) || substr(base_revision_id, 11), version, at, at,
	at, at, title_key, f_title, f_excerpt, f_content, n / {perIssue}, f_section
FROM copies AS c JOIN {table} AS o ON o.id = c.original ORDER BY n;
DELETE FROM copies;`
	copyRevisions = `
INSERT INTO _pilcrow_revisions (id, site_id, collection_id, entry_id, position, slug, author_id, created_at, data)
SELECT substr(c.id, 17) || substr(o.id, 11), c.site_id, c.collection_id, c.id, position, 'post-' || n, author_id, at, data
FROM {copiesWith}_pilcrow_revisions{ofOriginal};`
	copyTerms = `
INSERT INTO _pilcrow_entry_terms (site_id, collection_id, entry_id, target, label, sort_order, live)
SELECT c.site_id, c.collection_id, c.id, target, label, sort_order, live FROM {copiesWith}_pilcrow_entry_terms{ofOriginal};`
	copySearch = `
INSERT INTO _pilcrow_search (site_id, collection_id, entry_id, is_draft, locale, digest{vectors})
SELECT c.site_id, c.collection_id, c.id, is_draft, locale, digest{vectors} FROM {copiesWith}_pilcrow_search{ofOriginal};`
	// SQLite's index does not keep its text, so that is made again as the server makes it.
	copyWords = `
INSERT INTO _pilcrow_search_words (rowid, title, body)
SELECT number, prefix || replace(f_title, ' ', ' ' || prefix), '' FROM (
	SELECT number, f_title, lower(substr(s.site_id, -4)) || iif(is_draft, 'd_', '_') AS prefix
	FROM _pilcrow_search AS s JOIN {table} AS e ON e.id = s.entry_id WHERE e.id < '01' ORDER BY number);`
)

// multiply copies each site's original posts, with their revisions, terms and words, until it has all that it should.
func (e *estate) multiply(ctx context.Context) error {
	collections, err := e.db.run(ctx, "SELECT id, table_name FROM _pilcrow_collections WHERE slug = 'posts';")
	if err != nil {
		return err
	}
	pick := e.db.pick
	script := func(forEach, atEnd string) string {
		text := pick("PRAGMA cache_size = -500000; PRAGMA synchronous = OFF;", "SET work_mem = '256MB'; SET jit = off;") + copyPairs
		for _, collection := range collections {
			id, table, _ := strings.Cut(collection, "|")
			text += strings.NewReplacer("{collection}", id, "{table}", table).Replace(forEach)
		}
		return strings.NewReplacer(
			"{originals}", strconv.Itoa(e.originals), "{total}", strconv.Itoa(e.perSite), "{perIssue}", strconv.Itoa(perIssue),
			"{time}", pick("TEXT", "TIMESTAMPTZ"), "{vectors}", pick("", ", title, words"),
			"{id}", pick("printf('%026d', n)", "lpad(n::text, 26, '0')"),
			"{date}", pick("strftime('%Y-%m-%dT%H:%M:%fZ', '2020-01-01', n || ' minutes')", "'2020-01-01Z'::timestamptz + n * interval '1 minute'"),
			"{copiesWith}", "copies AS c JOIN ", "{ofOriginal}", " AS o ON o.site_id = c.site_id AND o.collection_id = c.collection_id AND o.entry_id = c.original ORDER BY c.site_id, n",
		).Replace(text + atEnd)
	}
	if e.db.server == nil {
		_, err = e.db.run(ctx, script(copyPlan+copyRevisions+copyTerms+copySearch+copyEntries+copyWords, ""))
		return err
	}
	scripts := []string{script(copyPlan+copyEntries, ""), script(copyPlan, copyRevisions), script(copyPlan, copyTerms), script(copyPlan, copySearch)}
	var writers sync.WaitGroup
	failures := make([]error, len(scripts))
	for i := range scripts {
		writers.Go(func() { _, failures[i] = e.db.run(ctx, scripts[i]) })
	}
	writers.Wait()
	_, err = e.db.run(ctx, "VACUUM ANALYZE") // as autovacuum would in time
	return cmp.Or(append(failures, err)...)
}
