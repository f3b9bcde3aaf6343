package auth

import (
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// This holds across processes, and with rate limits off.
const attemptsPerChallenge = 5

// SecondFactorAnswer finishes a sign-in that asked for a second factor.
type SecondFactorAnswer struct {
	Challenge string `json:"challenge" doc:"From the details of the SECOND_FACTOR_REQUIRED."`
	Code      string `json:"code" doc:"From the authenticator app, or a recovery code."`
}

// VerifySecondFactor signs in. No code works twice.
func (s *Service) VerifySecondFactor(ctx context.Context, visit Visit, answer SecondFactorAnswer) (SignedIn, error) {
	if err := s.countAttempt(ctx, answer.Challenge); err != nil {
		return SignedIn{}, err
	}
	return s.signIn(ctx, visit, func(ctx context.Context) (proof, error) {
		challenge, err := s.redeem(ctx, answer.Challenge, contracts.ForSecondFactor)
		if err != nil {
			return proof{}, err
		}
		accountID := string(challenge.AccountID)
		proven := proof{accountID: accountID, complete: true, siteID: string(challenge.SiteID), redirect: challenge.Redirect}
		proven.method, proven.newPasswordHash, _ = strings.Cut(challenge.State, " ")
		err = s.amend(ctx, themselves(accountID), accountID, "", func(c *contracts.Credentials) error {
			switch {
			case c.TOTPEnabled && spendRecoveryCode(c, answer.Code):
				proven.method += "+recovery-code"
			case c.TOTPEnabled && s.spendAppCode(c, answer.Code):
				proven.method += "+totp"
			default:
				return contracts.InvalidCredentials.Errorf("That code is wrong, or has been used.")
			}
			s.Limits.Forget(limits.Guesses, accountID)
			return nil
		})
		return proven, err
	})
}

// countAttempt commits by itself, so that a wrong code does not undo its own count.
func (s *Service) countAttempt(ctx context.Context, secret string) error {
	return s.InInstance(ctx, func(ctx context.Context) error {
		challenge, err := s.peek(ctx, secret, contracts.ForSecondFactor)
		if err != nil {
			return err
		}
		if challenge.Attempts++; challenge.Attempts > attemptsPerChallenge {
			return errSpent()
		}
		if _, err := s.Limits.Take(limits.Guesses, string(challenge.AccountID)); err != nil {
			return err
		}
		return s.Challenges.Save(ctx, challenge)
	})
}

func (s *Service) spendAppCode(c *contracts.Credentials, code string) bool {
	var secret string
	if err := s.Box.Open(totpLabel(c.AccountID), c.TOTPSecret, &secret); err != nil {
		s.Logger.Error("cannot read an authenticator's secret; has PILCROW_SECRET changed?", "account", c.AccountID)
		return false
	}
	step, ok := s.Authenticator.Step(secret, bare(code), s.Clock())
	if !ok || step <= c.TOTPStep {
		return false
	}
	c.TOTPStep = step
	return true
}

func spendRecoveryCode(c *contracts.Credentials, code string) bool {
	hashes := strings.Fields(c.RecoveryCodes)
	at := slices.Index(hashes, secrets.Hash(bare(code)))
	if at >= 0 {
		c.RecoveryCodes = strings.Join(slices.Delete(hashes, at, at+1), " ")
	}
	return at >= 0
}

// bare drops what people type around and between the characters of a code.
func bare(code string) string {
	return strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(code, "-", " ")), ""))
}
