package sessions_test

import (
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const me = "GET /api/auth/me"

func TestSessionsAreListedRevokedAndExpire(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		member := s.As(contracts.Subscriber)
		login, phone := s.WithPassword(member), s.Browser().With("User-Agent", "Phone \xff")
		phone.OK("POST /api/auth/login", login)
		tablet, laptop := s.Session(member), s.Session(member)

		listed := laptop.OK("GET /api/auth/sessions").Has("items.#.[current,userAgent]", `[[true,""],[false,""],[false,"Phone "]]`)
		s.Session(s.Admin()).Do("DELETE /api/auth/sessions/" + listed.Text("items.2.id")).Missing()
		laptop.OK("DELETE /api/auth/sessions/" + listed.Text("items.2.id"))
		phone.Do(me).Refused(401, "NOT_AUTHENTICATED")
		tablet.OK(me)
		laptop.OK("DELETE /api/auth/sessions")
		tablet.Do(me).Refused(401, "NOT_AUTHENTICATED")

		s.Advance(29 * 24 * time.Hour)
		if err := s.Sweep(t.Context()); err != nil {
			t.Fatal(err)
		}
		laptop.OK(me)
		s.Advance(24 * time.Hour)
		laptop.Do(me).Refused(401, "NOT_AUTHENTICATED")
		if err := s.Sweep(t.Context()); err != nil || s.Rows("_pilcrow_sessions") != "" {
			t.Errorf("the sweep left %s: %v", s.Rows("_pilcrow_sessions"), err)
		}
	})
}

func TestASessionHasOneActiveSiteAndAStaleTabCannotWriteToTheWrongOne(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme", "acme.example")
		s.AddSite("closed")
		member := s.Admin()
		s.Also(member, "acme", contracts.Author)
		login, browser := s.WithPassword(member), s.Browser()
		browser.With("Host", "acme.example").OK("POST /api/auth/login", login).Has("user.role", "30")
		browser.OK("POST /api/auth/login?site=closed", login).Has("user.role", "50")
		browser.OK("GET /api/auth/sites").Has("items.#.[slug,role]", `[["default",50],["acme",30]]`)

		const switchTo = "POST /api/auth/switch-site"
		browser.Do(switchTo, `{"site":"closed"}`).Refused(404, "SITE_NOT_FOUND")
		browser.OK(switchTo, `{"site":"acme"}`)
		browser.OK(me).Has("role", "30")
		browser.With("X-Pilcrow-Site", "default").Do("POST /api/settings", `{}`).Refused(409, "SITE_MISMATCH")
		browser.OK("GET /api/site").Has("item.slug", `"acme"`)

		s.Session(s.Owner()).OK(switchTo, `{"site":"closed"}`).Has("user.role", "50")
	})
}
