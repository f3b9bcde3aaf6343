package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
)

const (
	usualConnections      = 20
	backgroundConnections = 2
	lockNotAvailable      = "55P03"
)

// Starting workers, or a compiler, takes longer than our queries do. A lock is waited for as long as on SQLite.
// The keepalives free the locks of a node whose machine has gone within half a minute, instead of two hours.
const sessionSettings = `SET max_parallel_workers_per_gather = 0; SET jit = off; SET lock_timeout = '30s';
	SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3`

func openPostgres(ctx context.Context, at Location) (*DB, error) {
	config, err := pgx.ParseConfig(at.URL)
	if err != nil {
		return nil, fmt.Errorf("read the PostgreSQL address: %w", err)
	}
	// bun writes values into the query text. So a statement cache would only miss,
	// and backslashes must mean themselves.
	config.DefaultQueryExecMode = pgx.QueryExecModeExec
	config.RuntimeParams["standard_conforming_strings"] = "on"
	config.RuntimeParams["client_encoding"] = "UTF8"
	config.RuntimeParams["timezone"] = "UTC"
	config.RuntimeParams["datestyle"] = "ISO"
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 10 * time.Second
	}

	connections := cmp.Or(at.Connections, usualConnections)
	pool := postgresPool(config, connections)

	var encoding string
	if err := pool.QueryRowContext(ctx, "SHOW server_encoding").Scan(&encoding); err != nil {
		return nil, errors.Join(fmt.Errorf("connect to PostgreSQL: %w", err), pool.Close())
	}
	if encoding != "UTF8" {
		return nil, errors.Join(fmt.Errorf("the database's encoding is %s; create it with ENCODING 'UTF8'", encoding), pool.Close())
	}
	// Reads leave a fifth of the pool to writes and jobs.
	return &DB{
		Dialect: Postgres, writer: pool, reader: pool, background: postgresPool(config, backgroundConnections), postgres: config,
		shares: fairshare.Pool{Size: connections * 4 / 5},
	}, nil
}

func postgresPool(config *pgx.ConnConfig, size int) *bun.DB {
	// pgx would close a connection whose client has hung up, and a new one must learn every table again.
	// So a short query may finish, and a long one is cancelled.
	config = config.Copy()
	config.BuildContextWatcherHandler = func(conn *pgconn.PgConn) ctxwatch.Handler {
		return &pgconn.CancelRequestContextWatcherHandler{Conn: conn, CancelRequestDelay: 200 * time.Millisecond, DeadlineDelay: 2 * time.Second}
	}
	pool := bun.NewDB(stdlib.OpenDB(*config, stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, sessionSettings, pgx.QueryExecModeSimpleProtocol)
		return err
	})), pgdialect.New())
	pool.SetMaxOpenConns(size)
	pool.SetMaxIdleConns(size)
	pool.SetConnMaxIdleTime(5 * time.Minute)
	return pool
}
