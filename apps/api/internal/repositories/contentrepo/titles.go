package contentrepo

import (
	"context"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxTitleKeyBytes = 1000
	titleBatch       = 500
)

// fold is done here, not in SQL, because the two databases fold case differently.
func fold(text string) string { return norm.NFC.String(cases.Fold().String(text)) }

// titleKey is what lists sort by and search in.
func titleKey(title string) contracts.NullString {
	return contracts.NullString(fold(strings.ToValidUTF8(title[:min(len(title), maxTitleKeyBytes)], "")))
}

// RefreshTitles recomputes every title key, for when another field has become the title.
func (r Tables) RefreshTitles(ctx context.Context, c contracts.Collection) error {
	field, ok := c.Title()
	if err := r.exec(ctx, c, "UPDATE ?0 SET title_key = NULL WHERE site_id = ?1 AND title_key IS NOT NULL", c.SiteID); err != nil || !ok {
		return err
	}
	for after := ""; ; {
		var rows []struct{ ID, Title string }
		err := from(ctx, r.DB, c).ColumnExpr("e.id, ? AS title", column(field)).
			Where("e.id > ? AND ? IS NOT NULL", after, column(field)).OrderExpr("e.id").Limit(titleBatch).Scan(ctx, &rows)
		if err != nil || len(rows) == 0 {
			return err
		}
		for _, row := range rows {
			if err := r.exec(ctx, c, "UPDATE ?0 SET title_key = ?1 WHERE site_id = ?2 AND id = ?3", titleKey(row.Title), c.SiteID, row.ID); err != nil {
				return err
			}
			after = row.ID
		}
	}
}
