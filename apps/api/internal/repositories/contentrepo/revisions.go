package contentrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Revisions holds the history of entries.
//
// A revision read back has null for a field that had no value, and no key for a
// field that did not exist yet.
type Revisions struct{ *db.DB }

type revisionRow struct {
	ID         string
	EntryID    string
	Slug       contracts.NullString
	AuthorID   contracts.NullString
	AuthorName contracts.NullString
	CreatedAt  contracts.Time
	Selections db.JSON[contracts.Selections]
	Parts      db.JSON[*contracts.Parts]
	Data       db.JSON[contracts.Data]
}

const ofEntry = "site_id = ?0 AND collection_id = ?1 AND entry_id = ?2"

// Save adds a revision as its entry's newest, or rewrites the one with its id.
func (r Revisions) Save(ctx context.Context, c contracts.Collection, revision contracts.Revision) error {
	byFieldID := make(contracts.Data, len(c.Stored))
	for _, f := range c.Stored {
		byFieldID[f.ID] = revision.Data[f.Slug]
	}
	var author contracts.NullString
	if revision.Author != nil {
		author = contracts.NullString(revision.Author.ID)
	}
	_, err := r.Conn(ctx).ExecContext(ctx, `
		INSERT INTO _pilcrow_revisions (site_id, collection_id, entry_id, id, slug, author_id, created_at, data, selections, parts, position)
		VALUES (?0, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, (SELECT COALESCE(MAX(position), 0) + 1 FROM _pilcrow_revisions WHERE `+ofEntry+`))
		ON CONFLICT (id) DO UPDATE SET slug = excluded.slug, author_id = excluded.author_id,
			created_at = excluded.created_at, data = excluded.data, selections = excluded.selections, parts = excluded.parts, position = excluded.position`,
		c.SiteID, c.ID, revision.EntryID, revision.ID, revision.Slug, author, revision.CreatedAt, db.AsJSON(byFieldID), db.AsJSON(revision.Selections), db.AsJSON(revision.Parts))
	return err
}

// Locate says which collection and entry a revision belongs to.
func (r Revisions) Locate(ctx context.Context, siteID, id string) (collection, entryID string, found bool, err error) {
	found, err = db.Found(r.Conn(ctx).QueryRowContext(ctx, `
		SELECT c.slug, r.entry_id FROM _pilcrow_revisions r
		JOIN _pilcrow_collections c ON c.site_id = r.site_id AND c.id = r.collection_id
		WHERE r.site_id = ? AND r.id = ?`, siteID, id).Scan(&collection, &entryID))
	return collection, entryID, found, err
}

// ByID finds a revision.
func (r Revisions) ByID(ctx context.Context, c contracts.Collection, id string) (contracts.Revision, bool, error) {
	revisions, err := r.read(ctx, c, r.selectIn(ctx, c).Where("r.id = ?", id))
	if len(revisions) == 0 {
		return contracts.Revision{}, false, err
	}
	return revisions[0], true, err
}

// ByIDs returns those of some revisions that exist.
func (r Revisions) ByIDs(ctx context.Context, c contracts.Collection, ids []string) ([]contracts.Revision, error) {
	return r.read(ctx, c, r.selectIn(ctx, c).Where("r.id IN (?)", bun.List(ids)))
}

// History returns an entry's revisions, newest first.
func (r Revisions) History(ctx context.Context, c contracts.Collection, entryID string) ([]contracts.Revision, error) {
	return r.read(ctx, c, r.selectIn(ctx, c).Where("r.entry_id = ?", entryID).OrderExpr("r.position DESC"))
}

func (r Revisions) selectIn(ctx context.Context, c contracts.Collection) *bun.SelectQuery {
	return r.Conn(ctx).NewSelect().TableExpr("_pilcrow_revisions AS r").
		ColumnExpr("r.id, r.entry_id, r.slug, r.author_id, a.name AS author_name, r.created_at, r.data, r.selections, r.parts").
		Join("LEFT JOIN _pilcrow_accounts a ON a.id = r.author_id").Where("r.site_id = ? AND r.collection_id = ?", c.SiteID, c.ID)
}

func (r Revisions) read(ctx context.Context, c contracts.Collection, q *bun.SelectQuery) ([]contracts.Revision, error) {
	var rows []revisionRow
	if err := q.Scan(ctx, &rows); err != nil {
		return nil, err
	}
	revisions := make([]contracts.Revision, len(rows))
	for i, row := range rows {
		revision := contracts.Revision{
			ID: row.ID, EntryID: row.EntryID, Slug: row.Slug, Selections: row.Selections.Content, Parts: row.Parts.Content, Data: contracts.Data{}, CreatedAt: row.CreatedAt,
		}
		if row.AuthorID != "" {
			revision.Author = &contracts.Person{ID: string(row.AuthorID), Name: row.AuthorName}
		}
		for _, f := range c.Stored {
			if value, known := row.Data.Content[f.ID]; known {
				revision.Data[f.Slug] = value
			}
		}
		revisions[i] = revision
	}
	return revisions, nil
}

// Prune leaves an entry with at most keep revisions: those it points at, then the newest.
func (r Revisions) Prune(ctx context.Context, c contracts.Collection, e contracts.Entry, keep int) error {
	_, err := r.Conn(ctx).ExecContext(ctx, `
		DELETE FROM _pilcrow_revisions WHERE `+ofEntry+` AND id NOT IN (
			SELECT id FROM _pilcrow_revisions WHERE `+ofEntry+` ORDER BY id IN (?3, ?4) DESC, position DESC LIMIT ?5)`,
		c.SiteID, c.ID, e.ID, string(e.BaseRevisionID), string(e.DraftRevisionID), keep)
	return err
}
