package db_test

import (
	"database/sql"
	"errors"
	"fmt"
	"testing"

	"github.com/pilcrow-cms/pilcrow/shared/db"
	"github.com/pilcrow-cms/pilcrow/shared/db/dbtest"
)

func TestPreparedStatementsOutlastAFloodOfOthersAndMakeRoomForABusyOne(t *testing.T) {
	at := dbtest.Empty(t, db.Postgres)
	at.Connections = 1
	d, err := db.Connect(t.Context(), at)
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	read := func(kind string, n int) {
		var got int
		err := d.Prepared(t.Context(), fmt.Sprintf("SELECT %d AS %s", n, kind), nil, func(rows *sql.Rows) error {
			rows.Next()
			return errors.Join(rows.Scan(&got), rows.Close())
		})
		if err != nil || got != n {
			t.Fatalf("read %d for %d: %v", got, n, err)
		}
	}
	kept := func(kind string) (count int) {
		if err := d.Conn(t.Context()).NewRaw("SELECT COUNT(*) FROM pg_prepared_statements WHERE statement LIKE ?", "% AS "+kind).Scan(t.Context(), &count); err != nil {
			t.Fatal(err)
		}
		return count
	}
	for _, kind := range []string{"early", "flood"} {
		for n := range 1000 {
			read(kind, n)
		}
	}
	if early, flood := kept("early"), kept("flood"); early < 990 || early+flood != 1000 {
		t.Errorf("%d early statements are kept, and %d of the flood", early, flood)
	}
	for range 100 {
		read("busy", 1)
	}
	if kept("busy") != 1 {
		t.Error("the busy statement was not prepared")
	}
}
