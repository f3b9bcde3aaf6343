package auth

import (
	"cmp"
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// TripLifetime is how long somebody may stay at the provider.
	TripLifetime = 10 * time.Minute
	tripLabel    = "oidc trip"
)

// trip waits, sealed, in the browser that left for the provider. So no other browser can finish it.
type trip struct {
	State, Nonce, Verifier string
	SiteID, Redirect       string
	ExpiresAt              contracts.Time
}

// BeginOIDC returns the provider's address, and the sealed trip to keep in a cookie.
func (s *Service) BeginOIDC(ctx context.Context, visit Visit, redirect string) (address, sealedTrip string, err error) {
	var issues contracts.Issues
	checkRedirect(redirect, &issues)
	if err := cmp.Or(s.checkProviderOffered(), issues.Err()); err != nil {
		return "", "", err
	}
	t := trip{secrets.New(), secrets.New(), secrets.New(), visit.SiteID, redirect, s.Now().Add(TripLifetime)}
	if address, err = s.Provider.SignInURL(ctx, t.State, t.Nonce, t.Verifier); err != nil {
		return "", "", s.providerFailed(err)
	}
	sealedTrip, err = s.Box.Seal(tripLabel, t)
	return address, sealedTrip, err
}

// FinishOIDC signs in whoever the provider vouches for.
func (s *Service) FinishOIDC(ctx context.Context, visit Visit, sealedTrip, state, code string) (SignedIn, error) {
	var t trip
	if err := s.checkProviderOffered(); err != nil {
		return SignedIn{}, err
	}
	if s.Box.Open(tripLabel, sealedTrip, &t) != nil || t.State != state || !t.ExpiresAt.After(s.Now()) {
		return SignedIn{}, errSpent()
	}
	if code == "" {
		return SignedIn{}, contracts.InvalidCredentials.Errorf("The sign-in was cancelled, or the provider refused it.")
	}
	identity, err := s.Provider.Identify(ctx, code, t.Nonce, t.Verifier)
	if err != nil {
		return SignedIn{}, s.providerFailed(err)
	}
	identity.Email = accounts.NormalizeEmail(identity.Email)
	return s.signIn(ctx, visit, func(ctx context.Context) (proof, error) {
		accountID, err := s.accountOf(ctx, identity, t.SiteID)
		return proof{accountID: accountID, method: "oidc", siteID: t.SiteID, redirect: t.Redirect}, err
	})
}

// accountOf finds the account of an identity: the one it is linked to, else the one
// with its verified address. Either may be joining the site by an invitation or by domain.
func (s *Service) accountOf(ctx context.Context, identity contracts.Identity, siteID string) (string, error) {
	linkedID, linked, err := s.Credentials.AccountOf(ctx, identity)
	if err != nil || linked && identity.Email == "" {
		return linkedID, err
	}
	if identity.Email == "" {
		return "", contracts.Forbidden.Errorf("The provider has not verified your email address.")
	}
	account, found, err := s.People.ByEmail(ctx, identity.Email)
	if err != nil || linked && account.ID != linkedID {
		return linkedID, err
	}
	member, admitted, err := s.Invitations.Admit(ctx, siteID, identity.Email, contracts.Excerpt(identity.Name))
	accountID := cmp.Or(account.ID, member.ID)
	switch {
	case err != nil || linked:
		return accountID, err
	case !found && !admitted:
		return "", contracts.Forbidden.Errorf("%s has no account here. Ask an admin to invite you.", identity.Email)
	}
	// A provider may give an address to somebody new. They must not inherit the account.
	if taken, err := s.Credentials.IsLinked(ctx, accountID, identity.Issuer); err != nil || taken {
		return "", cmp.Or[error](err, contracts.Forbidden.Errorf("The account of %s is linked to somebody else at this provider.", identity.Email))
	}
	if err := s.Credentials.Link(ctx, accountID, identity); err != nil {
		return "", err
	}
	return accountID, s.emit(ctx, themselves(accountID), contracts.AccountLinked, accountID, contracts.Details{"issuer": identity.Issuer})
}

func (s *Service) checkProviderOffered() error {
	if s.Provider == nil {
		return contracts.NotConfigured.Errorf("This server has no OpenID Connect provider.")
	}
	return nil
}

func (s *Service) providerFailed(err error) error {
	s.Logger.Warn("sign-in at the OpenID Connect provider failed", "reason", err)
	return contracts.InvalidCredentials.Errorf("Signing in at the provider did not work. Try again; the server's log has the reason.")
}
