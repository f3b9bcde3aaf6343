package dumprepo

import (
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// PostgreSQL has room for 6,400 locks unless told otherwise, and a collection's table takes a dozen or more.
const tablesInOneTransaction = 200

// FitsOneTransaction reports whether so many tables can be dropped or made at once.
func (r Tables) FitsOneTransaction(tables int) bool {
	return r.Dialect == db.SQLite || tables <= tablesInOneTransaction
}

// Census counts the instance's collections, and reports whether anybody has used it.
func (r Tables) Census(ctx context.Context) (collections int, used bool, err error) {
	var others int
	err = r.Conn(ctx).QueryRowContext(ctx, `SELECT (SELECT COUNT(*) FROM _pilcrow_collections),
		(SELECT COUNT(*) FROM (SELECT 1 FROM _pilcrow_audit LIMIT 1) AS a) + (SELECT COUNT(*) FROM _pilcrow_accounts) + (SELECT COUNT(*) - 1 FROM _pilcrow_sites)`).Scan(&collections, &others)
	return collections, collections+others != 0, err
}

// Wipe empties the system tables, and returns how far each site's change log had come. Collections' tables must be gone.
func (r Tables) Wipe(ctx context.Context) (heads map[string]int, err error) {
	var rows []struct {
		SiteID string
		Head   int
	}
	err = r.Conn(ctx).NewRaw("SELECT site_id, MAX(number) AS head FROM _pilcrow_changes GROUP BY site_id").Scan(ctx, &rows)
	heads = map[string]int{}
	for _, row := range rows {
		heads[row.SiteID] = row.Head
	}
	// The others go with their sites.
	for _, table := range slices.Backward(append(r.OfInstance(), "challenges", "device_requests", "backup_attempt")) {
		if err == nil {
			_, err = r.Conn(ctx).ExecContext(ctx, "DELETE FROM "+prefix+table)
		}
	}
	return heads, err
}

// Settle follows the loading of the instance's tables. Their jobs are not in a backup, so what was waiting for one has failed.
// Each change log goes on from past where it was, so that a running server notices.
func (r Tables) Settle(ctx context.Context, heads map[string]int) (err error) {
	const reason = "It was waiting when the backup was made."
	exec := func(statement string, args ...any) {
		if err == nil {
			_, err = r.Conn(ctx).ExecContext(ctx, statement, args...)
		}
	}
	exec("UPDATE _pilcrow_mail SET status = ?, last_error = ?, message = '' WHERE status = ?", contracts.MailFailed, reason, contracts.MailQueued)
	exec("UPDATE _pilcrow_webhook_deliveries SET status = ?, error = ?, next_attempt_at = NULL WHERE status = ?", contracts.WebhookFailed, reason, contracts.WebhookPending)
	exec("UPDATE _pilcrow_imports SET object = '', holder = '', status = CASE WHEN status IN (?, ?) THEN ? ELSE status END",
		contracts.ImportIsRunning, contracts.ImportIsPreviewing, contracts.ImportIsStopped)
	if r.Dialect == db.Postgres {
		exec("SELECT setval(s, GREATEST(nextval(s), (SELECT MAX(number) FROM _pilcrow_sites))) FROM pg_get_serial_sequence('_pilcrow_sites', 'number') AS s")
	}
	for siteID, head := range heads {
		exec("INSERT INTO _pilcrow_changes SELECT id, ?, ?, '', '', '', '', '' FROM _pilcrow_sites WHERE id = ?", head+1, contracts.List[string]{contracts.SiteTag.Of(siteID)}, siteID)
	}
	return err
}

// Attempts holds the latest attempt at a backup.
type Attempts struct{ *db.DB }

type attemptRow struct {
	One int
	contracts.BackupAttempt
}

func (r Attempts) table() db.Table[attemptRow] {
	return db.Table[attemptRow]{DB: r.DB, Name: prefix + "backup_attempt"}
}

// Latest returns it, if there has been one.
func (r Attempts) Latest(ctx context.Context) (contracts.BackupAttempt, bool, error) {
	row, found, err := r.table().One(ctx, "one = 1")
	return row.BackupAttempt, found, err
}

// Save replaces it.
func (r Attempts) Save(ctx context.Context, attempt contracts.BackupAttempt) error {
	return r.table().Save(ctx, "one", attemptRow{1, attempt})
}
