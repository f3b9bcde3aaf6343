// Package auth is every way of proving who one is, and the credentials behind them.
//
// Only a link that reached the mailbox, or an instance owner, sets an account's
// credentials from outside. The libraries that do the cryptography sit behind the
// interfaces here, and none of their types passes through.
package auth

import (
	"context"
	"encoding/json"
	"log/slog"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/invitations"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Credentials holds what accounts prove themselves with.
type Credentials interface {
	Of(ctx context.Context, accountID string) (contracts.Credentials, error)
	Save(ctx context.Context, credentials contracts.Credentials) error
	Clear(ctx context.Context, accountID string) error
	Passkeys(ctx context.Context, accountID string) ([]contracts.Passkey, error)
	Passkey(ctx context.Context, credentialID string) (contracts.Passkey, bool, error)
	SavePasskey(ctx context.Context, passkey contracts.Passkey) error
	DeletePasskey(ctx context.Context, accountID, id string) (bool, error)
	AccountOf(ctx context.Context, identity contracts.Identity) (string, bool, error)
	IsLinked(ctx context.Context, accountID, issuer string) (bool, error)
	Link(ctx context.Context, accountID string, identity contracts.Identity) error
}

// Challenges holds the secrets that work once.
type Challenges interface {
	Save(ctx context.Context, challenge contracts.Challenge) error
	Find(ctx context.Context, secretHash string) (contracts.Challenge, bool, error)
	InMail(ctx context.Context, mailID string) (contracts.Challenge, bool, error)
	Delete(ctx context.Context, secretHash string) error
	DeleteOf(ctx context.Context, accountID string) error
	DeleteTo(ctx context.Context, email string) error
	Sweep(ctx context.Context, now contracts.Time) error
}

// Passwords hashes passwords. It is slow on purpose, so it is never called in a transaction.
type Passwords interface {
	Hash(ctx context.Context, password string) (string, error)
	// Matches takes as long for an empty hash as for a wrong password.
	Matches(ctx context.Context, password, hash string) (bool, error)
}

// Authenticator makes and checks the codes of authenticator apps.
type Authenticator interface {
	NewSecret(email string) (secret, address string, err error)
	Step(secret, code string, now time.Time) (step int64, ok bool)
}

// Passkeys runs WebAuthn ceremonies. An error from an answer means that it is not to be believed.
type Passkeys interface {
	BeginRegistration(account contracts.Account, existing []contracts.Passkey) (contracts.Ceremony, error)
	FinishRegistration(account contracts.Account, state string, answer json.RawMessage) (contracts.Passkey, error)
	BeginSignIn() (contracts.Ceremony, error)
	CredentialID(answer json.RawMessage) (string, error)
	FinishSignIn(passkey contracts.Passkey, state string, answer json.RawMessage) (record string, err error)
}

// Provider is an OpenID Connect provider.
type Provider interface {
	SignInURL(ctx context.Context, state, nonce, verifier string) (string, error)
	Identify(ctx context.Context, code, nonce, verifier string) (contracts.Identity, error)
}

// Service signs people in.
type Service struct {
	contracts.Kernel
	People      accounts.Store
	Credentials Credentials
	Challenges  Challenges
	Sites       mail.Sites

	Accounts    *accounts.Service
	Sessions    *sessions.Service
	Invitations *invitations.Service
	Mail        *mail.Service
	Limits      *limits.Service
	Jobs        contracts.Jobs

	Passwords     Passwords
	Authenticator Authenticator
	// Passkeys and Provider are nil where they are not on offer.
	Passkeys Passkeys
	Provider Provider

	Box       *secrets.Box
	Logger    *slog.Logger
	PublicURL string
}

// emit records a change to an account. It belongs to the instance, so no site's log shows it.
func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, accountID string, details contracts.Details) error {
	return s.Emit(ctx, contracts.Change{Action: action, By: who.In(""), TargetID: accountID, Details: details})
}

// themselves is somebody who is proving who they are, and has no session yet.
func themselves(accountID string) contracts.Actor {
	return contracts.Actor{AccountID: accountID, Via: contracts.ViaSession}
}
