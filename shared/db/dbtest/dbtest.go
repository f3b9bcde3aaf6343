// Package dbtest runs a test on an empty database of each dialect.
package dbtest

import (
	"path/filepath"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// OnBoth runs test twice, in parallel. The package's TestMain must call pgtest.Main.
func OnBoth(t *testing.T, test func(t *testing.T, at db.Location)) {
	t.Parallel()
	for _, dialect := range []db.Dialect{db.SQLite, db.Postgres} {
		t.Run(string(dialect), func(t *testing.T) {
			t.Parallel()
			test(t, Empty(t, dialect))
		})
	}
}

// Empty makes a database that is removed when the test ends.
func Empty(tb testing.TB, dialect db.Dialect) db.Location {
	if dialect == db.Postgres {
		return db.Location{URL: pgtest.URL(tb)}
	}
	return db.Location{Path: filepath.Join(tb.TempDir(), "pilcrow.db")}
}

// Open opens a database until the test ends.
func Open(tb testing.TB, at db.Location) *db.DB {
	tb.Helper()
	opened, err := db.Open(tb.Context(), at)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := opened.Close(); err != nil {
			tb.Error(err)
		}
	})
	return opened
}
