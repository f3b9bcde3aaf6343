package app_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestSignInsAreLimitedByAddressAndGuessesByAccount(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s = s.With(apitest.Settings{"rate-limit": "on"})
		admin := s.Admin()
		login := s.WithPassword(admin)
		const guess = `{"email":%q,"password":"wrong"}`

		// The same for an address with no account, or the limit would tell them apart.
		for _, email := range []string{admin.Email, "nobody@example.com"} {
			for n := range 10 {
				s.Browser().From(fmt.Sprint("192.0.2.", n)).Do("POST /api/auth/login", guess, email).Refused(401, "INVALID_CREDENTIALS")
			}
			s.Browser().From("192.0.2.99").Do("POST /api/auth/login", guess, strings.ToUpper(email)).Refused(429, "RATE_LIMITED")
		}
		s.Browser().Do("POST /api/auth/login", login).Refused(429, "RATE_LIMITED")
		s.Advance(90 * time.Second)
		s.Browser().OK("POST /api/auth/login", login)

		// One subscriber has a whole IPv6 network.
		var last apitest.Reply
		for n := 0; last.Status != 429 && n < 100; n++ {
			last = s.Anybody().From(fmt.Sprintf("[2001:db8::%x]", n)).Do("POST /api/auth/link", `{"token":"x"}`)
		}
		last.Refused(429, "RATE_LIMITED")
		if last.Header.Get("X-RateLimit-Limit") != "20" || last.Header.Get("X-RateLimit-Remaining") != "0" || last.Header.Get("Retry-After") == "" {
			t.Errorf("the headers are %v", last.Header)
		}
	})
}

func TestMailIsLimitedBySenderAndByRecipient(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s = s.With(apitest.Settings{"rate-limit": "on"})
		const send, body = "POST /api/auth/magic-link/send", `{"email":"%s@example.com"}`
		for n := range 10 {
			s.Anybody().OK(send, body, fmt.Sprint("a", n))
		}
		s.Anybody().Do("POST /api/auth/password-reset/send", body, "b").Refused(429, "RATE_LIMITED")
		for n := range 5 {
			s.Anybody().From(fmt.Sprint("198.51.100.", n)).OK(send, body, "one")
		}
		s.Anybody().From("198.51.100.99").Do(send, body, "One").Refused(429, "RATE_LIMITED")
	})
}

func TestEveryRouteIsCountedByAccountOrElseByAddress(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, off *apitest.Server) {
		s := off.With(apitest.Settings{"rate-limit": "on"})
		for route, a := range routeTable() {
			if reply := (things{}).request(s.Anybody().With("Authorization", "Bearer unknown"), route, a); reply.Header.Get("X-RateLimit-Limit") == "" {
				t.Errorf("%s is not counted", route)
			}
		}
		admin := s.Admin()
		admin.From("192.0.2.1").Do("POST /api/email/test", `{}`)
		for client, want := range map[*apitest.Client]string{new(admin.From("192.0.2.2")): "8", new(s.Admin().From("192.0.2.1")): "9"} {
			if left := client.Do("POST /api/email/test", `{}`).Header.Get("X-RateLimit-Remaining"); left != want {
				t.Errorf("%s are left, want %s", left, want)
			}
		}
		if header := off.Anybody().OK("GET /api/capabilities").Header; header.Get("X-RateLimit-Limit") != "" {
			t.Errorf("with limits off: %v", header)
		}
	})
}

func TestAForwardedAddressIsBelievedOnlyFromAConfiguredProxy(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, direct *apitest.Server) {
		proxied := direct.With(apitest.Settings{"trusted-proxies": "10.0.0.1, 10.1.0.0/16"})
		login := direct.WithPassword(direct.Admin())
		for _, c := range []struct {
			server     *apitest.Server
			peer, want string
		}{
			{direct, "127.0.0.1", "127.0.0.1"},
			{proxied, "127.0.0.1", "127.0.0.1"},
			{proxied, "10.0.0.2", "10.0.0.2"},
			{proxied, "10.0.0.1", "203.0.113.7"},
		} {
			browser := c.server.Browser().From(c.peer).With("X-Forwarded-For", "198.51.100.1, 203.0.113.7, 10.1.2.3").With("X-Real-IP", "198.51.100.2")
			browser.OK("POST /api/auth/login", login)
			browser.OK("GET /api/auth/sessions").Has("items.#(current==true).address", `"`+c.want+`"`)
		}
	})
}

func TestTheCookieIsSecureBehindAProxyAndLinksIgnoreTheHost(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, plain *apitest.Server) {
		login := plain.WithPassword(plain.Admin())
		secure := plain.With(apitest.Settings{"url": "https://cms.example.com"})
		for server, want := range map[*apitest.Server]string{
			plain: "pilcrow_session; Path=/; Max-Age=2592000; HttpOnly; SameSite=Lax", secure: "__Host-pilcrow_session; Path=/; Max-Age=2592000; HttpOnly; Secure; SameSite=Lax",
		} {
			browser := server.Browser().With("Host", "inner:3000")
			name, rest, _ := strings.Cut(browser.OK("POST /api/auth/login", login).Header.Get("Set-Cookie"), "=")
			if got := name + rest[strings.IndexByte(rest, ';'):]; got != want {
				t.Errorf("got %s, want %s", got, want)
			}
			browser.OK("GET /api/auth/me")
		}
		secure.Anybody().With("Host", "evil.example").OK("POST /api/oauth/device/code").Has("verification_uri", `"https://cms.example.com/auth/device"`)
	})
}

func TestOnlyListedOriginsMayManageAndACookieWriteNeedsTheHeader(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s = s.With(apitest.Settings{"cors-origins": "https://App.example.com:443/"})
		admin := s.Admin()
		login, browser := s.WithPassword(admin), s.Session(admin)
		browser.With("X-Pilcrow-Request", "").Do("POST /api/settings", `{}`).Refused(403, "CSRF_REJECTED")
		browser.With("X-Pilcrow-Request", "").With("X-EmDash-Request", "1").OK("POST /api/settings", `{}`)

		for origin, listed := range map[string]bool{"https://app.example.com": true, "https://app.example.com.evil.example": false, "null": false} {
			page := s.Anybody().With("Origin", origin)
			preflight := page.Do("OPTIONS /api/settings").Header
			if allowed := preflight.Get("Access-Control-Allow-Origin") == origin && preflight.Get("Access-Control-Allow-Credentials") == "true"; allowed != listed {
				t.Errorf("%s: the preflight has %v", origin, preflight)
			}
			if reply := page.Do("POST /api/auth/login", login); listed {
				reply.OK()
			} else {
				reply.Refused(403, "CSRF_REJECTED")
			}
		}
		s.Anybody().With("Origin", apitest.Origin).With("Host", "inner:3000").OK("POST /api/auth/login", login)

		// A form cannot send the header, so the browser must vouch for it.
		for _, foreign := range []apitest.Client{browser, browser.With("Origin", "https://evil.example"), browser.With("Sec-Fetch-Site", "same-site")} {
			if status := foreign.Do("POST /auth/sign-out").Status; status != 403 {
				t.Errorf("a foreign form got %d", status)
			}
		}
		browser.OK("GET /api/auth/me")
	})
}
