package auth_test

import (
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const token = `{"token":%q}`

func askFor(s *apitest.Server, purpose, email string) apitest.Reply {
	return s.Anybody().OK("POST /api/auth/"+purpose+"/send", `{"email":%q}`, email)
}

func TestAMagicLinkSurvivesAScannerAndWorksOnceForFifteenMinutes(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		member := s.As(contracts.Author)
		unknown := askFor(s, "magic-link", "nobody@example.com")
		known := s.Anybody().OK("POST /api/auth/magic-link/send", `{"email":" %s","redirect":"/next"}`, strings.ToUpper(member.Email))
		secret := inbox.Token(member.Email)
		s.AwaitJobs()
		if sent := inbox.Messages(); known.Body != unknown.Body || len(sent) != 1 || !sent[0].TLS || sent[0].Mechanism == "" {
			t.Errorf("the replies were %s and %s, and the mail %+v", known.Body, unknown.Body, sent)
		}

		scanner := s.Browser()
		for _, method := range []string{"GET", "HEAD", "GET"} {
			if page := scanner.Do(method + " /auth/link?token=" + secret); page.Status != 200 {
				t.Errorf("%s got %d", method, page.Status)
			}
		}
		signedOut(t, scanner)

		s.Advance(14 * time.Minute)
		browser := s.Browser()
		browser.Do(useLink, `{"token":%q,"password":"sneaked in"}`, secret).Invalid("password")
		browser.OK(useLink, token, secret).Has("redirect", `"/next"`)
		browser.OK(me).Has("id", `"`+member.ID+`"`)
		s.Browser().Do(useLink, token, secret).Refused(400, "INVALID_LINK")

		askFor(s, "magic-link", member.Email)
		secret = inbox.Token(member.Email)
		s.AwaitJobs()
		s.Advance(15 * time.Minute)
		s.Browser().Do(useLink, token, secret).Refused(400, "INVALID_LINK")
	})
}

func TestConcurrentUsesOfALinkSignInOnce(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		admin, nodes := s.Admin(), []*apitest.Server{s, s.Node()}
		askFor(s, "magic-link", admin.Email)
		magic := inbox.Token(admin.Email)
		admin.OK("POST /api/auth/invite", `{"email":"new@example.com"}`)
		for _, secret := range []string{magic, inbox.Token("new@example.com")} {
			statuses := make([]int, 6)
			var running sync.WaitGroup
			for n := range statuses {
				running.Go(func() { statuses[n] = nodes[n%2].Browser().Do(useLink, token, secret).Status })
			}
			running.Wait()
			if slices.Sort(statuses); !slices.Equal(statuses, []int{200, 400, 400, 400, 400, 400}) {
				t.Errorf("got %v", statuses)
			}
		}
	})
}

func TestAResetEndsEverySessionAndEveryOtherLink(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		member := s.As(contracts.Author)
		oldLogin, thief := s.WithPassword(member), s.Session(member)
		askFor(s, "magic-link", member.Email)
		magic := inbox.Token(member.Email)
		askFor(s, "password-reset", member.Email)
		reset, browser := inbox.Token(member.Email), s.Browser()

		browser.OK("POST /api/auth/link/inspect", token, reset).Has("purpose", `"password-reset"`)
		browser.Do(useLink, token, reset).Invalid("password")
		browser.OK(useLink, `{"token":%q,"password":"a new password"}`, reset)
		browser.OK(me)
		signedOut(t, thief)
		s.Browser().Do(useLink, token, magic).Refused(400, "INVALID_LINK")
		s.Browser().Do(login, oldLogin).Refused(401, "INVALID_CREDENTIALS")
		s.Browser().OK(login, `{"email":%q,"password":"a new password"}`, member.Email)
	})
}

func TestAnInvitationJoinsOnceAndCanBeReplacedRevokedOrExpire(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		s.AddSite("acme")
		admin := s.Member("acme", contracts.Admin)
		invite := func(email string, role int) (id, secret string) {
			id = admin.OK("POST /api/auth/invite", `{"email":%q,"role":%d}`, strings.ToUpper(email), role).Text("item.id")
			return id, inbox.Token(email)
		}
		admin.Do("POST /api/auth/invite", `{"email":"a@example.com","role":99}`).Invalid("role")
		admin.Do("POST /api/auth/invite", `{"email":%q}`, admin.Email).Refused(409, "CONFLICT", "email")
		_, replaced := invite("a@example.com", 50)
		_, good := invite("a@example.com", 40)
		id, revoked := invite("b@example.com", 10)
		_, late := invite("c@example.com", 10)
		admin.OK("DELETE /api/invitations/" + id)
		s.AwaitJobs()
		admin.OK("GET /api/invitations").Has("items.#.[email,role,mailStatus]", `[["c@example.com",10,"sent"],["a@example.com",40,"sent"]]`)

		browser := s.Browser()
		browser.OK("POST /api/auth/link/inspect", token, good).Has("@this", `{"purpose":"invitation","email":"a@example.com","siteName":"acme","hasAccount":false}`)
		browser.OK(useLink, `{"token":%q,"name":"New\nEditor","password":"long enough"}`, good)
		browser.OK(me).Has("[name,role,siteId]", `["New Editor",40,"`+admin.SiteID+`"]`)
		s.Browser().OK(login, `{"email":"a@example.com","password":"long enough"}`)

		s.Browser().Do(useLink, token, replaced).Refused(400, "INVALID_LINK")
		s.Browser().Do(useLink, token, revoked).Refused(400, "INVALID_LINK")
		s.Browser().Do(useLink, token, good).Refused(400, "INVALID_LINK")
		s.Advance(7 * 24 * time.Hour)
		s.Browser().Do(useLink, token, late).Refused(400, "INVALID_LINK")
	})
}

func TestSignUpIsForAllowedDomainsAlone(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		admin := s.Admin()
		admin.Do("POST /api/allowed-domains", `{"domain":"acme.example","defaultRole":50}`).Invalid("defaultRole")
		admin.Do("POST /api/allowed-domains", `{"domain":"*.example"}`).Invalid("domain")
		admin.OK("POST /api/allowed-domains", `{"domain":" @Acme.example","defaultRole":20}`)
		for _, outsider := range []string{"a@other.example", "a@sub.acme.example", "a@acme.example.org"} {
			askFor(s, "signup", outsider)
		}
		askFor(s, "signup", "first@ACME.example")
		browser := s.Browser()
		id := browser.OK(useLink, token, inbox.Token("first@acme.example")).Has("user.role", "20").Text("user.id")

		// Signing up again is no way around being disabled.
		admin.OK("POST /api/users/" + id + "/disable")
		askFor(s, "signup", "first@acme.example")
		browser.Do(useLink, token, inbox.Token("first@acme.example")).Forbidden()

		askFor(s, "signup", "second@acme.example")
		tooLate := inbox.Token("second@acme.example")
		admin.OK("PUT /api/allowed-domains/acme.example", `{"enabled":false}`)
		browser.Do(useLink, token, tooLate).Refused(400, "INVALID_LINK")
		if s.AwaitJobs(); len(inbox.Messages()) != 3 {
			t.Errorf("%d messages were sent, want 3", len(inbox.Messages()))
		}
	})
}
