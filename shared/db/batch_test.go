package db_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/shared/db"
	"github.com/pilcrow-cms/pilcrow/shared/db/dbtest"
)

func TestConcurrentWritesAreKeptOrUndoneEachByItself(t *testing.T) {
	dbtest.OnBoth(t, func(t *testing.T, at db.Location) {
		d, other := dbtest.Open(t, at), dbtest.Open(t, at)
		if _, err := d.Writer().ExecContext(t.Context(), "CREATE TABLE notes (n INTEGER PRIMARY KEY)"); err != nil {
			t.Fatal(err)
		}
		write := func(n int) (err error) {
			defer func() {
				if value := recover(); value != nil {
					err = fmt.Errorf("%v", value)
				}
			}()
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			return d.InInstance(ctx, func(ctx context.Context) error {
				insert := func() error {
					_, err := d.Conn(ctx).ExecContext(ctx, "INSERT INTO notes VALUES (?)", n)
					return err
				}
				err := insert()
				switch n % 8 {
				case 0:
					return errors.New("refused")
				case 1:
					return insert() // a duplicate
				case 2:
					panic("broken")
				case 3:
					cancel()
					return insert()
				}
				return err
			})
		}
		var writers sync.WaitGroup
		for n := range 200 {
			writers.Go(func() {
				err := write(n)
				// Seen from another process, as soon as it is acknowledged.
				kept, readErr := other.Conn(t.Context()).NewSelect().Table("notes").Where("n = ?", n).Exists(t.Context())
				if want := n%8 > 3; readErr != nil || kept != want || (err == nil) != want {
					t.Errorf("write %d: kept %t, with the errors %v and %v", n, kept, err, readErr)
				}
			})
		}
		writers.Wait()
	})
}

func TestWhenSQLiteRollsABatchBackNoMemberIsAcknowledgedWithoutItsWrite(t *testing.T) {
	d := dbtest.Open(t, dbtest.Empty(t, db.SQLite))
	if _, err := d.Writer().ExecContext(t.Context(), "CREATE TABLE notes (n INTEGER NOT NULL ON CONFLICT ROLLBACK)"); err != nil {
		t.Fatal(err)
	}
	var writers sync.WaitGroup
	for n := range 200 {
		writers.Go(func() {
			err := d.InInstance(t.Context(), func(ctx context.Context) error {
				_, err := d.Conn(ctx).ExecContext(ctx, "INSERT INTO notes VALUES (CASE WHEN ?0 % 50 > 0 THEN ?0 END)", n)
				return err
			})
			if kept, readErr := d.Conn(t.Context()).NewSelect().Table("notes").Where("n = ?", n).Exists(t.Context()); readErr != nil || kept != (err == nil) {
				t.Errorf("write %d: kept %t, with the errors %v and %v", n, kept, err, readErr)
			}
		})
	}
	writers.Wait()
	if err := d.InInstance(t.Context(), func(context.Context) error { return nil }); err != nil {
		t.Errorf("afterwards: %v", err)
	}
}
