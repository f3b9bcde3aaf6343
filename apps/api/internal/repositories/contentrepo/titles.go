package contentrepo

import (
	"context"
	"strings"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxTitleKeyBytes = 1000
	titleBatch       = 500
)

// titleKey is what lists sort by and search in.
func titleKey(title string) contracts.NullString {
	return contracts.NullString(contracts.Fold(strings.ToValidUTF8(title[:min(len(title), maxTitleKeyBytes)], "")))
}

// RefreshTitles recomputes every title key, for when another field has become the title.
func (r Tables) RefreshTitles(ctx context.Context, c contracts.Collection) error {
	field, ok := c.Title()
	if !ok {
		return r.exec(ctx, c, "UPDATE ?0 SET title_key = NULL WHERE site_id = ?1", c.SiteID)
	}
	for after := ""; ; {
		var rows []struct{ ID, Title contracts.NullString }
		err := inIDOrder(from(ctx, r.DB, c), after, titleBatch).ColumnExpr("e.id, ? AS title", column(field)).Scan(ctx, &rows)
		if err != nil || len(rows) == 0 {
			return err
		}
		keys := make([]any, len(rows))
		for i, row := range rows {
			keys[i], after = bun.SafeQuery("(?, ?)", row.ID, titleKey(string(row.Title))), string(row.ID)
		}
		const update = "UPDATE ?0 SET title_key = k.column2 FROM (VALUES ?2) AS k WHERE site_id = ?1 AND id = k.column1"
		if err := r.exec(ctx, c, update, c.SiteID, bun.List(keys)); err != nil {
			return err
		}
	}
}
