package auth_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestARequestOnItsWayGivesNoAccessOnceItsSenderIsShutOut(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		victim, other := s.Admin(), s.Admin()
		thief, _, err := s.Sessions.Authenticate(t.Context(), s.Session(victim).Cookie("pilcrow_session"))
		if err != nil {
			t.Fatal(err)
		}
		rival, _, _ := s.Sessions.Authenticate(t.Context(), s.Session(other).Cookie("pilcrow_session"))

		askFor(s, "magic-link", victim.Email)
		browser := s.Browser()
		browser.OK(useLink, token, inbox.Token(victim.Email))
		browser.OK("DELETE /api/auth/sessions")
		browser.OK("PUT /api/users/"+other.ID, `{"role":40}`)
		_, totpErr := s.Auth.BeginTOTP(t.Context(), thief)
		for what, err := range map[string]error{
			"a password":      s.Auth.ChangePassword(t.Context(), thief, auth.PasswordChange{Password: "thief thief"}),
			"a second factor": totpErr,
			"a membership":    s.Accounts.SetDisabled(t.Context(), rival, s.As(contracts.Author).ID, true),
		} {
			if !contracts.Forbidden.Matches(err) {
				t.Errorf("changing %s gave %v", what, err)
			}
		}
	})
}

func TestRecoveryLeavesNoWayIn(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		s.AddSite("acme")
		victim, acme := s.Admin(), s.Member("acme", contracts.Admin)
		acme.OK("POST /api/allowed-domains", `{"domain":"example.com"}`)
		s.Anybody().OK("POST /api/auth/signup/send?site=acme", `{"email":%q}`, victim.Email)
		links := []string{inbox.Token(victim.Email)}
		acme.OK("POST /api/auth/invite", `{"email":%q}`, victim.Email)
		links = append(links, inbox.Token(victim.Email))
		victim.OK("POST /api/auth/invite", `{"email":"thief@evil.example","role":50}`)
		links = append(links, inbox.Token("thief@evil.example"))

		if _, err := s.Auth.Recover(t.Context(), contracts.Operator(""), victim.Email); err != nil {
			t.Fatal(err)
		}
		victim.Do(me).Refused(401, "INVALID_TOKEN")
		for _, link := range links {
			s.Browser().Do(useLink, token, link).Refused(400, "INVALID_LINK")
		}
	})
}

func TestAnAdminWhoIsShutOutCannotComeBackByTheirOwnInvitation(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		staying := s.Admin()
		for _, shutOut := range []func(user string){
			func(user string) { staying.OK("DELETE " + user) },
			func(user string) { staying.OK("POST " + user + "/disable") },
			func(user string) { staying.OK("PUT "+user, `{"role":40}`) },
		} {
			leaving := s.Admin()
			leaving.OK("POST /api/auth/invite", `{"email":"back@evil.example","role":50}`)
			link := inbox.Token("back@evil.example")
			shutOut("/api/users/" + leaving.ID)
			s.Browser().Do(useLink, token, link).Refused(400, "INVALID_LINK")
		}
	})
}

func TestStrangersUseUpNeitherAMailboxNorASitesQuota(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, _ *apitest.Inbox) {
		owner, limited := s.Owner(), s.With(apitest.Settings{"rate-limit": "on"})
		owner.OK("PUT /api/sites/default", `{"emailDailyQuota":4}`)
		owner.OK("POST /api/allowed-domains", `{"domain":"example.com"}`)
		const signUp = "POST /api/auth/signup/send"
		for range 5 {
			limited.Anybody().OK(signUp, `{"email":%q}`, owner.Email)
		}
		limited.Anybody().Do(signUp, `{"email":%q}`, owner.Email).Refused(429, "RATE_LIMITED")
		limited.Anybody().OK("POST /api/auth/magic-link/send", `{"email":%q}`, owner.Email)
		s.AwaitJobs()
		owner.OK("POST /api/auth/invite", `{"email":"a@example.org"}`)
		owner.OK("POST /api/auth/invite", `{"email":"b@example.org"}`)
		owner.Do("POST /api/auth/invite", `{"email":"c@example.org"}`).Refused(429, "QUOTA_EXCEEDED")
	})
}
