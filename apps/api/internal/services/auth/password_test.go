package auth_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const (
	login   = "POST /api/auth/login"
	useLink = "POST /api/auth/link"
	me      = "GET /api/auth/me"
)

func signedOut(t *testing.T, browsers ...apitest.Client) {
	t.Helper()
	for _, browser := range browsers {
		browser.Do(me).Refused(401, "NOT_AUTHENTICATED")
	}
}

func TestAPasswordSignsInAndNoRefusalTellsWhoHasAnAccount(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		member, passwordless := s.As(contracts.Author), s.Admin()
		s.WithPassword(member)
		const attempt = `{"email":%q,"password":%q}`
		wrong := s.Browser().Do(login, attempt, member.Email, "wrong password").Refused(401, "INVALID_CREDENTIALS")
		for _, email := range []string{"nobody@example.com", passwordless.Email} {
			for _, password := range []string{apitest.Password, ""} {
				if other := s.Browser().Do(login, attempt, email, password); other.Body != wrong.Body || other.Header.Get("Set-Cookie") != "" {
					t.Errorf("%s: got %s, and for a wrong password %s", email, other.Body, wrong.Body)
				}
			}
		}

		browser := s.Browser()
		browser.OK(login, attempt, "  "+strings.ToUpper(member.Email)+" ", apitest.Password).Has("user.role", "30")
		browser.OK(me).Has("id", `"`+member.ID+`"`)
		if kept := s.Rows("_pilcrow_credentials", "_pilcrow_sessions", "_pilcrow_audit"); !strings.Contains(kept, "$argon2id$") ||
			strings.Contains(kept, apitest.Password) || strings.Contains(kept, browser.Cookie("pilcrow_session")) {
			t.Errorf("what is kept: %s", kept)
		}

		copied := s.Anybody().With("Cookie", "pilcrow_session="+browser.Cookie("pilcrow_session"))
		browser.OK("POST /api/auth/logout")
		signedOut(t, browser, copied)
	})
}

func TestARedirectIsALocalPath(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		body := strings.TrimSuffix(s.WithPassword(s.Admin()), "}") + `,"redirect":%q}`
		for _, target := range []string{"https://evil.example", "//evil.example", `/\evil.example`, "/\t/evil.example", "javascript:alert(1)", "admin"} {
			s.Browser().Do(login, body, target).Invalid("redirect")
			s.Browser().Do("POST /api/auth/magic-link/send", body, target).Invalid("redirect")
		}
		s.Browser().OK(login, body, "/admin/posts?q=a").Has("redirect", `"/admin/posts?q=a"`)
	})
}

func TestChangingAPasswordNeedsTheOldOneAndEndsOtherSessions(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		member := s.As(contracts.Subscriber)
		const change = "POST /api/auth/password"
		leftOpen := s.Session(member)
		s.Advance(time.Hour)
		leftOpen.Do(change, `{"password":"cafe\u0301 au lait"}`).Refused(403, "RECENT_SIGN_IN_REQUIRED")

		here := s.Session(member)
		here.Do(change, `{"password":"short"}`).Invalid("password")
		here.OK(change, `{"password":"cafe\u0301 au lait"}`)
		signedOut(t, leftOpen)
		here.Do(change, `{"password":"another one"}`).Invalid("currentPassword")
		here.OK(change, `{"currentPassword":"café au lait","password":"another one"}`)
		here.OK("GET /api/auth/security").Has("hasPassword", "true")
		s.Browser().OK(login, `{"email":%q,"password":"another one"}`, member.Email)
	})
}

func TestOnlyTheLinkInTheLogClaimsAFreshServerAndOnlyOnce(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		token := func() string {
			link, err := s.Auth.SetupLink(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			return strings.TrimPrefix(link, apitest.Origin+"/auth/link?token=")
		}
		first, second, browser := token(), token(), s.Browser()
		const claim = `{"token":%q,"email":%q,"name":"Owner","password":"long enough"}`
		browser.OK("GET /api/auth/setup").Has("needed", "true")
		browser.Do(useLink, claim, "", "a@example.com").Refused(400, "INVALID_LINK")
		browser.Do(useLink, claim, first, "no address").Invalid("email")
		browser.Do(useLink, `{"token":%q,"email":"a@example.com"}`, first).Invalid("password")

		browser.OK(useLink, claim, first, " A@example.com").Has("user.[email,isOwner,role]", `["a@example.com",true,50]`)
		browser.OK("GET /api/sites")
		for _, spent := range []string{first, second} {
			s.Browser().Do(useLink, claim, spent, "b@example.com").Refused(400, "INVALID_LINK")
		}
		browser.OK("GET /api/auth/setup").Has("needed", "false")
		if again := token(); again != "" {
			t.Errorf("a claimed server offers %s", again)
		}
	})
}
