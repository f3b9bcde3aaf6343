package app_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// wholeSite matches a step of a plan that reads all of a site's rows, or a collection's, in a table that grows with its entries.
var wholeSite = regexp.MustCompile(`^SEARCH .* INDEX .*\(site_id=\?( AND (collection_id|taxonomy)=\?)?\)$|^SCAN (e|t|r|x|_pilcrow\w+)$`)

// checkPlans has SQLite explain statements. Reading a whole site is right only to fill a page, or for what a site has few of.
func checkPlans(t *testing.T, database *db.DB, statements []string) {
	mayWalk := regexp.MustCompile(`LIMIT \d\d+|sqlite_|COUNT\(\*\) FROM "ec_|_pilcrow_(collections|fields|relations|block_types|settings|roles|webhooks)\b|is_pattern\)|"taxonomy" = `)
	for _, statement := range statements {
		var plan []struct {
			ID, Parent, Notused int
			Detail              string
		}
		if database.Dialect != "sqlite" || mayWalk.MatchString(statement) || strings.Contains(statement, "CREATE ") || !strings.Contains(statement, " WHERE ") {
			continue
		}
		if err := database.Conn(t.Context()).NewRaw("EXPLAIN QUERY PLAN ?", bun.Safe(statement)).Scan(t.Context(), &plan); err != nil {
			t.Fatal(statement, err)
		}
		for _, step := range plan {
			if wholeSite.MatchString(step.Detail) {
				t.Fatalf("%s\nin %s", step.Detail, statement)
			}
		}
	}
}
