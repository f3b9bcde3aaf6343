// Package tokens issues API tokens and recognises their holders.
package tokens

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/lastuse"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// EmDash's prefix, which its tools and secret scanners know.
	secretPrefix  = "ec_pat_"
	shownLength   = len(secretPrefix) + 4
	maxNameLength = 100
)

// Store holds tokens.
type Store interface {
	Insert(ctx context.Context, token contracts.Token, secretHash string) error
	ByHash(ctx context.Context, secretHash string) (contracts.Token, bool, error)
	List(ctx context.Context, siteID string) ([]contracts.Token, error)
	Delete(ctx context.Context, siteID, id string) (contracts.Token, bool, error)
	DeleteOf(ctx context.Context, accountID string) error
	MarkUsed(ctx context.Context, siteID, id string, at contracts.Time) error
}

// Members finds a token's holder.
type Members interface {
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
}

// Service manages tokens.
type Service struct {
	contracts.Kernel
	Store   Store
	Members Members
	uses    lastuse.Tracker
}

// NewToken is a token to issue.
type NewToken struct {
	Name      string            `json:"name"`
	Scopes    []contracts.Scope `json:"scopes"`
	ExpiresAt string            `json:"expiresAt,omitempty" doc:"A future time. Without it the token lasts until it is revoked."`
}

// IssuedToken is the only sight of a token's secret.
type IssuedToken struct {
	Secret string          `json:"token" doc:"Shown this once. Only its SHA-256 is stored."`
	Info   contracts.Token `json:"info"`
}

// Issue makes a token that acts as a member of the actor's site. Only an
// instance owner may issue one for somebody else.
func (s *Service) Issue(ctx context.Context, who contracts.Actor, accountID string, input NewToken) (issued IssuedToken, err error) {
	permission := contracts.TokensManage
	if accountID != who.AccountID {
		permission = contracts.InstanceManage
	}
	err = s.Write(ctx, who, permission, func(ctx context.Context) error {
		token, err := s.check(input)
		if err != nil {
			return err
		}
		secret := secretPrefix + secrets.New()
		token.SiteID, token.AccountID, token.Prefix = who.SiteID, accountID, secret[:shownLength]
		issued = IssuedToken{Secret: secret, Info: token}
		if err := s.Store.Insert(ctx, token, secrets.Hash(secret)); err != nil {
			return err
		}
		return s.emit(ctx, who, contracts.TokenCreated, token)
	})
	return issued, err
}

func (s *Service) check(input NewToken) (contracts.Token, error) {
	var issues contracts.Issues
	token := contracts.Token{ID: contracts.NewID(), Name: strings.TrimSpace(input.Name), CreatedAt: s.Now()}
	issues.RequireText("name", token.Name, maxNameLength)
	if len(input.Scopes) == 0 {
		issues.Add("scopes", contracts.IssueTooSmall, "must name at least one scope")
	}
	for i, scope := range input.Scopes {
		if !slices.Contains(contracts.Scopes(), scope) {
			issues.Add(fmt.Sprint("scopes.", i), contracts.IssueInvalidValue, "must be one of %s", contracts.Scopes())
		} else if !slices.Contains(token.Scopes, scope) {
			token.Scopes = append(token.Scopes, scope)
		}
	}
	if token.ExpiresAt = issues.Time("expiresAt", input.ExpiresAt); expired(token, s.Now()) {
		issues.Add("expiresAt", contracts.IssueTooSmall, "must be in the future")
	}
	return token, issues.Err()
}

// List returns every token of the actor's site.
func (s *Service) List(ctx context.Context, who contracts.Actor) ([]contracts.Token, error) {
	if err := s.Require(who, contracts.TokensManage); err != nil {
		return nil, err
	}
	tokens, err := s.Store.List(ctx, who.SiteID)
	for i, token := range tokens {
		tokens[i].LastUsedAt = s.uses.Latest(token.ID, token.LastUsedAt)
	}
	return tokens, err
}

// Revoke ends a token at once.
func (s *Service) Revoke(ctx context.Context, who contracts.Actor, id string) error {
	return s.Write(ctx, who, contracts.TokensManage, func(ctx context.Context) error {
		token, found, err := s.Store.Delete(ctx, who.SiteID, id)
		if err != nil {
			return err
		}
		if !found {
			return contracts.NotFound.Errorf("This site has no such token.")
		}
		return s.emit(ctx, who, contracts.TokenRevoked, token)
	})
}

// RevokeOnRecovery subscribes to accounts: whoever took one may have made tokens with it.
func (s *Service) RevokeOnRecovery(ctx context.Context, change contracts.Change) error {
	if change.Action != contracts.AccountRecovered {
		return nil
	}
	return s.Store.DeleteOf(ctx, change.TargetID)
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, token contracts.Token) error {
	details := contracts.Details{"name": token.Name, "scopes": token.Scopes, "userId": token.AccountID}
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: token.ID, Details: details})
}

func expired(token contracts.Token, now contracts.Time) bool {
	return !token.ExpiresAt.IsZero() && !token.ExpiresAt.After(now)
}
