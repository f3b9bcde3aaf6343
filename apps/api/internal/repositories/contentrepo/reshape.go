package contentrepo

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const reshapeBatch = 200

// Rename gives a collection's table the name that the registry now has for it.
func (r Tables) Rename(ctx context.Context, from, to contracts.Collection) error {
	return cmp.Or(r.exec(ctx, from, "ALTER TABLE ?0 RENAME TO ?1", bun.Name(to.Table)), r.DescribeIndexes(ctx))
}

// RenameColumn gives a field's column the name that the registry now has for it.
func (r Tables) RenameColumn(ctx context.Context, c contracts.Collection, from, to contracts.Field) error {
	return r.exec(ctx, c, "ALTER TABLE ?0 RENAME COLUMN ?1 TO ?2", bun.Name(from.Column), bun.Name(to.Column))
}

// Holding counts the entries that have a value for f.
func (r Tables) Holding(ctx context.Context, c contracts.Collection, f contracts.Field) (count int, err error) {
	err = from(ctx, r.DB, c).ColumnExpr("COUNT(*)").Where("? IS NOT NULL", column(f)).Scan(ctx, &count)
	return count, err
}

// Diverging returns some entries whose translations have another value for f.
func (r Tables) Diverging(ctx context.Context, c contracts.Collection, f contracts.Field) ([]string, error) {
	groups := from(ctx, r.DB, c).ColumnExpr("e.translation_group").GroupExpr("1").Having("COUNT(DISTINCT ?) > 1", column(f))
	return r.offenders(ctx, c, f, "e.translation_group IN (?1)", groups)
}

// EachValue visits the value of f in each row that has one.
func (r Tables) EachValue(ctx context.Context, c contracts.Collection, f contracts.Field, visit func(entryID string, value json.RawMessage)) error {
	return r.inBatches(ctx, c, f, func(batch []contracts.Entry) error {
		for _, e := range batch {
			if value := e.Data[f.Slug]; value != nil {
				visit(e.ID, value)
			}
		}
		return nil
	})
}

// inBatches reads every entry, with the value of f alone.
func (r Tables) inBatches(ctx context.Context, c contracts.Collection, f contracts.Field, use func([]contracts.Entry) error) error {
	c.Stored = []contracts.Field{f}
	for after := ""; ; {
		batch, err := Entries{DB: r.DB}.After(ctx, c, after, reshapeBatch)
		if err != nil || len(batch) == 0 {
			return err
		}
		if err := use(batch); err != nil {
			return err
		}
		after = batch[len(batch)-1].ID
	}
}

// Conversion turns an entry's value into one of another type. Current is false for a
// value that only history has. It returns what is to be stored, or nil for no value.
type Conversion = func(entryID string, current bool, value json.RawMessage) json.RawMessage

// Retype gives a field a column of another type, and converts its values in rows and in revisions.
// It leaves the column with no index.
func (r Tables) Retype(ctx context.Context, c contracts.Collection, old, retyped contracts.Field, convert Conversion) error {
	// No field's column has this name, since those begin with f_.
	spare := contracts.Field{Column: "retyped", Storage: retyped.Storage}
	if err := r.AddColumn(ctx, c, spare); err != nil {
		return err
	}
	if err := r.inBatches(ctx, c, old, func(batch []contracts.Entry) error { return r.retypeBatch(ctx, c, old, spare, batch, convert) }); err != nil {
		return err
	}
	if err := r.DropColumn(ctx, c, old); err != nil {
		return err
	}
	return r.RenameColumn(ctx, c, spare, old)
}

func (r Tables) retypeBatch(ctx context.Context, c contracts.Collection, old, spare contracts.Field, batch []contracts.Entry, convert Conversion) error {
	current := map[contracts.NullString]bool{}
	for _, e := range batch {
		// An editor cannot mend the base behind an unpublished entry's draft, so that is history.
		current[e.BaseRevisionID] = e.Status == contracts.Published
		current[e.DraftRevisionID] = true
		if e.Data[old.Slug] == nil {
			continue
		}
		value, err := toSQL(spare.Storage, convert(e.ID, true, e.Data[old.Slug]))
		if err == nil {
			err = r.exec(ctx, c, "UPDATE ?0 SET retyped = ?1 WHERE site_id = ?2 AND id = ?3", value, c.SiteID, e.ID)
		}
		if err != nil {
			return err
		}
	}
	var revisions []struct {
		ID      contracts.NullString
		EntryID string
		Data    db.JSON[contracts.Data]
	}
	err := r.Conn(ctx).NewRaw("SELECT id, entry_id, data FROM _pilcrow_revisions WHERE site_id = ? AND collection_id = ? AND entry_id IN (?)",
		c.SiteID, c.ID, bun.List(contracts.Map(batch, func(e contracts.Entry) string { return e.ID }))).Scan(ctx, &revisions)
	for i := 0; err == nil && i < len(revisions); i++ {
		if revision := revisions[i]; !contracts.NoValue(revision.Data.Content[old.ID]) {
			revision.Data.Content[old.ID] = convert(revision.EntryID, current[revision.ID], revision.Data.Content[old.ID])
			_, err = r.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_revisions SET data = ? WHERE site_id = ? AND id = ?", revision.Data, c.SiteID, revision.ID)
		}
	}
	return err
}
