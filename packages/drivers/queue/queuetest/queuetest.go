// Package queuetest checks a queue driver against the port's contract, on SQLite and PostgreSQL.
package queuetest

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

// Main runs the tests, stops their PostgreSQL server and exits. Call it from TestMain.
func Main(m *testing.M) { pgtest.Main(m) }

// Run checks driver, each case on a new database.
func Run(t *testing.T, driver queue.Driver) {
	cases := []struct {
		name string
		run  func(*fixture)
	}{
		{"runs a job only if its transaction commits", commitAndRollback},
		{"hands over an equal payload", equalPayload},
		{"refuses a malformed job", malformedJobs},
		{"enqueues for another process without Start", enqueueWithoutStart},
		{"keeps a job until its kind has a handler", unknownKind},
		{"does not run a delayed job early", delayedJob},
		{"follows the given clock", givenClock},
		{"keeps a delayed job over a restart", restart},
		{"retries an error", retryError},
		{"retries a panic", retryPanic},
		{"gives up on a permanent error", permanentError},
		{"gives up after MaxAttempts", maxAttempts},
		{"logs a failure and nothing routine", logging},
		{"outlives the context of Start", startContext},
		{"lets a running job finish on Close", closeWaits},
		{"runs a job again that Close cancelled", closeCancels},
		{"runs a job again whose process died", abandonedJob},
		{"opens a new database from several processes", concurrentOpen},
		{"runs each job once between two queues", concurrentQueues},
	}
	for _, dialect := range []queue.Dialect{queue.SQLite, queue.Postgres} {
		for _, c := range cases {
			t.Run(string(dialect)+"/"+c.name, func(t *testing.T) {
				t.Parallel()
				c.run(newFixture(t, driver, dialect))
			})
		}
	}
}
