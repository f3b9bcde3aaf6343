package plugins_test

import (
	"fmt"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func greeter(version, more, code string) string {
	return apitest.Bundle(fmt.Sprintf(`{"id":"greeter","version":%q%s}`, version, more),
		fmt.Sprintf("export default {\nroutes: { hello: { public: true, handler: async (_, ctx) => ctx.plugin.version } },\n%s}", code))
}

func TestOwnersInstallAndAdminsConsentToEachVersion(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		owner, admin := s.Owner(), s.Admin()
		const item, hello = "/api/admin/plugins/greeter", "GET /api/plugins/greeter/hello"
		first := greeter("1.0.0", "", "")
		admin.Review(first).Forbidden()
		reviewed := owner.Review(first).OK().Has("item.status", `"reviewed"`).Has("item.tier", `"scanned"`).Has("item.publicRoutes", `["hello"]`)
		admin.Do("POST " + item + "/enable").Missing()
		if path := owner.Install(first); apitest.ID(path) != reviewed.Text("item.id") || len(reviewed.Text("item.sha256")) != 64 {
			t.Errorf("the same file is %s, and %s", path, reviewed.Body)
		}
		s.Anybody().Do(hello).Missing()
		admin.Enable("greeter")
		apitest.Says(t, s.Anybody().OK(hello).Body, `"1.0.0"`)
		owner.Review(greeter("1.0.0", `,"capabilities":["users:read"]`, "")).Refused(409, "CONFLICT")
		owner.Review(apitest.Bundle(`{"id":"notepad","version":"2.0.0"}`, "export default {}")).Refused(409, "CONFLICT")

		owner.Install(greeter("1.10.0", `,"capabilities":["read:users"]`, ""))
		owner.Install(greeter("1.9.0", "", ""))
		admin.Enable("greeter")
		admin.OK("GET "+item).Has("item.version", `"1.0.0"`).Has("item.capabilities", "[]").Has("item.update.capabilities", `["users:read"]`).Has("item.update.tier", `"caution"`)
		admin.OK("POST "+item+"/enable", `{"version":"1.10.0"}`).Has("item.update", "null")
		for _, node := range []*apitest.Server{s, s.Node()} {
			apitest.Says(t, node.Anybody().OK(hello).Body, `"1.10.0"`)
		}
		admin.Do("POST "+item+"/enable", `{"version":"3.0.0"}`).Missing()
	})
}

func TestRejectedAndRevokedVersionsStayInTheHistoryAndNeverRun(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("rival")
		owner, admin, rival, other := s.Owner(), s.Admin(), s.Member("rival", contracts.Admin), s.Node()
		rejected := owner.Review(greeter("0.9.0", "", `hooks: { cron: () => eval("1") }`)).OK().Has("item.status", `"rejected"`).
			Has("item.findings.0.file", `"backend.js"`).Has("item.findings.0.line", "3")
		owner.Do("POST /api/plugin-bundles/"+rejected.Text("item.id")+"/install").Refused(400, "INVALID_PLUGIN")
		owner.Do("DELETE /api/plugin-bundles/"+rejected.Text("item.id")).Refused(409, "CONFLICT")
		owner.Review("no archive").Refused(400, "INVALID_PLUGIN")

		guard := greeter("1.0.0", `,"capabilities":["hooks.delivery-filter:register"]`, `hooks: { "delivery:filter": (e) => e.entries.map(({ id }) => ({ id, withhold: true })) }`)
		bundle := owner.Install(guard)
		admin.Collection("posts", "title string")
		post := "GET " + apitest.Public(admin.Publish("posts", `{"data":{"title":"Hidden"}}`))
		admin.Enable("greeter")
		rival.Enable("greeter")
		other.Anybody().OK("GET /api/plugins/greeter/hello?site=rival")
		s.Anybody().Do(post).Missing()
		owner.OK("GET /api/plugin-bundles").Has("items.#.sites", "[2,0]")

		owner.OK("POST "+bundle+"/revoke", `{"reason":"It leaks."}`)
		for _, site := range []string{"default", "rival"} {
			other.Anybody().Do("GET /api/plugins/greeter/hello?site=" + site).Missing()
		}
		s.Anybody().Do(post).Refused(503, "PLUGIN_FAILED")
		rival.OK("GET /api/admin/plugins/greeter").Has("item.status", `"revoked"`)
		rival.Do("POST /api/admin/plugins/greeter/enable").Refused(400, "INVALID_PLUGIN")
		owner.Review(guard).OK().Has("item.status", `"revoked"`)
		owner.Do("POST "+bundle+"/install").Refused(400, "INVALID_PLUGIN")
		owner.OK("GET /api/plugin-bundles").Has("items.#.status", `["revoked","rejected"]`).Has("items.0.reason", `"It leaks."`)
		if live := s.PluginRunner.Sandboxes.Live(); live != 0 {
			t.Errorf("%d sandboxes are left", live)
		}

		owner.Install(greeter("0.9.1", "", ""))
		admin.OK("GET /api/admin/plugins/greeter").Has("item.update.version", `"0.9.1"`)
		admin.OK("POST /api/admin/plugins/greeter/enable", `{"version":"0.9.1"}`).Has("item.status", `"enabled"`)
		s.Anybody().OK(post)
	})
}

func TestABackupHasThePluginsAndTheirCode(t *testing.T) {
	apitest.Across(t, func(t *testing.T, from, to *apitest.Server) {
		owner := from.Owner()
		owner.Install(greeter("1.0.0", "", ""))
		owner.Enable("greeter")
		to.RestoreFrom(from)
		apitest.Says(t, to.Node().Anybody().OK("GET /api/plugins/greeter/hello").Body, `"1.0.0"`)
	})
}
