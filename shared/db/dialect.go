package db

import (
	"fmt"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Dialect is the kind of database. Released migrations are written in terms of
// its methods, so what those return never changes.
type Dialect string

// The dialects.
const (
	SQLite   Dialect = "sqlite"
	Postgres Dialect = "postgres"
)

// Pick returns the spelling for this dialect.
func (d Dialect) Pick(sqlite, postgres string) string {
	if d == Postgres {
		return postgres
	}
	return sqlite
}

// Column is the SQL type for a kind of storage.
func (d Dialect) Column(storage contracts.Storage) string {
	switch storage {
	case contracts.StoreNumber:
		return d.Pick("REAL", "DOUBLE PRECISION")
	case contracts.StoreInteger:
		return d.Pick("INTEGER", "BIGINT")
	case contracts.StoreBoolean:
		return d.Pick("INTEGER", "BOOLEAN")
	case contracts.StoreTime:
		return d.Pick("TEXT", "TIMESTAMPTZ")
	case contracts.StoreDate:
		return d.Pick("TEXT", "DATE")
	case contracts.StoreJSON:
		// Not jsonb, which reorders keys and respells numbers.
		return "TEXT"
	default:
		// Byte order, as SQLite has it, whatever the server's locale.
		return d.Pick("TEXT", `TEXT COLLATE "C"`)
	}
}

// Strict ends a CREATE TABLE, so that SQLite too refuses a value of the wrong type.
func (d Dialect) Strict() string { return d.Pick("STRICT", "") }

// owned is the columns of a contracts.Owned.
func (d Dialect) owned() string {
	return fmt.Sprintf("id %[1]s NOT NULL PRIMARY KEY, site_id %[1]s NOT NULL REFERENCES _pilcrow_sites (id) ON DELETE CASCADE, created_at %[2]s NOT NULL, updated_at %[2]s NOT NULL",
		d.Column(contracts.StoreText), d.Column(contracts.StoreTime))
}
