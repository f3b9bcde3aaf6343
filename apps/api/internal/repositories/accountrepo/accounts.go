// Package accountrepo stores accounts, their memberships and their API tokens.
package accountrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Accounts holds the instance's accounts and each site's memberships.
type Accounts struct{ *db.DB }

const accountColumns = "a.id, a.email, a.name, a.is_owner, a.created_at"

// ByEmail finds an account by its normalised address.
func (r Accounts) ByEmail(ctx context.Context, email string) (account contracts.Account, found bool, err error) {
	query := r.Conn(ctx).NewRaw("SELECT "+accountColumns+" FROM _pilcrow_accounts a WHERE a.email = ?", email)
	found, err = db.Found(query.Scan(ctx, &account))
	return account, found, err
}

// Save stores an account, new or changed.
func (r Accounts) Save(ctx context.Context, account contracts.Account) error {
	_, err := r.Conn(ctx).ExecContext(ctx, `
		INSERT INTO _pilcrow_accounts (id, email, name, is_owner, created_at) VALUES (?, ?, ?, ?, ?)
		ON CONFLICT (id) DO UPDATE SET email = excluded.email, name = excluded.name, is_owner = excluded.is_owner`,
		account.ID, account.Email, account.Name, account.IsOwner, account.CreatedAt)
	return err
}

// Member finds an account among a site's members.
func (r Accounts) Member(ctx context.Context, siteID, accountID string) (member contracts.Member, found bool, err error) {
	found, err = db.Found(r.Conn(ctx).NewRaw(`
		SELECT `+accountColumns+`, m.role, m.site_id
		FROM _pilcrow_memberships m JOIN _pilcrow_accounts a ON a.id = m.account_id
		WHERE m.site_id = ? AND m.account_id = ?`, siteID, accountID).Scan(ctx, &member))
	return member, found, err
}

// AddMember joins an account to a site.
func (r Accounts) AddMember(ctx context.Context, siteID, accountID string, role contracts.Role, at contracts.Time) error {
	const insert = "INSERT INTO _pilcrow_memberships (site_id, account_id, role, created_at) VALUES (?, ?, ?, ?)"
	_, err := r.Conn(ctx).ExecContext(ctx, insert, siteID, accountID, int(role), at)
	return err
}
