package contentrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const (
	termTies   = "_pilcrow_entry_terms"
	bylineTies = "_pilcrow_entry_bylines"
)

// Ties holds which terms, or which bylines, entries have.
type Ties struct{ table db.Table[contracts.Tie] }

// TermTies holds the terms of entries.
func TermTies(d *db.DB) Ties { return Ties{db.Table[contracts.Tie]{DB: d, Name: termTies}} }

// BylineTies holds the credits of entries.
func BylineTies(d *db.DB) Ties { return Ties{db.Table[contracts.Tie]{DB: d, Name: bylineTies}} }

// Of returns the ties of some entries, in order.
func (r Ties) Of(ctx context.Context, c contracts.Collection, entryIDs ...string) ([]contracts.Tie, error) {
	return r.table.All(ctx, "sort_order", "site_id = ? AND collection_id = ? AND entry_id IN (?)", c.SiteID, c.ID, bun.List(entryIDs))
}

// Set makes ties those of an entry, in that order. Of each it needs Target and Label.
func (r Ties) Set(ctx context.Context, c contracts.Collection, e contracts.Entry, ties []contracts.Tie) error {
	if _, err := r.table.Delete(ctx, ofEntry, c.SiteID, c.ID, e.ID); err != nil {
		return err
	}
	rows := make([]contracts.Tie, len(ties))
	for i, tie := range ties {
		rows[i] = contracts.Tie{SiteID: c.SiteID, CollectionID: c.ID, EntryID: e.ID, Target: tie.Target, Label: tie.Label, SortOrder: i, Live: e.IsLive()}
	}
	return r.table.Insert(ctx, rows)
}

// Follow subscribes to entries: a copy gets its source's ties, and ties know whether their entry is live.
func (r Ties) Follow(ctx context.Context, event contracts.EntryChanged) error {
	c, e := event.Schema, event.Entry
	switch {
	case event.CopiedFrom != "":
		ties, err := r.Of(ctx, c, event.CopiedFrom)
		if err != nil {
			return err
		}
		return r.Set(ctx, c, e, ties)
	case event.Action == contracts.ContentDeleted:
		return r.Set(ctx, c, e, nil)
	case event.Before.IsLive() && e.IsLive():
		return nil
	case event.Action == contracts.ContentPublished, event.Action == contracts.ContentUnpublished, event.Action == contracts.ContentTrashed:
		_, err := r.table.DB.Conn(ctx).ExecContext(ctx, "UPDATE "+r.table.Name+" SET live = ?3 WHERE live <> ?3 AND "+ofEntry, c.SiteID, c.ID, e.ID, e.IsLive())
		return err
	default:
		return nil
	}
}

// Drop removes every tie to some targets.
func (r Ties) Drop(ctx context.Context, siteID string, targets ...string) error {
	_, err := r.table.Delete(ctx, "site_id = ? AND target IN (?)", siteID, bun.List(targets))
	return err
}

// LiveCounts returns how many published entries of some collections each of some targets has.
func (r Ties) LiveCounts(ctx context.Context, siteID string, collectionIDs, targets []string) (map[string]int, error) {
	return db.CountBy(ctx, r.table.DB.Conn(ctx).NewSelect().Table(r.table.Name).
		Where("site_id = ? AND target IN (?) AND collection_id IN (?) AND live", siteID, bun.List(targets), bun.List(collectionIDs)), "target")
}

// tiedTo selects the ids of the entries that have one of some targets, or with nil any at all.
func tiedTo(conn bun.IDB, table string, c contracts.Collection, targets []string) *bun.SelectQuery {
	q := conn.NewSelect().TableExpr(table+" AS x").ColumnExpr("x.entry_id").Where("x.site_id = ? AND x.collection_id = ?", c.SiteID, c.ID)
	if targets != nil {
		q.Where("x.target IN (?)", bun.List(targets))
	}
	return q
}
