package accountrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Sessions holds sign-ins. They belong to their account, whichever site they are in.
type Sessions struct{ *db.DB }

type sessionRow struct {
	contracts.Session
	SecretHash string
}

const sessionsTable = "_pilcrow_sessions"

func (r Sessions) table() db.Table[contracts.Session] {
	return db.Table[contracts.Session]{DB: r.DB, Name: sessionsTable}
}

// Insert stores a new session.
func (r Sessions) Insert(ctx context.Context, session contracts.Session, secretHash string) error {
	return db.Table[sessionRow]{DB: r.DB, Name: sessionsTable}.Save(ctx, "id", sessionRow{session, secretHash})
}

// ByHash finds a session by its secret.
func (r Sessions) ByHash(ctx context.Context, secretHash string) (contracts.Session, bool, error) {
	return r.table().One(ctx, "secret_hash = ?", secretHash)
}

// ByID finds a session.
func (r Sessions) ByID(ctx context.Context, id string) (contracts.Session, bool, error) {
	return r.table().One(ctx, "id = ?", id)
}

// Of returns an account's sessions that are still good at now, newest first.
func (r Sessions) Of(ctx context.Context, accountID string, now contracts.Time) ([]contracts.Session, error) {
	return r.table().All(ctx, "id DESC", "account_id = ? AND expires_at > ?", accountID, now)
}

// Move changes a session's active site.
func (r Sessions) Move(ctx context.Context, id, siteID string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_sessions SET site_id = ? WHERE id = ?", siteID, id)
	return err
}

// MarkUsed records when a session was last used.
func (r Sessions) MarkUsed(ctx context.Context, id string, at contracts.Time) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_sessions SET last_used_at = ? WHERE id = ?", at, id)
	return err
}

// Delete ends one of an account's sessions.
func (r Sessions) Delete(ctx context.Context, accountID, id string) (bool, error) {
	return r.table().Delete(ctx, "account_id = ? AND id = ?", accountID, id)
}

// DeleteOthers ends an account's sessions but one, or all of them when keepID is empty.
// A device that is approved and has yet to fetch its tokens counts as one.
func (r Sessions) DeleteOthers(ctx context.Context, accountID, keepID string) (bool, error) {
	approved, err := Devices(r).table().Delete(ctx, "account_id = ?", accountID)
	if err != nil {
		return false, err
	}
	open, err := r.table().Delete(ctx, "account_id = ? AND id <> ?", accountID, keepID)
	return approved || open, err
}

// DeleteInSite ends an account's sessions that are active in a site.
func (r Sessions) DeleteInSite(ctx context.Context, siteID, accountID string) error {
	_, err := r.table().Delete(ctx, "site_id = ? AND account_id = ?", siteID, accountID)
	return err
}

// Sweep removes expired sessions.
func (r Sessions) Sweep(ctx context.Context, now contracts.Time) error {
	_, err := r.table().Delete(ctx, "expires_at < ?", now)
	return err
}
