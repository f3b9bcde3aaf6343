package contentrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Locks holds who has which entry open.
type Locks struct{ *db.DB }

// Held returns an entry's lock, or nil when there is none that is still good at now.
func (r Locks) Held(ctx context.Context, c contracts.Collection, entryID string, now contracts.Time) (*contracts.Lock, error) {
	var lock contracts.Lock
	found, err := db.Found(r.Conn(ctx).NewRaw(`
		SELECT account_id, a.name, acquired_at, expires_at
		FROM _pilcrow_locks JOIN _pilcrow_accounts a ON a.id = account_id
		WHERE `+ofEntry+` AND expires_at > ?3`, c.SiteID, c.ID, entryID, now).Scan(ctx, &lock))
	if !found {
		return nil, err
	}
	return &lock, nil
}

// Save gives an entry this lock, whatever it had.
func (r Locks) Save(ctx context.Context, c contracts.Collection, entryID string, lock contracts.Lock) error {
	_, err := r.Conn(ctx).ExecContext(ctx, `
		INSERT INTO _pilcrow_locks (site_id, collection_id, entry_id, account_id, acquired_at, expires_at) VALUES (?, ?, ?, ?, ?, ?)
		ON CONFLICT (site_id, collection_id, entry_id) DO UPDATE
		SET account_id = excluded.account_id, acquired_at = excluded.acquired_at, expires_at = excluded.expires_at`,
		c.SiteID, c.ID, entryID, lock.AccountID, lock.AcquiredAt, lock.ExpiresAt)
	return err
}

// Delete removes an entry's lock, if it has one.
func (r Locks) Delete(ctx context.Context, c contracts.Collection, entryID string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM _pilcrow_locks WHERE "+ofEntry, c.SiteID, c.ID, entryID)
	return err
}
