package sqlreuse

import (
	"database/sql"
	"errors"
	"path/filepath"
	"testing"

	"modernc.org/sqlite"
)

func TestNothingOutlivesATransactionThatAFullDiskEnded(t *testing.T) {
	pool := sql.OpenDB(Connector{SQLite: &sqlite.Driver{}, DSN: filepath.Join(t.TempDir(), "small.db") + "?_pragma=max_page_count(10)"})
	defer pool.Close()
	pool.SetMaxOpenConns(1)
	must := func(_ any, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	must(pool.Exec("CREATE TABLE t (a)"))
	tx, err := pool.Begin()
	must(tx, err)
	must(tx.Exec("INSERT INTO t VALUES ('the first half')"))
	_, full := tx.Exec("INSERT INTO t VALUES (zeroblob(1000000))")
	_, later := tx.Exec("INSERT INTO t VALUES ('the second half')")
	for _, err := range []error{later, tx.QueryRow("SELECT 1").Scan(new(int)), tx.Commit()} {
		if full == nil || !errors.Is(err, full) {
			t.Errorf("got %v, want %v", err, full)
		}
	}

	must(pool.Exec("INSERT INTO t VALUES ('afterwards')"))
	var kept string
	if must(nil, pool.QueryRow("SELECT group_concat(a) FROM t").Scan(&kept)); kept != "afterwards" {
		t.Errorf("the table has %q", kept)
	}
}
