package auth

import (
	"cmp"
	"context"
	"unicode/utf8"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// MinPasswordLength is in characters.
	MinPasswordLength = 8
	maxPasswordLength = 1000
)

// Login is a sign-in by password.
type Login struct {
	Email    string `json:"email"`
	Password string `json:"password"`
	Redirect string `json:"redirect,omitempty" doc:"A local path, which comes back with the session."`
}

// PasswordChange is a member's own change of password.
type PasswordChange struct {
	CurrentPassword string `json:"currentPassword,omitempty" doc:"Needed when there is one."`
	Password        string `json:"password"`
}

func errWrongPassword() error {
	return contracts.InvalidCredentials.Errorf("That address and password do not match.")
}

// Login signs in by password. It answers alike, and as slowly, whether or not the address has an account.
func (s *Service) Login(ctx context.Context, visit Visit, input Login) (SignedIn, error) {
	var issues contracts.Issues
	email := accounts.ParseEmail(input.Email, &issues)
	issues.CheckText("password", input.Password, maxPasswordLength)
	if checkRedirect(input.Redirect, &issues); len(issues) > 0 {
		return SignedIn{}, issues.Err()
	}
	account, _, err := s.People.ByEmail(ctx, email)
	if err != nil {
		return SignedIn{}, err
	}
	checked, right, err := s.checkPassword(ctx, email, account.ID, input.Password)
	if !right {
		return SignedIn{}, cmp.Or(err, errWrongPassword())
	}
	return s.signIn(ctx, visit, func(ctx context.Context) (proof, error) {
		// It may have been reset while it was being checked.
		if latest, err := s.Credentials.Of(ctx, account.ID); err != nil || latest.PasswordHash != checked {
			return proof{}, cmp.Or(err, errWrongPassword())
		}
		return proof{accountID: account.ID, method: "password", redirect: input.Redirect}, nil
	})
}

// checkPassword counts a guess at an address, and returns the hash that it was checked against.
func (s *Service) checkPassword(ctx context.Context, email, accountID, password string) (hash string, right bool, err error) {
	if _, err := s.Limits.Take(limits.Guesses, email); err != nil {
		return "", false, err
	}
	credentials, err := s.Credentials.Of(ctx, accountID)
	if err == nil {
		right, err = s.Passwords.Matches(ctx, password, credentials.PasswordHash)
	}
	if right {
		s.Limits.Forget(limits.Guesses, email)
	}
	return credentials.PasswordHash, right, err
}

// ChangePassword sets the actor's password, and ends their other sessions.
func (s *Service) ChangePassword(ctx context.Context, who contracts.Actor, input PasswordChange) error {
	if err := s.Require(who, contracts.AccountManage); err != nil {
		return err
	}
	account, _, accountErr := s.People.ByID(ctx, who.AccountID)
	credentials, err := s.Credentials.Of(ctx, who.AccountID)
	if err := cmp.Or(accountErr, err); err != nil {
		return err
	}
	if credentials.PasswordHash == "" {
		err = s.requireRecentSignIn(who)
	} else if _, right, failure := s.checkPassword(ctx, account.Email, account.ID, input.CurrentPassword); !right {
		err = cmp.Or(failure, contracts.Invalid("currentPassword", "is not your password"))
	}
	if err != nil {
		return err
	}
	return s.hashAndSet(ctx, who, contracts.AccountManage, who.AccountID, input.Password)
}

// SetPassword sets anybody's password, for instance owners.
func (s *Service) SetPassword(ctx context.Context, who contracts.Actor, accountID, password string) error {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return err
	}
	return s.hashAndSet(ctx, who, contracts.InstanceManage, accountID, password)
}

func (s *Service) hashAndSet(ctx context.Context, who contracts.Actor, permission contracts.Permission, accountID, password string) error {
	hash, err := s.hashNew(ctx, password)
	if err != nil {
		return err
	}
	// A reset that got in first has ended the actor's session, which refuses this.
	return s.WriteInstance(ctx, who, permission, func(ctx context.Context) error { return s.setPassword(ctx, who, accountID, hash) })
}

// CheckNewPassword refuses a password that is too short or too long.
func CheckNewPassword(password string) error {
	var issues contracts.Issues
	if issues.CheckText("password", password, maxPasswordLength); utf8.RuneCountInString(password) < MinPasswordLength {
		issues.Add("password", contracts.IssueTooSmall, "must be at least %d characters long", MinPasswordLength)
	}
	return issues.Err()
}

func (s *Service) hashNew(ctx context.Context, password string) (string, error) {
	if err := CheckNewPassword(password); err != nil {
		return "", err
	}
	return s.Passwords.Hash(ctx, password)
}

func (s *Service) setPassword(ctx context.Context, who contracts.Actor, accountID, hash string) error {
	return s.amend(ctx, who, accountID, contracts.AccountPasswordChanged, func(c *contracts.Credentials) error {
		c.PasswordHash = hash
		return nil
	})
}
