package auth

import (
	"cmp"
	"context"
	"encoding/json"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxPasskeys          = 50
	maxPasskeyNameLength = 100
)

// PasskeyOptions begins a ceremony.
type PasskeyOptions struct {
	Challenge string          `json:"challenge" doc:"Send it back with the credential."`
	Options   json.RawMessage `json:"options" doc:"For PublicKeyCredential.parseCreationOptionsFromJSON, or parseRequestOptionsFromJSON."`
}

// PasskeyAnswer finishes a ceremony.
type PasskeyAnswer struct {
	Challenge  string          `json:"challenge"`
	Credential json.RawMessage `json:"credential" doc:"The browser's credential.toJSON()."`
	Name       string          `json:"name,omitempty" doc:"For a new passkey."`
}

func (s *Service) checkPasskeysOffered() error {
	if s.Passkeys == nil {
		return contracts.NotConfigured.Errorf("Passkeys need PILCROW_URL to be https with a domain name, or localhost.")
	}
	return nil
}

func (s *Service) offer(ctx context.Context, purpose contracts.Purpose, accountID string, ceremony contracts.Ceremony) (PasskeyOptions, error) {
	secret, err := s.issue(ctx, contracts.Challenge{Purpose: purpose, AccountID: contracts.NullString(accountID), State: ceremony.State})
	return PasskeyOptions{secret, ceremony.Options}, err
}

// ListPasskeys returns the actor's own.
func (s *Service) ListPasskeys(ctx context.Context, who contracts.Actor) ([]contracts.Passkey, error) {
	if err := s.Require(who, contracts.AccountManage); err != nil {
		return nil, err
	}
	return s.Credentials.Passkeys(ctx, who.AccountID)
}

// BeginPasskey asks the actor's browser to make a passkey.
func (s *Service) BeginPasskey(ctx context.Context, who contracts.Actor) (options PasskeyOptions, err error) {
	err = s.changeOwn(ctx, who, func(ctx context.Context) error {
		account, _, accountErr := s.People.ByID(ctx, who.AccountID)
		existing, err := s.Credentials.Passkeys(ctx, who.AccountID)
		if err := cmp.Or(accountErr, err, s.checkPasskeysOffered()); err != nil {
			return err
		}
		if len(existing) >= maxPasskeys {
			return contracts.ValidationError.Errorf("An account can have at most %d passkeys.", maxPasskeys)
		}
		ceremony, err := s.Passkeys.BeginRegistration(account, existing)
		if err == nil {
			options, err = s.offer(ctx, contracts.ForNewPasskey, account.ID, ceremony)
		}
		return err
	})
	return options, err
}

// AddPasskey stores the passkey that the browser made.
func (s *Service) AddPasskey(ctx context.Context, who contracts.Actor, answer PasskeyAnswer) (passkey contracts.Passkey, err error) {
	err = s.WriteInstance(ctx, who, contracts.AccountManage, func(ctx context.Context) error {
		var issues contracts.Issues
		issues.CheckText("name", answer.Name, maxPasskeyNameLength)
		challenge, err := s.redeem(ctx, answer.Challenge, contracts.ForNewPasskey)
		if err = cmp.Or(s.checkPasskeysOffered(), issues.Err(), err); err != nil || string(challenge.AccountID) != who.AccountID {
			return cmp.Or(err, errSpent())
		}
		if passkey, err = s.Passkeys.FinishRegistration(contracts.Account{ID: who.AccountID}, challenge.State, answer.Credential); err != nil {
			return contracts.Invalid("credential", "was not accepted: %v", err)
		}
		if _, taken, err := s.Credentials.Passkey(ctx, passkey.CredentialID); err != nil || taken {
			return cmp.Or(err, contracts.Conflict.At("credential", contracts.IssueNotUnique, "is registered already"))
		}
		passkey.ID, passkey.AccountID, passkey.CreatedAt = contracts.NewID(), who.AccountID, s.Now()
		passkey.Name = cmp.Or(strings.TrimSpace(answer.Name), "Passkey")
		if err := s.Credentials.SavePasskey(ctx, passkey); err != nil {
			return err
		}
		return s.emit(ctx, who, contracts.AccountPasskeyAdded, who.AccountID, contracts.Details{"passkeyId": passkey.ID})
	})
	return passkey, err
}

// RemovePasskey removes one of the actor's own.
func (s *Service) RemovePasskey(ctx context.Context, who contracts.Actor, id string) error {
	return s.changeOwn(ctx, who, func(ctx context.Context) error {
		if found, err := s.Credentials.DeletePasskey(ctx, who.AccountID, id); !found {
			return cmp.Or[error](err, contracts.NotFound.Errorf("You have no such passkey."))
		}
		return s.emit(ctx, who, contracts.AccountPasskeyRemoved, who.AccountID, contracts.Details{"passkeyId": id})
	})
}

// BeginPasskeySignIn asks a browser for any passkey that it has for this server.
func (s *Service) BeginPasskeySignIn(ctx context.Context) (options PasskeyOptions, err error) {
	if err := s.checkPasskeysOffered(); err != nil {
		return options, err
	}
	err = s.InInstance(ctx, func(ctx context.Context) error {
		ceremony, err := s.Passkeys.BeginSignIn()
		if err == nil {
			options, err = s.offer(ctx, contracts.ForPasskeySignIn, "", ceremony)
		}
		return err
	})
	return options, err
}

// SignInWithPasskey needs no second factor: the authenticator has checked a PIN or a fingerprint.
func (s *Service) SignInWithPasskey(ctx context.Context, visit Visit, answer PasskeyAnswer) (SignedIn, error) {
	return s.signIn(ctx, visit, func(ctx context.Context) (proof, error) {
		challenge, err := s.redeem(ctx, answer.Challenge, contracts.ForPasskeySignIn)
		if err := cmp.Or(s.checkPasskeysOffered(), err); err != nil {
			return proof{}, err
		}
		refused := contracts.InvalidCredentials.Errorf("That passkey was not accepted.")
		credentialID, _ := s.Passkeys.CredentialID(answer.Credential) // an unreadable answer names none
		passkey, found, err := s.Credentials.Passkey(ctx, credentialID)
		if !found {
			return proof{}, cmp.Or[error](err, refused)
		}
		if passkey.Record, err = s.Passkeys.FinishSignIn(passkey, challenge.State, answer.Credential); err != nil {
			s.Logger.Info("a passkey was refused", "account", passkey.AccountID, "reason", err)
			return proof{}, refused
		}
		passkey.LastUsedAt = s.Now()
		return proof{accountID: passkey.AccountID, method: "passkey", complete: true}, s.Credentials.SavePasskey(ctx, passkey)
	})
}
