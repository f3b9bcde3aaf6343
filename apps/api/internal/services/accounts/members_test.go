package accounts_test

import (
	"slices"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const me = "GET /api/auth/me"

func TestMembersAreListedSearchedAndPaged(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, author, editor := s.Admin(), s.As(contracts.Author), s.As(contracts.Editor)
		s.Session(author).OK("PUT /api/auth/me", `{"name":" ÉCOLE desk "}`).Has("name", `"ÉCOLE desk"`)
		for query, want := range map[string][]string{
			"": {admin.ID, author.ID, editor.ID}, "role=editor": {editor.ID}, "role=30": {author.ID}, "search=%C3%A9cole": {author.ID}, "search=%25": nil,
		} {
			if got := admin.Walk("/_emdash/api/admin/users?limit=1&"+query, "id"); !slices.Equal(got, want) {
				t.Errorf("%s: got %v, want %v", query, got, want)
			}
		}
	})
}

func TestADisabledMemberIsShutOutOfThatSiteAlone(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		admin, here := s.Admin(), s.As(contracts.Author)
		there := s.Also(here, "acme", contracts.Editor)
		login, browserHere, browserThere := s.WithPassword(here), s.Session(here), s.Session(there)
		user := "/api/users/" + here.ID

		admin.OK("PUT "+user, `{"role":20}`)
		browserHere.OK(me).Has("role", "20")
		admin.OK("POST " + user + "/disable")
		here.Do(me).Refused(401, "INVALID_TOKEN")
		browserHere.Do(me).Refused(401, "NOT_AUTHENTICATED")
		browserThere.Do("POST /api/auth/switch-site", `{"site":"default"}`).Refused(404, "SITE_NOT_FOUND")
		there.OK(me)
		s.Browser().OK("POST /api/auth/login", login).Has("user.siteId", `"`+there.SiteID+`"`)

		admin.OK("POST " + user + "/enable")
		here.OK(me)
		browserHere.Do(me).Refused(401, "NOT_AUTHENTICATED")

		admin.OK("DELETE " + user)
		here.Do(me).Refused(401, "INVALID_TOKEN")
		s.Member("acme", contracts.Admin).OK("POST " + user + "/disable")
		s.Browser().Do("POST /api/auth/login", login).Forbidden()
	})
}

func TestASiteKeepsAnAdminAndAnOwnerKeepsTheirWayIn(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		self := "/api/users/" + admin.ID
		admin.Do("PUT "+self, `{"role":40}`).Refused(400, "SELF_ROLE_CHANGE")
		admin.Do("POST " + self + "/disable").Invalid()
		admin.Do("DELETE "+self).Refused(409, "LAST_ADMIN")

		owner := s.Owner()
		admin.Do("POST /api/users/" + owner.ID + "/disable").Forbidden()
		owner.Do("PUT "+self, `{"role":45}`).Invalid("role")
		owner.OK("DELETE /api/users/" + owner.ID)
		s.Browser().OK("POST /api/auth/login", s.WithPassword(owner)).Has("user.role", "50")
	})
}

func TestConcurrentDemotionsLeaveOneAdmin(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		other := s.Node()
		for _, site := range []string{"a", "b", "c", "d", "e"} {
			s.AddSite(site)
			first, second := s.Member(site, contracts.Admin), s.Member(site, contracts.Admin).At(other)
			var running sync.WaitGroup
			running.Go(func() { first.Do("PUT /api/users/"+second.ID, `{"role":10}`) })
			running.Go(func() { second.Do("POST /api/users/" + first.ID + "/disable") })
			running.Wait()
			if admins, err := s.Accounts.Store.ActiveAdmins(t.Context(), first.SiteID); admins != 1 {
				t.Errorf("%d admins are left: %v", admins, err)
			}
		}
	})
}
