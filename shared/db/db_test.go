package db_test

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/db"
	"github.com/pilcrow-cms/pilcrow/shared/db/dbtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func scalar(t *testing.T, ctx context.Context, d *db.DB, query string) (value string) {
	t.Helper()
	if err := d.Conn(ctx).QueryRowContext(ctx, query).Scan(&value); err != nil {
		t.Error(err)
	}
	return value
}

func TestConcurrentProcessesMigrateOnceAndTakeTurnsInASite(t *testing.T) {
	dbtest.OnBoth(t, func(t *testing.T, at db.Location) {
		var processes sync.WaitGroup
		for range 4 {
			processes.Go(func() {
				d, err := db.Open(t.Context(), at)
				if err != nil {
					t.Error(err)
					return
				}
				defer d.Close()
				site := scalar(t, t.Context(), d, "SELECT id FROM _pilcrow_sites")
				for range 10 {
					err := d.InSite(t.Context(), site, func(ctx context.Context) error {
						name := scalar(t, ctx, d, "SELECT name FROM _pilcrow_sites")
						_, err := d.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_sites SET name = ?", name+"!")
						return err
					})
					if err != nil {
						t.Error(err)
					}
				}
			})
		}
		processes.Wait()
		if name := scalar(t, t.Context(), dbtest.Open(t, at), "SELECT name FROM _pilcrow_sites"); name != "default"+strings.Repeat("!", 40) {
			t.Errorf("an update was lost: %s", name)
		}
	})
}

func TestANewerDatabaseIsRefused(t *testing.T) {
	dbtest.OnBoth(t, func(t *testing.T, at db.Location) {
		if _, err := dbtest.Open(t, at).Writer().Exec("INSERT INTO _pilcrow_migrations VALUES (9999, 'future', '')"); err != nil {
			t.Fatal(err)
		}
		if _, err := db.Open(t.Context(), at); err == nil || !strings.Contains(err.Error(), "run a newer Pilcrow") {
			t.Errorf("got %v", err)
		}
	})
}

func TestAFailureUndoesJoinedWorkAndRunsNoHook(t *testing.T) {
	dbtest.OnBoth(t, func(t *testing.T, at db.Location) {
		d := dbtest.Open(t, at)
		site, seen := scalar(t, t.Context(), d, "SELECT id FROM _pilcrow_sites"), ""
		for _, outcome := range []error{errors.New("changed my mind"), nil} {
			err := d.InInstance(t.Context(), func(ctx context.Context) error {
				return errors.Join(outcome, d.InSite(ctx, site, func(ctx context.Context) error {
					d.AfterCommit(ctx, func(ctx context.Context) { seen += scalar(t, ctx, d, "SELECT name FROM _pilcrow_sites") })
					_, err := d.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_sites SET name = name || '!'")
					return err
				}))
			})
			if !errors.Is(err, outcome) {
				t.Errorf("got %v, want %v", err, outcome)
			}
		}
		if seen != "default!" {
			t.Errorf("the hooks saw %q", seen)
		}
	})
}

func TestSQLiteIsDurableAndOpensAtAnyPath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "my data #1 100% é", "pilcrow.db")
	d := dbtest.Open(t, db.Location{Path: path})
	err := d.InInstance(t.Context(), func(ctx context.Context) error {
		got := scalar(t, ctx, d, "SELECT synchronous || journal_mode || foreign_keys || file FROM pragma_synchronous, pragma_journal_mode, pragma_foreign_keys, pragma_database_list")
		if !strings.HasPrefix(got, "2wal1") || !strings.Contains(got, "my data #1 100% é") {
			t.Errorf("got %s, want synchronous=FULL, WAL, foreign keys and %s", got, path)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
