package e2e

import (
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/jackc/pgx/v5/stdlib"
	"github.com/tidwall/gjson"
	_ "modernc.org/sqlite"
)

func (in *installation) expectFinding(check, status, words string, flags ...string) {
	in.t.Helper()
	got := in.try(append([]string{"doctor", "--json"}, flags...)...)
	finding := gjson.Get(got.stdout, `checks.#(check=="`+check+`")`)
	if finding.Get("status").Str != status || !strings.Contains(finding.Get("message").Str, words) || status == "failed" && got.code != 1 {
		in.t.Errorf("want %s to be %s with %q, and got %+v", check, status, words, got)
	}
}

func (in *installation) exec(statement string) {
	in.t.Helper()
	driver, address := "sqlite", filepath.Join(in.data, "pilcrow.db")
	for _, setting := range in.env {
		if url, isDatabase := strings.CutPrefix(setting, "PILCROW_DB="); isDatabase {
			driver, address = "pgx", url
		}
	}
	database, err := sql.Open(driver, address)
	if err == nil {
		defer database.Close()
		_, err = database.Exec(statement)
	}
	if err != nil {
		in.t.Fatal(err)
	}
}

func TestDoctorNamesWhatIsWrongAndMigratesNothing(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		for range 2 {
			in.expectFinding("database", "warning", "pilcrow serve creates")
		}
		if _, err := os.Stat(filepath.Join(in.data, "secret.key")); err == nil {
			t.Error("it made a key")
		}
		in.expectFinding("redis", "failed", "connection refused", "--redis", "redis://"+freeAddress(t))
		token, server := in.ownerToken(), in.start()
		server.call(token, "POST /api/sample-content", "{}")
		server.stop()
		for _, check := range []string{"database", "tables", "storage", "jobs", "owner"} {
			in.expectFinding(check, "ok", "")
		}
		in.expectFinding("address", "warning", "PILCROW_TRUSTED_PROXIES", "--url", "https://cms.example.com")
		in.expectFinding("storage", "failed", "cannot be written", "--storage", "s3://key:secret@files?region=here&endpoint=http://"+freeAddress(t))
		in.expectFinding("settings", "failed", "PILCROW_STORAGE", "--storage", "pigeon://")
		in.expectFinding("database", "failed", "connect to PostgreSQL", "--db", "postgres://nobody@"+freeAddress(t))

		if err := os.Remove(filepath.Join(in.data, "secret.key")); err != nil {
			t.Fatal(err)
		}
		for range 2 {
			in.expectFinding("secret", "failed", "There is none")
		}
		in.exec("ALTER TABLE ec_posts_1 RENAME COLUMN f_title TO lost")
		in.expectFinding("tables", "failed", "default/posts.title")
		in.exec("DELETE FROM _pilcrow_migrations WHERE number > 3")
		for range 2 {
			in.expectFinding("database", "warning", "It is at version 3")
		}
		in.exec("INSERT INTO _pilcrow_migrations VALUES (9999, '', '')")
		in.expectFinding("database", "failed", "Run a newer Pilcrow")
	})
}
