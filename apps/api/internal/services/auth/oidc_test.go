package auth_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *provider) leave(t *testing.T, browser apitest.Client, who claims) (callback string) {
	return p.approve(t, browser.With("Host", "cms.test").Do("GET /api/auth/oidc/start?redirect=/next").Header.Get("Location"), who)
}

func (p *provider) signIn(t *testing.T, s *apitest.Server, who claims, wantStatus int) apitest.Client {
	t.Helper()
	browser := s.Browser()
	if reply := browser.Do(p.leave(t, browser, who)); reply.Status != wantStatus || wantStatus == 303 && reply.Header.Get("Location") != "/next" {
		t.Errorf("%v: got %d, want %d", who, reply.Status, wantStatus)
	}
	if wantStatus != 303 {
		signedOut(t, browser)
	}
	return browser
}

func TestAProviderSignsInByVerifiedAddressAndThenBySubject(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := startProvider(t)
		s = s.With(p.settings())
		member, other := s.As(contracts.Author), s.Admin()
		if body := s.Anybody().OK("GET /api/capabilities").Has("oidc", `{"enabled":true,"config":{"name":"Acme ID"}}`).Body; strings.Contains(body, "shh") {
			t.Errorf("capabilities show the secret: %s", body)
		}

		p.signIn(t, s, claims{"sub": "1", "email": member.Email, "email_verified": false}, 403)
		p.signIn(t, s, claims{"sub": "1", "email": strings.ToUpper(member.Email)}, 303).OK(me).Has("id", `"`+member.ID+`"`)
		p.signIn(t, s, claims{"sub": "1", "email": other.Email}, 303).OK(me).Has("id", `"`+member.ID+`"`)
		p.signIn(t, s, claims{"sub": "successor", "email": member.Email}, 403)

		for _, forged := range []claims{{"nonce": "x"}, {"aud": "another app"}, {"iss": "https://evil.example"}, {"exp": 1}} {
			forged["sub"] = "1"
			p.signIn(t, s, forged, 401)
		}

		enrol(s, s.Session(member))
		p.signIn(t, s, claims{"sub": "1"}, 200)
	})
}

func TestAProviderLetsANewcomerInOnlyByInvitationOrDomain(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := startProvider(t)
		s = s.With(p.settings())
		admin := s.Admin()
		p.signIn(t, s, claims{"sub": "1", "email": "a@acme.example"}, 403)

		admin.OK("POST /api/allowed-domains", `{"domain":"acme.example"}`)
		admin.OK("POST /api/auth/invite", `{"email":"b@other.example","role":40}`)
		p.signIn(t, s, claims{"sub": "1", "email": "a@acme.example", "name": "A"}, 303).OK(me).Has("[name,role]", `["A",10]`)
		p.signIn(t, s, claims{"sub": "2", "email": "b@other.example"}, 303).OK(me).Has("role", "40")
		admin.OK("GET /api/invitations").Has("items", "[]")
	})
}

func TestOnlyTheBrowserThatLeftCanComeBack(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := startProvider(t)
		s = s.With(p.settings())
		who := claims{"sub": "1", "email": s.Admin().Email}
		attacker, victim := s.Browser(), s.Browser()
		callback := p.leave(t, attacker, who)
		victim.Do(callback)
		p.leave(t, victim, who)
		victim.Do(callback)
		signedOut(t, victim)

		if status := victim.With("Host", "cms.test").Do("GET /api/auth/oidc/start?redirect=//evil.example").Status; status != 400 {
			t.Errorf("a foreign redirect got %d", status)
		}
		// From another host name it first moves to the one that the provider comes back to.
		moved := victim.With("Host", "localhost").Do("GET /api/auth/oidc/start").Header.Get("Location")
		if !strings.HasPrefix(moved, apitest.Origin+"/api/auth/oidc/start?") {
			t.Fatalf("the browser was sent to %q", moved)
		}
		victim.Do(p.approve(t, victim.With("Host", "inner").Do("GET "+moved).Header.Get("Location"), who))
		victim.OK(me)
	})
}

func TestWithAnAdminATripToTheProviderEndsThere(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := startProvider(t)
		s = s.With(p.settings()).WithAdmin()
		member, browser := s.As(contracts.Author), s.Browser()
		comeBack := func(who claims) string { return browser.Do(p.leave(t, browser, who)).Header.Get("Location") }
		if got := comeBack(claims{"sub": "2", "email": "stranger@example.org"}); got != "/admin/sign-in?refused=FORBIDDEN" {
			t.Errorf("a stranger was sent to %q", got)
		}
		app := enrol(s, s.Session(member))
		challenge := strings.TrimPrefix(comeBack(claims{"sub": "1", "email": member.Email}), "/admin/sign-in?challenge=")
		browser.OK("POST /api/auth/second-factor", `{"challenge":%q,"code":%q}`, challenge, app.code()).Has("redirect", `"/next"`)
	})
}
