package outage_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"os"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/pilcrow-cms/pilcrow/packages/outage"
)

func TestOnlyWhatWillPassIsAnOutage(t *testing.T) {
	tiny, err := sql.Open("sqlite", "file::memory:?_pragma=max_page_count(3)")
	if err != nil {
		t.Fatal(err)
	}
	defer tiny.Close()
	_, full := tiny.Exec("CREATE TABLE t AS SELECT zeroblob(1000000)")
	_, typo := tiny.Exec("SELEKT")
	for err, want := range map[error]outage.Kind{
		full: outage.Full, &os.PathError{Err: syscall.ENOSPC}: outage.Full, &pgconn.PgError{Code: "53100"}: outage.Full,
		&net.OpError{Err: syscall.ECONNREFUSED}: outage.Unreachable, &pgconn.PgError{Code: "57P01"}: outage.Unreachable,
		context.DeadlineExceeded: outage.Slow, typo: outage.None, &pgconn.PgError{Code: "42601"}: outage.None, errors.New("a bug"): outage.None,
	} {
		if got := outage.Of(fmt.Errorf("wrapped: %w", err)); got != want {
			t.Errorf("%v is kind %d, want %d", err, got, want)
		}
	}
}
