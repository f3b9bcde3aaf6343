package auth

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// recentSignIn is how long after signing in a session may add or remove credentials.
// Past it, somebody who finds a browser left open cannot make the account theirs.
const recentSignIn = 30 * time.Minute

// Security says which credentials an account has.
type Security struct {
	HasPassword       bool `json:"hasPassword"`
	TOTPEnabled       bool `json:"totpEnabled"`
	RecoveryCodesLeft int  `json:"recoveryCodesLeft"`
}

// Security returns the state of the actor's own credentials.
func (s *Service) Security(ctx context.Context, who contracts.Actor) (Security, error) {
	if err := s.Require(who, contracts.AccountManage); err != nil {
		return Security{}, err
	}
	credentials, err := s.Credentials.Of(ctx, who.AccountID)
	return Security{credentials.PasswordHash != "", credentials.TOTPEnabled, len(strings.Fields(credentials.RecoveryCodes))}, err
}

// Recover is for somebody who has lost their second factor, or whose account was
// taken. It removes every credential, session, token and link, and returns a link that sets a password.
func (s *Service) Recover(ctx context.Context, who contracts.Actor, email string) (link string, err error) {
	err = s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		account, found, err := s.People.ByEmail(ctx, accounts.NormalizeEmail(email))
		if !found {
			return cmp.Or[error](err, contracts.NotFound.Errorf("%s has no account.", email))
		}
		if err := s.clear(ctx, account); err != nil {
			return err
		}
		if err := s.emit(ctx, who, contracts.AccountRecovered, account.ID, nil); err != nil {
			return err
		}
		secret, err := s.issue(ctx, contracts.Challenge{Purpose: contracts.ForPasswordReset, Email: account.Email, AccountID: contracts.NullString(account.ID)})
		link = contracts.LinkTo(s.PublicURL, secret)
		return err
	})
	return link, err
}

func (s *Service) clear(ctx context.Context, account contracts.Account) error {
	if err := s.Credentials.Clear(ctx, account.ID); err != nil {
		return err
	}
	if err := s.Challenges.DeleteTo(ctx, account.Email); err != nil {
		return err
	}
	return s.Invitations.Store.DeleteOf(ctx, account)
}

func (s *Service) requireRecentSignIn(who contracts.Actor) error {
	if s.Now().After(who.SignedInAt.Add(recentSignIn)) {
		return contracts.RecentSignInRequired.Errorf("Sign in again to change how you sign in.")
	}
	return nil
}

// changeOwn runs a change to the actor's own credentials, in a transaction.
func (s *Service) changeOwn(ctx context.Context, who contracts.Actor, fn func(context.Context) error) error {
	return s.WriteInstance(ctx, who, contracts.AccountManage, func(ctx context.Context) error {
		if err := s.requireRecentSignIn(who); err != nil {
			return err
		}
		return fn(ctx)
	})
}

// amend changes an account's credentials in the transaction of ctx. An empty action records nothing.
func (s *Service) amend(ctx context.Context, who contracts.Actor, accountID string, action contracts.Action, change func(*contracts.Credentials) error) error {
	credentials, err := s.Credentials.Of(ctx, accountID)
	if err == nil {
		err = change(&credentials)
	}
	if err == nil {
		err = s.Credentials.Save(ctx, credentials)
	}
	if err != nil || action == "" {
		return err
	}
	return s.emit(ctx, who, action, accountID, nil)
}
