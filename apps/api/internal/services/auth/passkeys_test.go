package auth_test

import (
	"crypto/ecdsa"
	"crypto/x509"
	"testing"

	"github.com/descope/virtualwebauthn"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// key is a software authenticator with one credential.
type key struct {
	t          *testing.T
	party      virtualwebauthn.RelyingParty
	options    virtualwebauthn.AuthenticatorOptions
	credential virtualwebauthn.Credential
}

func newKey(t *testing.T, accountID, rpID, origin string) key {
	return key{
		t, virtualwebauthn.RelyingParty{ID: rpID, Origin: origin},
		virtualwebauthn.AuthenticatorOptions{UserHandle: []byte(accountID)}, newCredential(),
	}
}

// newCredential passes over the one key in 128 with a coordinate that begins with a zero, which the library would leave out.
func newCredential() virtualwebauthn.Credential {
	for {
		credential := virtualwebauthn.NewCredential(virtualwebauthn.KeyTypeEC2)
		private, _ := x509.ParsePKCS8PrivateKey(credential.Key.Data)
		if point, _ := private.(*ecdsa.PrivateKey).PublicKey.Bytes(); point[1] != 0 && point[33] != 0 {
			return credential
		}
	}
}

const ceremony = `{"challenge":%q,"credential":%s,"name":"Laptop"}`

func (k key) register(browser apitest.Client) apitest.Reply {
	begun := browser.OK("POST /api/auth/passkeys/options")
	options, err := virtualwebauthn.ParseAttestationOptions(begun.JSON("options"))
	if err != nil {
		k.t.Fatal(err)
	}
	made := virtualwebauthn.CreateAttestationResponse(k.party, virtualwebauthn.NewAuthenticatorWithOptions(k.options), k.credential, *options)
	return browser.Do("POST /api/auth/passkeys", ceremony, begun.Text("challenge"), made)
}

// assert returns the body of a sign-in.
func (k key) assert(browser apitest.Client) []any {
	begun := browser.OK("POST /api/auth/passkey-login/options")
	options, err := virtualwebauthn.ParseAssertionOptions(begun.JSON("options"))
	if err != nil {
		k.t.Fatal(err)
	}
	return []any{ceremony, begun.Text("challenge"),
		virtualwebauthn.CreateAssertionResponse(k.party, virtualwebauthn.NewAuthenticatorWithOptions(k.options), k.credential, *options)}
}

const passkeyLogin = "POST /api/auth/passkey-login"

func TestAPasskeyWorksAtThePublicOriginBehindAPlainProxy(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s = s.With(apitest.Settings{"url": "https://cms.example.com"})
		member := s.As(contracts.Author)
		settings, browser := s.Session(member).With("Host", "inner:3000"), s.Browser().With("Host", "inner:3000")
		newKey(t, member.ID, "inner", "http://inner:3000").register(settings).Invalid("credential")
		k := newKey(t, member.ID, "cms.example.com", "https://cms.example.com")
		id := k.register(settings).OK().Text("item.id")
		k.register(s.Session(s.Admin())).Refused(409, "CONFLICT")
		enrol(s, settings)

		k.credential.Counter = 5
		signed := k.assert(browser)
		browser.OK(passkeyLogin, signed...).Has("user.id", `"`+member.ID+`"`)
		browser.OK("GET /api/auth/passkeys").Has("items.#.name", `["Laptop"]`)
		s.Browser().Do(passkeyLogin, signed...).Refused(400, "INVALID_LINK")

		copied := k
		k.credential.Counter++
		phished, unverified, forged, misnamed := k, k, k, k
		phished.party.Origin = "https://cms.example.com.evil.example"
		unverified.options.UserNotVerified = true
		forged.credential.Key = newCredential().Key
		misnamed.options.UserHandle = []byte(s.Admin().ID)
		for _, bad := range []key{copied, phished, unverified, forged, misnamed} {
			s.Browser().Do(passkeyLogin, bad.assert(browser)...).Refused(401, "INVALID_CREDENTIALS")
		}
		s.Browser().OK(passkeyLogin, k.assert(browser)...)

		s.Session(s.Admin()).Do("DELETE /api/auth/passkeys/" + id).Missing()
		browser.OK("DELETE /api/auth/passkeys/" + id)
		k.credential.Counter++
		s.Browser().Do(passkeyLogin, k.assert(browser)...).Refused(401, "INVALID_CREDENTIALS")
	})
}

func TestPasskeysAreOffWhereBrowsersOfferNone(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		for url, want := range map[string]string{apitest.Origin: "false", "https://192.0.2.1": "false", "http://127.0.0.1:3000": "true"} {
			s.With(apitest.Settings{"url": url}).Anybody().OK("GET /api/capabilities").Has("passkeys.enabled", want)
		}
		local, member := s.With(apitest.Settings{"url": "http://127.0.0.1:3000"}), s.Admin()
		newKey(t, member.ID, "localhost", "http://localhost:3000").register(local.Session(member)).OK()
	})
}
