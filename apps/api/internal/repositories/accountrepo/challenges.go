package accountrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Challenges holds the secrets that work once.
type Challenges struct{ *db.DB }

func (r Challenges) table() db.Table[contracts.Challenge] {
	return db.Table[contracts.Challenge]{DB: r.DB, Name: "_pilcrow_challenges"}
}

// Save stores a challenge, new or changed.
func (r Challenges) Save(ctx context.Context, challenge contracts.Challenge) error {
	return r.table().Save(ctx, "secret_hash", challenge)
}

// Find returns a challenge, expired or not.
func (r Challenges) Find(ctx context.Context, secretHash string) (contracts.Challenge, bool, error) {
	return r.table().One(ctx, "secret_hash = ?", secretHash)
}

// InMail returns the challenge that a message carries.
func (r Challenges) InMail(ctx context.Context, mailID string) (contracts.Challenge, bool, error) {
	return r.table().One(ctx, "mail_id = ?", mailID)
}

// Delete removes a challenge.
func (r Challenges) Delete(ctx context.Context, secretHash string) error {
	_, err := r.table().Delete(ctx, "secret_hash = ?", secretHash)
	return err
}

// DeleteOf removes an account's challenges.
func (r Challenges) DeleteOf(ctx context.Context, accountID string) error {
	_, err := r.table().Delete(ctx, "account_id = ?", accountID)
	return err
}

// DeleteTo removes the challenges that were mailed to an address.
func (r Challenges) DeleteTo(ctx context.Context, email string) error {
	_, err := r.table().Delete(ctx, "email = ?", email)
	return err
}

// Sweep removes expired challenges, but for those whose mail has yet to leave.
func (r Challenges) Sweep(ctx context.Context, now contracts.Time) error {
	_, err := r.table().Delete(ctx, "expires_at < ? AND NOT EXISTS (SELECT 1 FROM _pilcrow_mail m WHERE m.id = mail_id AND m.status = ?)", now, contracts.MailQueued)
	return err
}
