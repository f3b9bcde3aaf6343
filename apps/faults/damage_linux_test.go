package faults

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestTheCheckerFindsEachKindOfDamage(t *testing.T) {
	onBoth(t, func(t *testing.T, database string) {
		in := install(t, database, t.TempDir()).open()
		w := in.write()
		// The second story of each writer ends in a publication.
		var scheduled string
		eventually(t, "there is enough to damage", func() bool {
			scheduled = in.ok("GET /api/audit?action=content.scheduled", "").Get("items.0.details.slug").Str
			return scheduled != "" && in.each("GET /api/content/posts/w0n1", "GET /api/content/posts/w1n1", "GET /api/content/posts/w2n1", "GET /api/content/posts/w3n1") == nil
		})
		w.verify()

		posts := in.query("SELECT table_name FROM _pilcrow_collections WHERE slug = 'posts'")[0]
		damage := map[string]string{
			`w3n1 is ", `:                          "DELETE FROM " + posts + " WHERE slug = 'w3n1'",
			"w1n1 had 3 writes acknowledged":       "DELETE FROM _pilcrow_audit WHERE target_id = (SELECT id FROM " + posts + " WHERE slug = 'w1n1')",
			"w2n1-second with the body":            "UPDATE " + posts + " SET f_body = 'torn' WHERE slug = 'w2n1'",
			scheduled + " still waits for its job": "DELETE FROM _pilcrow_audit WHERE action = 'content.published' AND target_id = (SELECT id FROM " + posts + " WHERE slug = '" + scheduled + "')",
			"f_stray is not in the registry":       "ALTER TABLE " + posts + " ADD COLUMN f_stray TEXT",
			"f_b is in the registry alone":         "ALTER TABLE " + in.query("SELECT table_name FROM _pilcrow_collections WHERE slug = 'w4n0'")[0] + " DROP COLUMN f_b",
			"a job of mail.deliver is discarded":   "UPDATE river_job SET state = 'discarded' WHERE kind = 'mail.deliver'",
		}
		for _, statement := range damage {
			in.exec(statement)
		}
		damage["stranger was never written"] = ""
		in.ok("POST /api/content/posts", `{"slug":"stranger","data":{}}`)
		damage[`w0n1 is "published w0n1-second, delivered",`] = ""
		in.announced.Delete("w0n1")
		damage[`w5n0 is "damaged"`] = ""
		must(t, filepath.WalkDir(filepath.Join(in.data, "uploads"), func(path string, entry os.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			return os.Truncate(path, 10)
		}))

		problems := w.problems()
		for want := range damage {
			if !slices.ContainsFunc(problems, func(problem string) bool { return strings.Contains(problem, want) }) {
				t.Errorf("it does not report %q, only:\n%s", want, strings.Join(problems, "\n"))
			}
		}
	})
}
