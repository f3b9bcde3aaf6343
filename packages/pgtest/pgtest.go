// Package pgtest gives each test an empty PostgreSQL database. It uses the server
// at PILCROW_TEST_DB, or else starts a throwaway cluster from the installed binaries.
package pgtest

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"testing"
)

const serverVariable = "PILCROW_TEST_DB"

// The tests of one process share a server, and have nothing to pass it through.
var process struct {
	once   sync.Once
	server *server
	err    error
}

// Main runs the tests, stops the cluster and exits. Call it from TestMain.
func Main(m *testing.M) {
	code := m.Run()
	if process.server != nil {
		if err := process.server.close(); err != nil {
			fmt.Fprintln(os.Stderr, "pgtest:", err)
			code = max(code, 1)
		}
	}
	os.Exit(code)
}

// URL returns the address of a new database, which is dropped when the test ends.
// It skips the test if there is no PostgreSQL.
func URL(tb testing.TB) string {
	tb.Helper()
	process.once.Do(func() { process.server, process.err = openServer(os.Getenv(serverVariable)) })
	if errors.Is(process.err, errNotInstalled) {
		tb.Skipf("%v: install it (apt-get install postgresql, brew install postgresql), or set %s to a postgres:// URL",
			process.err, serverVariable)
	}
	if process.err != nil {
		tb.Fatalf("pgtest: %v", process.err)
	}
	name, err := process.server.create()
	if err != nil {
		tb.Fatalf("pgtest: create a database: %v", err)
	}
	tb.Cleanup(func() {
		if err := process.server.drop(name); err != nil {
			tb.Errorf("pgtest: drop %s: %v", name, err)
		}
	})
	return process.server.urlOf(name)
}
