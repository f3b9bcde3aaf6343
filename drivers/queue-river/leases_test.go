package queueriver

import (
	"database/sql"
	"log/slog"
	"path/filepath"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestOnlyAJobThatNobodyRenewsIsTakenBack(t *testing.T) {
	for dialect, connect := range map[queue.Dialect]func(*testing.T) (*sql.DB, error){
		queue.SQLite:   func(t *testing.T) (*sql.DB, error) { return sql.Open("sqlite", filepath.Join(t.TempDir(), "queue.db")) },
		queue.Postgres: func(t *testing.T) (*sql.DB, error) { return sql.Open("pgx", pgtest.URL(t)) },
	} {
		t.Run(string(dialect), func(t *testing.T) {
			must := func(err error) {
				t.Helper()
				if err != nil {
					t.Fatal(err)
				}
			}
			database, err := connect(t)
			must(err)
			defer database.Close()
			now := time.Now()
			options := queue.Options{Dialect: dialect, DB: database, Logger: slog.New(slog.DiscardHandler), Now: func() time.Time { return now }}
			_, err = open(t.Context(), options)
			must(err)
			const alive, dead, deadAtItsLast, deadAgain = 1, 2, 3, 4
			_, err = database.Exec(`INSERT INTO river_job (id, attempt, max_attempts, kind, args, state, attempted_at)
				SELECT column1, column2, 2, 'test', '{}', 'running', CURRENT_TIMESTAMP FROM (VALUES (1, 1), (2, 1), (3, 2), (4, 3)) AS jobs`)
			must(err)
			expect := func(id int, want string) {
				t.Helper()
				var state string
				if must(database.QueryRow("SELECT state FROM river_job WHERE id = $1", id).Scan(&state)); state != want {
					t.Errorf("job %d is %s, want %s", id, state, want)
				}
			}

			worker, watcher := &leases{options: options}, &leases{options: options}
			defer worker.hold(alive)()
			var missed map[stamp]int
			for range missedBeats + 1 {
				expect(dead, "running")
				now = now.Add(beat)
				_, err = worker.look(t.Context(), nil)
				must(err)
				missed, err = watcher.look(t.Context(), missed)
				must(err)
			}
			expect(alive, "running")
			expect(dead, "available")
			expect(deadAtItsLast, "available")
			expect(deadAgain, "running")
		})
	}
}
