package faults

import (
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
)

// trap is a trigger that holds a transaction of the server's at an insert, so that a fault is sure to land inside it.
type trap struct {
	in *installation
	// holder has the lock for which PostgreSQL's trigger waits.
	holder *sql.DB
}

// spilled is more than SQLite keeps in memory, and more than its log ever is otherwise.
// So the log's size shows that the trigger is running, and that uncommitted pages are on disk.
const spilled = 96 << 20

func (in *installation) trap(table, condition string) *trap {
	in.Helper()
	t := &trap{in: in}
	if in.database == "" {
		in.exec("PRAGMA journal_mode = WAL")
		in.exec("CREATE TABLE trap_ballast (bytes BLOB)")
		in.exec("PRAGMA wal_checkpoint(TRUNCATE)")
		in.exec(fmt.Sprintf(`CREATE TRIGGER trap AFTER INSERT ON %s WHEN %s BEGIN
			INSERT INTO trap_ballast VALUES (zeroblob(%d));
			SELECT count(*) FROM (WITH RECURSIVE forever (n) AS (SELECT 1 UNION ALL SELECT n FROM forever) SELECT n FROM forever);
		END`, table, condition, spilled))
		return t
	}
	t.holder = in.connect()
	in.Cleanup(func() { _ = t.holder.Close() }) // it is closed already unless the test failed
	_, err := t.holder.Exec("SELECT pg_advisory_lock(1, 1)")
	must(in.T, err)
	in.exec("CREATE FUNCTION trap() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(1, 1); RETURN NEW; END'")
	in.exec(fmt.Sprintf("CREATE TRIGGER trap AFTER INSERT ON %s FOR EACH ROW WHEN (%s) EXECUTE FUNCTION trap()", table, condition))
	return t
}

func (t *trap) awaitSprung() {
	t.in.Helper()
	eventually(t.in.T, "the server is inside the transaction", func() (sprung bool) {
		if t.holder == nil {
			log, err := os.Stat(filepath.Join(t.in.data, "pilcrow.db-wal"))
			return err == nil && log.Size() > spilled*2/3
		}
		must(t.in.T, t.holder.QueryRow("SELECT EXISTS (SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid)))").Scan(&sprung))
		return sprung
	})
}

func (t *trap) remove() {
	t.in.Helper()
	if t.holder == nil {
		t.in.exec("DROP TRIGGER trap")
		t.in.exec("DROP TABLE trap_ballast")
		return
	}
	_ = t.holder.Close() // its server may be gone
	t.in.exec("DROP FUNCTION trap CASCADE")
}

func (t *trap) killInside() {
	t.in.Helper()
	t.awaitSprung()
	t.in.server.Kill()
	t.remove()
}
