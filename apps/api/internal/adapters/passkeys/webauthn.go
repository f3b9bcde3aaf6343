// Package passkeys runs WebAuthn ceremonies, with go-webauthn.
package passkeys

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"net"
	"net/url"
	"strings"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// The standard's own bound on a credential's id.
const maxCredentialIDBytes = 1023

// Verifier checks passkeys for one origin.
type Verifier struct{ party *webauthn.WebAuthn }

// New returns nil for an origin at which browsers offer no passkeys: plain http
// or an IP address. On a loopback address they work at the name localhost.
func New(publicURL string) (*Verifier, error) {
	origin, err := url.Parse(publicURL)
	if err != nil {
		return nil, err
	}
	if net.ParseIP(origin.Hostname()).IsLoopback() {
		origin.Host = strings.TrimSuffix("localhost:"+origin.Port(), ":")
	}
	host := origin.Hostname()
	isLocal := host == "localhost" || strings.HasSuffix(host, ".localhost")
	if !isLocal && (origin.Scheme != "https" || net.ParseIP(host) != nil || !strings.Contains(host, ".")) {
		return nil, nil
	}
	party, err := webauthn.New(&webauthn.Config{
		RPID: host, RPDisplayName: "Pilcrow", RPOrigins: []string{origin.String()},
		// A PIN or a fingerprint makes the passkey a second factor too.
		AuthenticatorSelection: protocol.AuthenticatorSelection{
			ResidentKey: protocol.ResidentKeyRequirementRequired, RequireResidentKey: protocol.ResidentKeyRequired(),
			UserVerification: protocol.VerificationRequired,
		},
	})
	return &Verifier{party}, err
}

// BeginRegistration asks for a passkey that is none of the existing ones.
func (v *Verifier) BeginRegistration(account contracts.Account, existing []contracts.Passkey) (contracts.Ceremony, error) {
	holder, err := newUser(account, existing...)
	if err != nil {
		return contracts.Ceremony{}, err
	}
	options, state, err := v.party.BeginRegistration(holder, webauthn.WithExclusions(webauthn.Credentials(holder.credentials).CredentialDescriptors()))
	if err != nil {
		return contracts.Ceremony{}, err
	}
	return ceremony(options.Response, state)
}

// FinishRegistration checks the browser's answer, and returns the new passkey's CredentialID and Record.
func (v *Verifier) FinishRegistration(account contracts.Account, state string, answer json.RawMessage) (passkey contracts.Passkey, err error) {
	var session webauthn.SessionData
	parsed, err := protocol.ParseCredentialCreationResponseBytes(answer)
	if err := errors.Join(err, json.Unmarshal([]byte(state), &session)); err != nil {
		return passkey, err
	}
	credential, err := v.party.CreateCredential(user{Account: account}, session, parsed)
	if err != nil {
		return passkey, err
	}
	if len(credential.ID) > maxCredentialIDBytes {
		return passkey, errors.New("its id is too long")
	}
	record, err := json.Marshal(credential)
	return contracts.Passkey{CredentialID: base64.RawURLEncoding.EncodeToString(credential.ID), Record: string(record)}, err
}

// BeginSignIn names no account, so it tells nothing of who has one.
func (v *Verifier) BeginSignIn() (contracts.Ceremony, error) {
	options, state, err := v.party.BeginDiscoverableLogin()
	if err != nil {
		return contracts.Ceremony{}, err
	}
	return ceremony(options.Response, state)
}

// CredentialID says which passkey an answer claims to be from.
func (*Verifier) CredentialID(answer json.RawMessage) (string, error) {
	parsed, err := protocol.ParseCredentialRequestResponseBytes(answer)
	if err != nil {
		return "", err
	}
	return base64.RawURLEncoding.EncodeToString(parsed.RawID), nil
}

// FinishSignIn checks the browser's answer, and returns the passkey's new Record.
func (v *Verifier) FinishSignIn(passkey contracts.Passkey, state string, answer json.RawMessage) (string, error) {
	var session webauthn.SessionData
	parsed, parseErr := protocol.ParseCredentialRequestResponseBytes(answer)
	holder, err := newUser(contracts.Account{ID: passkey.AccountID}, passkey)
	if err := errors.Join(parseErr, err, json.Unmarshal([]byte(state), &session)); err != nil {
		return "", err
	}
	credential, err := v.party.ValidateDiscoverableLogin(func(_, _ []byte) (webauthn.User, error) { return holder, nil }, session, parsed)
	if err != nil {
		return "", err
	}
	if credential.Authenticator.CloneWarning {
		return "", errors.New("its counter went backwards, so it may have been copied")
	}
	record, err := json.Marshal(credential)
	return string(record), err
}

func ceremony(options any, state *webauthn.SessionData) (contracts.Ceremony, error) {
	encodedOptions, optionsErr := json.Marshal(options)
	encodedState, err := json.Marshal(state)
	return contracts.Ceremony{Options: encodedOptions, State: string(encodedState)}, errors.Join(optionsErr, err)
}
