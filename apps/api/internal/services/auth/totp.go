package auth

import (
	"context"
	"crypto/rand"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const recoveryCodeCount = 10

// TOTPEnrolment is what to put in an authenticator app.
type TOTPEnrolment struct {
	Secret string `json:"secret"`
	URL    string `json:"url" doc:"The otpauth:// address, for a QR code."`
}

// RecoveryCodes each stand in for the app once.
type RecoveryCodes struct {
	Codes []string `json:"recoveryCodes" doc:"Shown this once."`
}

func totpLabel(accountID string) string { return "totp " + accountID }

// BeginTOTP makes a secret for an authenticator app. Nothing changes until it is confirmed.
func (s *Service) BeginTOTP(ctx context.Context, who contracts.Actor) (enrolment TOTPEnrolment, err error) {
	err = s.changeOwn(ctx, who, func(ctx context.Context) error {
		account, _, err := s.People.ByID(ctx, who.AccountID)
		if err != nil {
			return err
		}
		return s.amend(ctx, who, account.ID, "", func(c *contracts.Credentials) (err error) {
			if c.TOTPEnabled {
				return contracts.Conflict.Errorf("An authenticator app is set up already. Turn it off first.")
			}
			if enrolment.Secret, enrolment.URL, err = s.Authenticator.NewSecret(account.Email); err == nil {
				c.TOTPSecret, err = s.Box.Seal(totpLabel(account.ID), enrolment.Secret)
			}
			return err
		})
	})
	return enrolment, err
}

// ConfirmTOTP turns the second factor on, given a code from the app, and ends the actor's other sessions.
func (s *Service) ConfirmTOTP(ctx context.Context, who contracts.Actor, code string) (codes RecoveryCodes, err error) {
	err = s.amendOwn(ctx, who, contracts.AccountTOTPEnabled, func(c *contracts.Credentials) error {
		if c.TOTPEnabled || c.TOTPSecret == "" {
			return contracts.Conflict.Errorf("No authenticator app is waiting to be confirmed.")
		}
		if !s.spendAppCode(c, code) {
			return contracts.Invalid("code", "is not the one that your app shows now")
		}
		c.TOTPEnabled, codes = true, renewRecoveryCodes(c)
		return nil
	})
	return codes, err
}

// RenewRecoveryCodes replaces the actor's recovery codes.
func (s *Service) RenewRecoveryCodes(ctx context.Context, who contracts.Actor) (codes RecoveryCodes, err error) {
	err = s.amendOwn(ctx, who, contracts.AccountRecoveryRenewed, func(c *contracts.Credentials) error {
		if !c.TOTPEnabled {
			return contracts.Conflict.Errorf("Recovery codes stand in for an authenticator app, and you have none.")
		}
		codes = renewRecoveryCodes(c)
		return nil
	})
	return codes, err
}

// DisableTOTP turns the second factor off.
func (s *Service) DisableTOTP(ctx context.Context, who contracts.Actor) error {
	return s.amendOwn(ctx, who, contracts.AccountTOTPDisabled, func(c *contracts.Credentials) error {
		*c = contracts.Credentials{AccountID: c.AccountID, PasswordHash: c.PasswordHash}
		return nil
	})
}

func (s *Service) amendOwn(ctx context.Context, who contracts.Actor, action contracts.Action, change func(*contracts.Credentials) error) error {
	return s.changeOwn(ctx, who, func(ctx context.Context) error { return s.amend(ctx, who, who.AccountID, action, change) })
}

// Each code has 80 bits, so a plain hash protects it.
func renewRecoveryCodes(c *contracts.Credentials) RecoveryCodes {
	codes, hashes := make([]string, recoveryCodeCount), make([]string, recoveryCodeCount)
	for i := range codes {
		code := strings.ToLower(rand.Text()[:16])
		codes[i], hashes[i] = code[:4]+"-"+code[4:8]+"-"+code[8:12]+"-"+code[12:], secrets.Hash(code)
	}
	c.RecoveryCodes = strings.Join(hashes, " ")
	return RecoveryCodes{codes}
}
