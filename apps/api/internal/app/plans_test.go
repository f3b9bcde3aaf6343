package app_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// wholeSite matches a step of a plan that reads all of a site's rows, or a collection's, in a table that grows with its entries.
var wholeSite = regexp.MustCompile(`^SEARCH .* INDEX .*\(site_id=\?( AND (collection_id|taxonomy)=\?)?\)$|^SCAN (e|t|r|x|_pilcrow\w+)$`)

// checkPlans has SQLite explain statements. Reading a whole site is right only to fill a page, or for what a site has few of.
func checkPlans(t *testing.T, database *db.DB, statements []string) {
	mayWalk := regexp.MustCompile(`LIMIT \d\d+|sqlite_|COUNT\(\*\) FROM "ec_|_pilcrow_(collections|fields|relations|block_types|settings|roles|webhooks|site_plugins)\b|is_pattern\)|"taxonomy" = `)
	for _, statement := range statements {
		if database.Dialect != "sqlite" || mayWalk.MatchString(statement) || strings.Contains(statement, "CREATE ") || !strings.Contains(statement, " WHERE ") {
			continue
		}
		for _, step := range explain(t, database, statement) {
			if wholeSite.MatchString(step) {
				t.Fatalf("%s\nin %s", step, statement)
			}
		}
	}
}

func TestAPluginsStorageAndTasksAreReadByTheirIndexes(t *testing.T) {
	work := func(ctx *plugin.Context, _ plugin.Request, _ struct{}) (any, error) {
		things := ctx.Storage("things")
		unstored := things.Put("a", map[string]int{"n": 1})
		_, unread := things.Query(plugin.Query{Where: plugin.Where{"n": plugin.Range{Gt: 0}}, OrderBy: []string{"-n"}})
		_, uncounted := things.Count(plugin.Where{"n": 1})
		_, kept := things.Delete("a")
		_, unlisted := ctx.KV.List("a")
		return nil, errors.Join(unstored, unread, uncounted, kept, unlisted, ctx.Jobs.Enqueue(plugin.Job{Name: "a", Key: "a"}))
	}
	s := apitest.OnSQLite(t).WithPlugins(plugin.Plugin{
		Manifest: plugin.Manifest{ID: "busy", Version: "1.0.0", Storage: map[string]plugin.Indexes{"things": {Unique: []plugin.Index{{"n"}}}}},
		Routes:   []plugin.Route{plugin.Post("work", work)}, Hooks: []plugin.Hook{plugin.RunJob.Handle(func(*plugin.Context, plugin.TaskEvent) error { return nil })},
	})
	admin, database := s.Admin(), s.Database()
	admin.Enable("busy")
	var statements []string
	s.OnQuery(func(statement string) { statements = append(statements, statement) })
	admin.OK("POST /api/plugins/busy/work")
	if _, _, err := s.PluginRunner.Tasks.Next(t.Context(), contracts.Lane{SiteID: admin.SiteID}, s.PluginRunner.Now()); err != nil {
		t.Fatal(err)
	}
	narrow := regexp.MustCompile(`record[=>]|sort_key>|run_at<|held_until>|task_key=|\(id=`)
	for _, statement := range statements {
		if !regexp.MustCompile(`^(SELECT|DELETE).*_pilcrow_plugin_`).MatchString(statement) || strings.Contains(statement, " OFFSET ") {
			continue
		}
		for _, step := range explain(t, database, statement) {
			if !narrow.MatchString(step) && !strings.Contains(step, "SUBQUERY") {
				t.Errorf("%s\nin %s", step, statement)
			}
		}
	}
}

func explain(t *testing.T, database *db.DB, statement string) (steps []string) {
	var plan []struct {
		ID, Parent, Notused int
		Detail              string
	}
	if err := database.Conn(t.Context()).NewRaw("EXPLAIN QUERY PLAN ?", bun.Safe(statement)).Scan(t.Context(), &plan); err != nil {
		t.Fatal(statement, err)
	}
	for _, step := range plan {
		steps = append(steps, step.Detail)
	}
	return steps
}
