package db

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"text/template"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Each file is a template of SQL for both dialects. Its place in name order is its number.
//
//go:embed migrations/*.sql
var migrations embed.FS

func migrationFiles() []string {
	files, _ := fs.Glob(migrations, "migrations/*.sql") // the pattern is good
	return files
}

// KnownVersion is the number of this binary's last migration.
func KnownVersion() int { return len(migrationFiles()) }

// migrate applies what is missing in one transaction. Processes that start
// together take turns, and the later ones find nothing to do.
func (d *DB) migrate(ctx context.Context) error {
	files := migrationFiles()
	// An up-to-date database opens without waiting for another process's write.
	if applied, err := d.appliedMigrations(ctx); err == nil && applied == len(files) {
		return nil
	}
	for {
		// Another node's migration may take longer than a lock is waited for.
		if err := d.applyMissing(ctx, files); d.Dialect == SQLite || !contracts.Busy.Matches(err) {
			return err
		}
	}
}

func (d *DB) applyMissing(ctx context.Context, files []string) error {
	return d.InInstance(ctx, func(ctx context.Context) error {
		const create = "CREATE TABLE IF NOT EXISTS _pilcrow_migrations (number INTEGER PRIMARY KEY, name TEXT NOT NULL, applied_at TEXT NOT NULL)"
		if _, err := d.Conn(ctx).ExecContext(ctx, create); err != nil {
			return err
		}
		applied, err := d.appliedMigrations(ctx)
		if err != nil {
			return err
		}
		if applied > len(files) {
			return fmt.Errorf("it is at version %d, but this binary knows only version %d; run a newer Pilcrow", applied, len(files))
		}
		for i := applied; i < len(files); i++ {
			if err := d.apply(ctx, i+1, files[i]); err != nil {
				return fmt.Errorf("%s: %w", path.Base(files[i]), err)
			}
		}
		return d.DescribeIndexes(ctx)
	})
}

func (d *DB) appliedMigrations(ctx context.Context) (count int, err error) {
	err = d.Conn(ctx).QueryRowContext(ctx, "SELECT COALESCE(MAX(number), 0) FROM _pilcrow_migrations").Scan(&count)
	return count, err
}

func (d *DB) apply(ctx context.Context, number int, file string) error {
	now := contracts.TimeOf(time.Now())
	column := func(storage contracts.Storage) func() string {
		return func() string { return d.Dialect.Column(storage) }
	}
	script, err := template.New(path.Base(file)).Funcs(template.FuncMap{
		"text": column(contracts.StoreText), "integer": column(contracts.StoreInteger), "number": column(contracts.StoreNumber),
		"boolean": column(contracts.StoreBoolean), "time": column(contracts.StoreTime), "json": column(contracts.StoreJSON),
		"strict": d.Dialect.Strict, "pick": d.Dialect.Pick, "newID": contracts.NewID, "now": now.String, "fields": strings.Fields, "owned": d.Dialect.owned,
	}).ParseFS(migrations, file)
	if err != nil {
		return err
	}
	var statements strings.Builder
	if err := script.Execute(&statements, nil); err != nil {
		return err
	}
	if _, err := d.Conn(ctx).ExecContext(ctx, statements.String()); err != nil {
		return err
	}
	_, err = d.Conn(ctx).ExecContext(ctx, "INSERT INTO _pilcrow_migrations VALUES (?, ?, ?)", number, path.Base(file), now)
	return err
}
