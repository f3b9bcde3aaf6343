package accountrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Credentials holds passwords, second factors, passkeys and links to OpenID providers. They belong to no site.
type Credentials struct{ *db.DB }

type identityRow struct{ Issuer, Subject, AccountID string }

func (r Credentials) credentials() db.Table[contracts.Credentials] {
	return db.Table[contracts.Credentials]{DB: r.DB, Name: "_pilcrow_credentials"}
}

func (r Credentials) passkeys() db.Table[contracts.Passkey] {
	return db.Table[contracts.Passkey]{DB: r.DB, Name: "_pilcrow_passkeys"}
}

func (r Credentials) identities() db.Table[identityRow] {
	return db.Table[identityRow]{DB: r.DB, Name: "_pilcrow_identities"}
}

// Of returns an account's credentials, which may be empty.
func (r Credentials) Of(ctx context.Context, accountID string) (contracts.Credentials, error) {
	credentials, _, err := r.credentials().One(ctx, "account_id = ?", accountID)
	credentials.AccountID = accountID
	return credentials, err
}

// Save stores an account's credentials.
func (r Credentials) Save(ctx context.Context, credentials contracts.Credentials) error {
	return r.credentials().Save(ctx, "account_id", credentials)
}

// Passkeys returns an account's passkeys, oldest first.
func (r Credentials) Passkeys(ctx context.Context, accountID string) ([]contracts.Passkey, error) {
	return r.passkeys().All(ctx, "id", "account_id = ?", accountID)
}

// Passkey finds one by the id that its authenticator gave it.
func (r Credentials) Passkey(ctx context.Context, credentialID string) (contracts.Passkey, bool, error) {
	return r.passkeys().One(ctx, "credential_id = ?", credentialID)
}

// SavePasskey stores a passkey, new or changed.
func (r Credentials) SavePasskey(ctx context.Context, passkey contracts.Passkey) error {
	return r.passkeys().Save(ctx, "id", passkey)
}

// DeletePasskey removes one of an account's passkeys.
func (r Credentials) DeletePasskey(ctx context.Context, accountID, id string) (bool, error) {
	return r.passkeys().Delete(ctx, "account_id = ? AND id = ?", accountID, id)
}

// AccountOf returns the account that an identity is linked to.
func (r Credentials) AccountOf(ctx context.Context, identity contracts.Identity) (string, bool, error) {
	row, found, err := r.identities().One(ctx, "issuer = ? AND subject = ?", identity.Issuer, identity.Subject)
	return row.AccountID, found, err
}

// IsLinked reports whether an account has an identity at an issuer.
func (r Credentials) IsLinked(ctx context.Context, accountID, issuer string) (bool, error) {
	_, found, err := r.identities().One(ctx, "account_id = ? AND issuer = ?", accountID, issuer)
	return found, err
}

// Link ties an identity to an account.
func (r Credentials) Link(ctx context.Context, accountID string, identity contracts.Identity) error {
	return r.identities().Save(ctx, "issuer, subject", identityRow{identity.Issuer, identity.Subject, accountID})
}

// Clear removes every credential of an account.
func (r Credentials) Clear(ctx context.Context, accountID string) error {
	for _, remove := range []func(context.Context, string, ...any) (bool, error){r.credentials().Delete, r.passkeys().Delete, r.identities().Delete} {
		if _, err := remove(ctx, "account_id = ?", accountID); err != nil {
			return err
		}
	}
	return nil
}
