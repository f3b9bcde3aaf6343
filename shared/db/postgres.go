package db

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
)

const postgresConnections = 20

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

	// Starting workers, or a compiler, takes longer than our queries do.
	forShortQueries := stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, "SET max_parallel_workers_per_gather = 0; SET jit = off", pgx.QueryExecModeSimpleProtocol)
		return err
	})

	pool := bun.NewDB(stdlib.OpenDB(*config, forShortQueries), pgdialect.New())
	pool.SetMaxOpenConns(postgresConnections)
	pool.SetMaxIdleConns(postgresConnections)
	pool.SetConnMaxIdleTime(5 * time.Minute)

	var encoding string
	if err := pool.QueryRowContext(ctx, "SHOW server_encoding").Scan(&encoding); err != nil {
		return nil, errors.Join(fmt.Errorf("connect to PostgreSQL: %w", err), pool.Close())
	}
	if encoding != "UTF8" {
		return nil, errors.Join(fmt.Errorf("the database's encoding is %s; create it with ENCODING 'UTF8'", encoding), pool.Close())
	}
	return &DB{Dialect: Postgres, writer: pool, reader: pool, postgres: config}, nil
}
