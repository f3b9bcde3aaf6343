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
		w.awaitEveryKind()
		eventually(t, "each writer has told two stories", func() bool { return len(in.all("/api/content/posts")) > 12 })
		w.verify()

		posts := in.query("SELECT table_name FROM _pilcrow_collections WHERE slug = 'posts'")[0]
		damage := map[string]string{
			`w0n0 is ", `:                     "DELETE FROM " + posts + " WHERE slug = 'w0n0'",
			"w1n0 had 3 writes acknowledged":  "DELETE FROM _pilcrow_audit WHERE target_id = (SELECT id FROM " + posts + " WHERE slug = 'w1n0')",
			"w2n0-second with the body":       "UPDATE " + posts + " SET f_body = 'torn' WHERE slug = 'w2n0'",
			"w3n0 still waits for its job":    "DELETE FROM _pilcrow_audit WHERE action = 'content.published' AND target_id = (SELECT id FROM " + posts + " WHERE slug = 'w3n0')",
			"f_stray is not in the registry":  "ALTER TABLE " + posts + " ADD COLUMN f_stray TEXT",
			"f_b is in the registry alone":    "ALTER TABLE " + in.query("SELECT table_name FROM _pilcrow_collections WHERE slug = 'w4n0'")[0] + " DROP COLUMN f_b",
			"a job of mail.deliver is discar": "UPDATE river_job SET state = 'discarded' WHERE kind = 'mail.deliver'",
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
