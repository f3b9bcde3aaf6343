// Package openid signs people in at an OpenID Connect provider, with the code flow and PKCE.
package openid

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const requestTimeout = 10 * time.Second

// Provider is the one that the operator chose.
type Provider struct {
	Issuer, ClientID, ClientSecret, RedirectURL string
	// TrustEmail takes every address as verified, for a provider that does not say.
	TrustEmail bool
	discovered atomic.Pointer[oidc.Provider]
}

// discover waits for the first sign-in, so that a provider that is down does not stop the server from starting.
func (p *Provider) discover(ctx context.Context) (context.Context, *oidc.Provider, *oauth2.Config, error) {
	ctx = oidc.ClientContext(ctx, &http.Client{Timeout: requestTimeout})
	provider := p.discovered.Load()
	if provider == nil {
		var err error
		if provider, err = oidc.NewProvider(ctx, p.Issuer); err != nil {
			return ctx, nil, nil, fmt.Errorf("discover %s: %w", p.Issuer, err)
		}
		p.discovered.Store(provider)
	}
	return ctx, provider, &oauth2.Config{
		ClientID: p.ClientID, ClientSecret: p.ClientSecret, RedirectURL: p.RedirectURL,
		Endpoint: provider.Endpoint(), Scopes: []string{oidc.ScopeOpenID, "email", "profile"},
	}, nil
}

// SignInURL is where to send the browser.
func (p *Provider) SignInURL(ctx context.Context, state, nonce, verifier string) (string, error) {
	_, _, client, err := p.discover(ctx)
	if err != nil {
		return "", err
	}
	return client.AuthCodeURL(state, oidc.Nonce(nonce), oauth2.S256ChallengeOption(verifier)), nil
}

type profile struct {
	Email string `json:"email"`
	// Some providers send the string "true".
	EmailVerified any    `json:"email_verified"`
	Name          string `json:"name"`
}

// Identify trades the code that the browser brought back for who they are.
func (p *Provider) Identify(ctx context.Context, code, nonce, verifier string) (identity contracts.Identity, err error) {
	ctx, provider, client, err := p.discover(ctx)
	if err != nil {
		return identity, err
	}
	tokens, err := client.Exchange(ctx, code, oauth2.VerifierOption(verifier))
	if err != nil {
		return identity, fmt.Errorf("exchange the code: %w", err)
	}
	rawIDToken, _ := tokens.Extra("id_token").(string)
	idToken, err := provider.Verifier(&oidc.Config{ClientID: p.ClientID}).Verify(ctx, rawIDToken)
	if err != nil {
		return identity, err
	}
	if idToken.Nonce != nonce || idToken.Subject == "" {
		return identity, errors.New("the ID token has the wrong nonce, or no subject")
	}
	var claims profile
	if err = idToken.Claims(&claims); err == nil && claims.Email == "" && provider.UserInfoEndpoint() != "" {
		claims, err = userInfo(ctx, provider, tokens, idToken.Subject)
	}
	identity = contracts.Identity{Issuer: idToken.Issuer, Subject: idToken.Subject, Name: claims.Name}
	if p.TrustEmail || claims.EmailVerified == true || claims.EmailVerified == "true" {
		identity.Email = claims.Email
	}
	return identity, err
}

// userInfo is for providers that keep the address out of the ID token.
func userInfo(ctx context.Context, provider *oidc.Provider, tokens *oauth2.Token, subject string) (claims profile, err error) {
	info, err := provider.UserInfo(ctx, oauth2.StaticTokenSource(tokens))
	if err != nil {
		return claims, fmt.Errorf("fetch the user's profile: %w", err)
	}
	if info.Subject != subject {
		return claims, errors.New("the profile is somebody else's")
	}
	err = info.Claims(&claims)
	return claims, err
}
