package devices

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// ConsentPage is where a client that can open a browser sends its user.
	ConsentPage = "/auth/authorize"

	codeLifetime    = 5 * time.Minute
	challengeLength = 43
)

// Authorization is what such a client asks for, by OAuth's code flow with PKCE.
type Authorization struct {
	ResponseType, ClientID, RedirectURI string
	Scope, State                        string
	Challenge, ChallengeMethod          string
}

// Consent is what a person should see before allowing a client.
type Consent struct {
	ClientName string
	ReturnTo   *url.URL
	Scopes     []contracts.Scope
}

// Review checks a request. A faulty one is shown to the person, and never sent back, so a link to us leads nowhere else unasked.
func (s *Service) Review(who contracts.Actor, asked Authorization) (Consent, error) {
	var client registration
	returnTo, fit := parseRedirect(asked.RedirectURI)
	err := s.Require(who, contracts.DevicesApprove)
	switch {
	case err != nil:
	case who.Via != contracts.ViaSession:
		err = contracts.Forbidden.Errorf("A token cannot allow an app. Sign in to do this.")
	case s.Sessions.Box.Open(clientLabel, asked.ClientID, &client) != nil:
		err = contracts.Invalid("client_id", "names no app that is registered here")
	case !fit || !slices.Contains(client.Redirects, redirectDigest(asked.RedirectURI)):
		err = contracts.Invalid("redirect_uri", "is not one that this app registered")
	case asked.ResponseType != "code":
		err = contracts.Invalid("response_type", "must be code")
	case asked.ChallengeMethod != "S256" || len(asked.Challenge) != challengeLength:
		err = contracts.Invalid("code_challenge", "is required, by the method S256")
	}
	// Clients add scopes of their own, such as offline_access.
	wanted := contracts.SplitScopes(asked.Scope)
	scopes := contracts.Where(contracts.Scopes(), func(scope contracts.Scope) bool { return slices.Contains(wanted, scope) })
	if len(scopes) == 0 {
		scopes = []contracts.Scope{contracts.ScopeContentRead}
	}
	return Consent{client.Name, returnTo, scopes}, err
}

// Authorize gives a client those of its scopes that the actor allows, and returns where their browser goes. With none, it is turned away.
func (s *Service) Authorize(ctx context.Context, who contracts.Actor, from contracts.Client, asked Authorization, allowed []string) (string, error) {
	consent, err := s.Review(who, asked)
	if err != nil {
		return "", err
	}
	names := contracts.Map(consent.Scopes, func(scope contracts.Scope) string { return string(scope) })
	scopes := strings.Join(contracts.Where(names, func(name string) bool { return slices.Contains(allowed, name) }), " ")
	answer, code := consent.ReturnTo.Query(), secrets.New()
	if answer.Set("iss", s.PublicURL); asked.State != "" {
		answer.Set("state", asked.State)
	}
	from.UserAgent = consent.ClientName
	request := contracts.DeviceRequest{
		SecretHash: codeKey(code, asked.ClientID, asked.Challenge), UserCode: contracts.NewID(), Scopes: scopes, Client: sessions.Tidy(from),
		AccountID: contracts.NullString(who.AccountID), SiteID: contracts.NullString(who.SiteID), ExpiresAt: s.Now().Add(codeLifetime),
	}
	err = s.WriteInstance(ctx, who, contracts.DevicesApprove, func(ctx context.Context) error {
		change := contracts.Change{Action: contracts.DeviceApproved, By: who, TargetID: request.UserCode, Details: contracts.Details{"name": consent.ClientName, "scope": scopes}}
		if scopes == "" {
			change.Action = contracts.DeviceDenied
			answer.Set("error", "access_denied")
			return s.Emit(ctx, change)
		}
		answer.Set("code", code)
		return cmp.Or(s.Store.Save(ctx, request), s.Emit(ctx, change))
	})
	consent.ReturnTo.RawQuery = answer.Encode()
	return consent.ReturnTo.String(), err
}

// codeKey finds a code only for its own client and verifier. No hash has its prefix, so polling cannot find it.
func codeKey(code, clientID, challenge string) string {
	return "code:" + secrets.Hash(code+" "+clientID+" "+challenge)
}

// Exchange gives a client its tokens for a code, once.
func (s *Service) Exchange(ctx context.Context, code, clientID, verifier string) (grant sessions.Grant, refusal *Refusal, err error) {
	digest := sha256.Sum256([]byte(verifier))
	err = s.InInstance(ctx, func(ctx context.Context) error {
		request, found, err := s.Store.ByHash(ctx, codeKey(code, clientID, base64.RawURLEncoding.EncodeToString(digest[:])))
		if !found || !request.ExpiresAt.After(s.Now()) {
			refusal = &Refusal{Error: "invalid_grant"}
			return err
		}
		grant, refusal, err = s.grant(ctx, request)
		return err
	})
	return grant, refusal, err
}
