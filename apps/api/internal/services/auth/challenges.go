package auth

import (
	"cmp"
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func lifetime(purpose contracts.Purpose) time.Duration {
	switch purpose {
	case contracts.ForSetup:
		return 24 * time.Hour
	case contracts.ForPasswordReset, contracts.ForSignUp:
		return time.Hour
	case contracts.ForSignIn:
		return 15 * time.Minute
	default:
		return 5 * time.Minute
	}
}

// issue stores a challenge and returns its secret.
func (s *Service) issue(ctx context.Context, challenge contracts.Challenge) (string, error) {
	secret := secrets.New()
	return secret, s.store(ctx, challenge, secret)
}

func (s *Service) store(ctx context.Context, challenge contracts.Challenge, secret string) error {
	challenge.SecretHash, challenge.ExpiresAt = secrets.Hash(secret), s.Now().Add(lifetime(challenge.Purpose))
	return s.Challenges.Save(ctx, challenge)
}

// peek returns a challenge that is still good, and leaves it so.
func (s *Service) peek(ctx context.Context, secret string, purposes ...contracts.Purpose) (contracts.Challenge, error) {
	challenge, found, err := s.Challenges.Find(ctx, secrets.Hash(secret))
	for _, purpose := range purposes {
		if found && challenge.Purpose == purpose && challenge.ExpiresAt.After(s.Now()) {
			return challenge, nil
		}
	}
	return challenge, cmp.Or(err, errSpent())
}

// redeem uses a challenge up, in the transaction of ctx.
func (s *Service) redeem(ctx context.Context, secret string, purpose contracts.Purpose) (contracts.Challenge, error) {
	challenge, err := s.peek(ctx, secret, purpose)
	if err != nil {
		return challenge, err
	}
	return challenge, s.Challenges.Delete(ctx, challenge.SecretHash)
}

func errSpent() error {
	return contracts.InvalidLink.Errorf("This link or step has expired, or has been used. Start again to get a new one.")
}

// KeepChallengesRight subscribes to the changes that challenges depend on.
func (s *Service) KeepChallengesRight(ctx context.Context, change contracts.Change) error {
	switch change.Action {
	case contracts.AccountPasswordChanged, contracts.AccountEmailChanged, contracts.AccountRecovered:
		return s.Challenges.DeleteOf(ctx, change.TargetID)
	case contracts.EmailSent:
		// A link's time runs from when it left, so a mail server that was down does not deliver a dead one.
		challenge, found, err := s.Challenges.InMail(ctx, change.TargetID)
		if !found {
			return err
		}
		challenge.ExpiresAt = s.Now().Add(lifetime(challenge.Purpose))
		return s.Challenges.Save(ctx, challenge)
	default:
		return nil
	}
}

// Sweep removes expired challenges.
func (s *Service) Sweep(ctx context.Context) error {
	return s.InInstance(ctx, func(ctx context.Context) error { return s.Challenges.Sweep(ctx, s.Now()) })
}
