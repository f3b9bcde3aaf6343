// Package outage tells an error that will pass, such as a database that is restarting, from a bug.
package outage

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"strings"
	"syscall"

	"github.com/jackc/pgx/v5/pgconn"
	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"
)

// Kind is what is wrong.
type Kind int

// The kinds.
const (
	None Kind = iota
	// Unreachable is a server that cannot be reached, or is stopping or starting.
	Unreachable
	// Full is a disk without room.
	Full
	// Slow is work that ran out of time.
	Slow
)

// Of classifies an error of PostgreSQL, SQLite, the network or the file system.
func Of(err error) Kind {
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		return ofPostgres(failure.Code)
	}
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return ofSQLite(failure.Code())
	}
	_, network := errors.AsType[*net.OpError](err)
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	switch {
	case isAny(err, syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG):
		return Full
	case errors.Is(err, context.DeadlineExceeded):
		return Slow
	case network || connecting || isAny(err, driver.ErrBadConn, sql.ErrConnDone, pgconn.ErrConnClosed, io.ErrUnexpectedEOF):
		return Unreachable
	default:
		return None
	}
}

func ofPostgres(state string) Kind {
	const diskFull, cancelled, readOnly = "53100", "57014", "25006"
	const connection, resources, shutdown = "08", "53", "57P"
	switch {
	case state == diskFull:
		return Full
	case state == cancelled:
		return Slow
	// A primary that has just become a standby refuses writes.
	case state == readOnly, strings.HasPrefix(state, connection) && state != "08P01", strings.HasPrefix(state, resources), strings.HasPrefix(state, shutdown):
		return Unreachable
	default:
		return None
	}
}

func ofSQLite(code int) Kind {
	switch code {
	// A quota, or a limit on a file's size, shows as a write that failed.
	case sqlitelib.SQLITE_FULL, sqlitelib.SQLITE_IOERR_WRITE, sqlitelib.SQLITE_IOERR_SHMSIZE:
		return Full
	default:
		return None
	}
}

func isAny(err error, targets ...error) bool {
	for _, target := range targets {
		if errors.Is(err, target) {
			return true
		}
	}
	return false
}
