package devices_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/devices"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const authorize = "POST /_emdash/api/oauth/device/authorize"

func poll(s *apitest.Server, code apitest.Reply) apitest.Reply {
	return s.Anybody().Do("POST /_emdash/api/oauth/device/token", `{"device_code":%q,"grant_type":%q}`, code.Text("device_code"), devices.GrantType)
}

func turnedAway(t *testing.T, reply apitest.Reply, want string) {
	t.Helper()
	if reply.Status != 400 || strings.TrimSpace(reply.Body) != want {
		t.Errorf("got %d %s, want %s", reply.Status, reply.Body, want)
	}
}

func TestADeviceIsApprovedRefreshedAndRevoked(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		member := s.Member("acme", contracts.Editor)
		browser := s.Session(member)
		s.Anybody().Do("POST /api/oauth/device/code", `{"scope":"everything"}`).Invalid("scope")
		code := s.Anybody().OK("POST /api/oauth/device/code", `{"client_id":"emdash-cli","scope":"schema:read settings:manage"}`).Has("[expires_in,interval]", "[900,5]")
		turnedAway(t, poll(s, code), `{"error":"authorization_pending"}`)
		turnedAway(t, poll(s, code), `{"error":"slow_down","interval":10}`)

		typed := strings.ToLower(strings.ReplaceAll(code.Text("user_code"), "-", ""))
		browser.OK("GET /api/oauth/device/authorize?user_code="+typed).Has("scope", `"schema:read settings:manage"`)
		browser.OK(authorize, `{"user_code":%q}`, typed).Has("authorized", "true")
		s.Admin().Do(authorize, `{"user_code":%q}`, typed).Missing()
		grant := poll(s, code).OK().Has("[token_type,expires_in]", `["Bearer",3600]`)
		turnedAway(t, poll(s, code), `{"error":"invalid_grant"}`)

		holding := func(token string) apitest.Client { return s.Anybody().With("Authorization", "Bearer "+token) }
		device, refreshToken := holding(grant.Text("access_token")), grant.Text("refresh_token")
		device.OK("GET /api/site").Has("item.slug", `"acme"`)
		device.OK("GET /api/schema")
		device.Do("GET /api/auth/me").Refused(403, "INSUFFICIENT_SCOPE")
		device.Do("POST /api/settings", `{}`).Forbidden()
		holding(refreshToken).Do("GET /api/schema").Refused(401, "INVALID_TOKEN")
		s.Anybody().With("Cookie", "pilcrow_session="+refreshToken).Do("GET /api/schema").Refused(401, "NOT_AUTHENTICATED")
		browser.OK("GET /api/auth/sessions").Has("items.#.kind", `["device","browser"]`)

		const refresh, body = "POST /api/oauth/token/refresh", `{"grant_type":"refresh_token","refresh_token":%q}`
		s.Advance(time.Hour)
		device.Do("GET /api/schema").Refused(401, "INVALID_TOKEN")
		s.Anybody().Do(refresh, body, browser.Cookie("pilcrow_session")).Refused(401, "INVALID_TOKEN")
		device = holding(s.Anybody().OK(refresh, body, refreshToken).Text("access_token"))
		device.OK("GET /api/schema")

		s.Anybody().OK("POST /api/oauth/token/revoke", `{"token":%q}`, refreshToken).Has("revoked", "true")
		device.Do("GET /api/schema").Refused(401, "INVALID_TOKEN")
		s.Anybody().Do(refresh, body, refreshToken).Refused(401, "INVALID_TOKEN")
	})
}

func TestATokenApprovesADeviceButADeviceDoesNot(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		ask := func() apitest.Reply { return s.Anybody().OK("POST /api/oauth/device/code", `{"scope":"admin"}`) }
		member, first, second := s.As(contracts.Author), ask(), ask()
		member.OK(authorize, `{"user_code":%q}`, first.Text("user_code"))
		device := s.Anybody().With("Authorization", "Bearer "+poll(s, first).OK().Text("access_token"))
		device.Do(authorize, `{"user_code":%q}`, second.Text("user_code")).Forbidden()

		member.OK(authorize, `{"user_code":%q}`, second.Text("user_code"))
		s.Session(member).OK("DELETE /api/auth/sessions")
		turnedAway(t, poll(s, second), `{"error":"invalid_grant"}`)
	})
}

func TestADeviceIsDeniedOrTimesOut(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		denied, late := s.Anybody().OK("POST /api/oauth/device/code"), s.Anybody().OK("POST /api/oauth/device/code")
		admin.OK(authorize, `{"user_code":%q,"action":"deny"}`, denied.Text("user_code")).Has("authorized", "false")
		turnedAway(t, poll(s, denied), `{"error":"access_denied"}`)

		s.Advance(15 * time.Minute)
		admin.Do(authorize, `{"user_code":%q}`, late.Text("user_code")).Missing()
		turnedAway(t, poll(s, late), `{"error":"expired_token"}`)
	})
}
