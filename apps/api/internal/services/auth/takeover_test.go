package auth_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// allThatAnAdminSees is every reply in which a site's admin might hope to find a link.
func allThatAnAdminSees(admin apitest.Client) (seen string) {
	for _, path := range []string{"/api/invitations", "/api/audit", "/api/email/log", "/api/users", "/api/tokens", "/api/email/preview?template=invitation"} {
		seen += admin.OK("GET " + path).Body
	}
	admin.Do("GET /api/audit?instance=true").Forbidden()
	admin.Do("GET /api/email/log?instance=true").Forbidden()
	return seen
}

func TestASitesAdminCannotTakeOverAnAccountThatAlsoBelongsToAnother(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		s.AddSite("rival")
		victim := s.Admin()
		s.Also(victim, "rival", contracts.Subscriber)
		password, atHome := s.WithPassword(victim), s.Session(victim)
		rival, user := s.Session(s.Member("rival", contracts.Admin)), "/api/users/"+victim.ID

		rival.Do("PUT "+user, `{"email":"mine@evil.example"}`).Forbidden()
		rival.Do("PUT "+user, `{"name":"Defaced"}`).Forbidden()
		rival.OK("PUT "+user, `{"email":%q,"role":20,"password":"chosen by me","isOwner":true}`, victim.Email).Has("item.isOwner", "false")
		rival.OK("POST /api/tokens", `{"name":"x","scopes":["admin"],"userId":%q}`, victim.ID).Has("info.userId", `"`+rival.ID+`"`)
		rival.Do("POST /api/auth/switch-site", `{"site":"default"}`).Refused(404, "SITE_NOT_FOUND")

		var seen string
		var links []string
		for _, purpose := range []string{"magic-link", "password-reset"} {
			seen += rival.OK("POST /api/auth/"+purpose+"/send", `{"email":%q}`, victim.Email).Body
			links = append(links, inbox.Token(victim.Email))
		}
		rival.OK("POST " + user + "/disable")
		rival.OK("DELETE " + user)
		seen += rival.OK("POST /api/auth/invite", `{"email":%q}`, victim.Email).Has("inviteUrl", "").Body
		links = append(links, inbox.Token(victim.Email))
		s.AwaitJobs()

		seen += allThatAnAdminSees(rival) + s.Rows("river_job", "_pilcrow_mail", "_pilcrow_challenges", "_pilcrow_invitations", "_pilcrow_audit")
		for _, link := range links {
			if strings.Contains(seen, link) {
				t.Errorf("a link can be read in %s", seen)
			}
		}
		rival.OK("GET /api/email/log").Has("items", "[]")

		// Nothing of the victim's has changed, and even the invitation cannot set a password.
		s.Browser().Do(useLink, `{"token":%q,"password":"chosen by me"}`, links[2]).Invalid("password")
		atHome.OK(me).Has("[email,name,role]", `["`+victim.Email+`","admin",50]`)
		victim.OK(me)
		s.Browser().OK(login, password)
	})
}

func TestAnInvitationMakesNoAccountAndTellsOfNone(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		s.AddSite("rival")
		known, rival := s.Admin(), s.Member("rival", contracts.Admin)
		shape := func(email string) string {
			reply := rival.OK("POST /api/auth/invite", `{"email":%q,"password":"chosen by me"}`, email)
			return strings.ReplaceAll(reply.JSON("[@keys,message,item.@keys]"), email, "")
		}
		if withAccount, without := shape(known.Email), shape("future@example.com"); withAccount != without {
			t.Errorf("got %s and %s", withAccount, without)
		}
		if accounts := s.Rows("_pilcrow_accounts"); strings.Contains(accounts, "future@") {
			t.Errorf("an account was made for somebody who may join another site later: %s", accounts)
		}
		rival.OK("GET /api/users").Has("items.#", "1")
	})
}

func TestAnOwnersHandCanSetCredentials(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		owner, member := s.Owner(), s.As(contracts.Author)
		link := owner.OK("POST /api/auth/invite", `{"email":"new@example.com"}`).Text("inviteUrl")
		if !strings.HasSuffix(link, "token="+inbox.Token("new@example.com")) {
			t.Errorf("the owner got %q", link)
		}

		s.AddSite("acme")
		owner.OK("POST /api/auth/invite", `{"email":%q}`, s.Member("acme", contracts.Admin).Email).Has("inviteUrl", "")
		inbox.Next()
		owner.Do("PUT /api/users/"+owner.ID, `{"email":"mine@evil.example"}`).Forbidden()

		owner = s.Session(owner)
		browser := s.Session(member)
		askFor(s, "magic-link", member.Email)
		toOldAddress := inbox.Token(member.Email)
		owner.Do("PUT /api/users/"+member.ID, `{"email":%q}`, owner.Email).Refused(409, "CONFLICT", "email")
		owner.OK("PUT /api/users/"+member.ID, `{"email":"Moved@example.com"}`).Has("item.email", `"moved@example.com"`)
		signedOut(t, browser)
		s.Browser().Do(useLink, token, toOldAddress).Refused(400, "INVALID_LINK")
	})
}
