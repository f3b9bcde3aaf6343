// Package accountrepo stores accounts, their memberships, their credentials and their sessions.
package accountrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Accounts holds the instance's accounts and each site's memberships.
type Accounts struct{ *db.DB }

func (r Accounts) accounts() db.Table[contracts.Account] {
	return db.Table[contracts.Account]{DB: r.DB, Name: "_pilcrow_accounts"}
}

// ByEmail finds an account by its normalised address.
func (r Accounts) ByEmail(ctx context.Context, email string) (contracts.Account, bool, error) {
	return r.accounts().One(ctx, "email = ?", email)
}

// ByID finds an account.
func (r Accounts) ByID(ctx context.Context, id string) (contracts.Account, bool, error) {
	return r.accounts().One(ctx, "id = ?", id)
}

// HasOwner reports whether anybody owns the instance.
func (r Accounts) HasOwner(ctx context.Context) (bool, error) {
	_, found, err := r.accounts().One(ctx, "is_owner")
	return found, err
}

// Save stores an account, new or changed.
func (r Accounts) Save(ctx context.Context, account contracts.Account) error {
	return r.accounts().Save(ctx, "id", account)
}
