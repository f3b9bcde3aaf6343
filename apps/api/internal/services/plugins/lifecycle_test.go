package plugins_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestAPluginLivesInOneSiteAtATime(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		step := func(signal plugin.Signal[struct{}]) plugin.Hook {
			return signal.Handle(func(ctx *plugin.Context, _ struct{}) error { return d.note(signal.Name, ctx.Site.Name) })
		}
		p := probing(define("memo", step(plugin.Install), step(plugin.Activate), step(plugin.Deactivate),
			plugin.Uninstall.Handle(func(_ *plugin.Context, e plugin.UninstallEvent) error { return d.note("uninstall", e.DeleteData) })))
		s = s.WithPlugins(p.Plugin)
		s.AddSite("rival")
		admin, rival := s.Admin(), s.Member("rival", contracts.Admin)
		admin.OK("POST /api/settings", `{"title":"Ours"}`)
		const memo = "/api/admin/plugins/memo"
		count := func(ctx *plugin.Context) (any, error) { return ctx.KV.Increment("n", 1) }

		admin.OK("GET "+memo).Has("item.status", `"available"`)
		admin.Do("POST /api/plugins/memo/do").Missing()
		admin.Enable("memo", "memo")
		d.await(t, s, "plugin:install Ours", "plugin:activate Ours")
		p.do(admin, count).Has("result", "1")
		rival.Do("POST /api/plugins/memo/do").Missing()
		rival.Enable("memo")
		d.await(t, s, "plugin:install rival", "plugin:activate rival")
		p.do(rival, count).Has("result", "1")

		other := s.Node()
		p.do(admin.At(other), count).Has("result", "2")
		admin.OK("POST "+memo+"/disable").Has("item.status", `"disabled"`)
		admin.At(other).Do("POST /api/plugins/memo/do").Missing()
		admin.At(other).Enable("memo")
		p.do(admin, count).Has("result", "3")
		d.await(t, s, "plugin:deactivate Ours", "plugin:activate Ours")

		admin.OK("POST " + memo + "/uninstall")
		admin.Enable("memo")
		p.do(admin, count).Has("result", "4")
		admin.OK("POST "+memo+"/uninstall", `{"deleteData":true}`)
		admin.Enable("memo")
		p.do(admin, count).Has("result", "1")
		p.do(rival, count).Has("result", "2")
		apitest.Says(t, strings.Join(d.read(), ","), "plugin:deactivate Ours,uninstall false,plugin:install", "uninstall true")
		apitest.Says(t, admin.OK("GET /api/audit").Body, "plugin.enabled", "plugin.disabled", "plugin.uninstalled")
		admin.Do("POST /api/admin/plugins/nothing/enable").Missing()
	})
}

func TestAPluginThatCannotStartStaysOffAndOneThatCannotStopGoes(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s = s.WithPlugins(
			define("broken", plugin.Cron.Handle(func(*plugin.Context, plugin.TaskEvent) error { return nil }), plugin.Activate.Handle(func(ctx *plugin.Context, _ struct{}) error {
				return errors.Join(ctx.Jobs.Schedule("tick", "@hourly", nil), errors.New("no licence key"))
			})),
			define("clingy", plugin.Deactivate.Handle(func(*plugin.Context, struct{}) error { panic("never") })),
		)
		admin := s.Admin()
		apitest.Says(t, admin.Do("POST /api/admin/plugins/broken/enable").Refused(400, "PLUGIN_REFUSED").Error("message"), "no licence key")
		admin.OK("GET /api/admin/plugins/broken").Has("item.status", `"available"`)
		if left := s.Rows("_pilcrow_plugin_tasks"); left != "" {
			t.Errorf("its schedule is left: %s", left)
		}
		admin.Enable("clingy")
		admin.OK("POST /api/admin/plugins/clingy/disable").Has("item.status", `"disabled"`)
	})
}

func TestDependenciesHoldBothWays(t *testing.T) {
	shop, picky := define("shop"), define("picky")
	shop.Manifest.Dependencies, picky.Manifest.Dependencies = map[string]string{"base": "^1.0"}, map[string]string{"base": ">=2"}
	admin := apitest.OnSQLite(t).WithPlugins(define("base"), shop, picky).Admin()
	refused := func(step, cause string) {
		t.Helper()
		apitest.Says(t, admin.Do("POST /api/admin/plugins/"+step).Refused(409, "PLUGIN_DEPENDENCY").Error("message"), cause)
	}
	refused("shop/enable", "needs the plugin base ^1.0")
	admin.Enable("base", "shop")
	refused("picky/enable", "this site has 1.0.0")
	refused("base/disable", "shop needs base")
	refused("base/uninstall", "shop needs base")
	admin.OK("POST /api/admin/plugins/shop/disable")
	admin.OK("POST /api/admin/plugins/base/disable")
}

func TestSettingsAreCheckedAndSecretsAreSealedAndMasked(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := probing(define("mailer"))
		p.Manifest.Settings = []plugin.Setting{
			{Key: "key", Type: plugin.SecretSetting}, {Key: "limit", Type: plugin.NumberSetting, Default: 5, Max: new(10.0)}, {Key: "hook", Type: plugin.URLSetting},
		}
		s, admin := running(s, p.Plugin)
		const settings = "/api/admin/plugins/mailer/settings"
		admin.OK("GET "+settings).Has("values", `{"limit":5}`).Has("secretsSet", `{"key":false}`)
		admin.Do("PUT "+settings, `{"values":{"key":"kept back","limit":11,"hook":"javascript:1","other":1}}`).Invalid("values.hook", "values.limit", "values.other")
		admin.OK("GET "+settings).Has("secretsSet", `{"key":false}`)
		saved := admin.OK("PUT "+settings, `{"values":{"key":"hunter2","limit":7}}`).Has("values", `{"limit":7}`).Has("secretsSet", `{"key":true}`)
		p.must(admin, func(ctx *plugin.Context) error { return ctx.KV.Set("settings:undeclared", "hunter3") })
		p.do(admin, func(ctx *plugin.Context) (any, error) { return ctx.Settings.All() }).Has("result", `{"key":"hunter2","limit":7,"undeclared":"hunter3"}`)
		if seen := saved.Body + s.Rows("_pilcrow_plugin_records", "_pilcrow_audit"); strings.Contains(seen, "hunter") {
			t.Errorf("a secret is in the clear: %s", seen)
		}
		admin.OK("PUT "+settings, `{"values":{"key":null,"limit":null}}`).Has("values", `{"limit":5}`).Has("secretsSet", `{"key":false}`)
	})
}
