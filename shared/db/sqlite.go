package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/sqlitedialect"
	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"

	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
	"github.com/pilcrow-cms/pilcrow/packages/sqlreuse"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func openSQLite(ctx context.Context, at Location) (*DB, error) {
	path, err := filepath.Abs(at.Path)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, fmt.Errorf("create the data directory: %w", err)
	}
	// An immediate transaction takes the write lock at BEGIN, where waiting for it is safe.
	// A new database gets pages that hold a usual post whole: what overflows a page is read past the cache.
	// A transaction may hold 2,048 changed pages, so a batch of an import writes each once.
	// The log is copied back at about 30 MB, so that a page which several batches change is copied once.
	writer := sqlitePool(path, true, 1, "_txlock=immediate&_pragma=page_size(8192)&_pragma=synchronous(FULL)&_pragma=cache_spill(2048)&_pragma=foreign_keys(1)"+
		"&_pragma=wal_autocheckpoint(3500)&_pragma=journal_size_limit(50331648)")
	if err := enableWAL(ctx, writer); err != nil {
		return nil, errors.Join(fmt.Errorf("open %s: %w", path, err), writer.Close())
	}
	// One site's share is half of these, so the others are opened only when several are busy.
	readers := 2 * max(4, runtime.GOMAXPROCS(0))
	reader := sqlitePool(path, false, readers, "_pragma=query_only(1)")
	return &DB{Dialect: SQLite, writer: writer, reader: reader, background: reader, shares: fairshare.Pool{Size: readers}}, nil
}

func sqlitePool(path string, writes bool, size int, options string) *bun.DB {
	file := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: "_pragma=busy_timeout(30000)&" + options,
	}
	pool := sql.OpenDB(sqlreuse.Connector{SQLite: &sqlite.Driver{}, DSN: file.String(), Kept: []string{string(contracts.Published)}, Uninterrupted: writes})
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	return bun.NewDB(pool, sqlitedialect.New())
}

// enableWAL retries by itself: when two processes create a database at once,
// SQLite fails one of them without consulting the busy timeout.
func enableWAL(ctx context.Context, writer *bun.DB) error {
	for attempt := 1; ; attempt++ {
		_, err := writer.ExecContext(ctx, "PRAGMA journal_mode = WAL")
		if !isBusy(err) || attempt == 100 {
			return err
		}
		time.Sleep(20 * time.Millisecond)
	}
}

func isBusy(err error) bool {
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		return failure.Code == lockNotAvailable
	}
	failure, ok := errors.AsType[*sqlite.Error](err)
	return ok && failure.Code()&0xff == sqlitelib.SQLITE_BUSY
}
