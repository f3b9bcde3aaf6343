package plugins_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestAPublicRouteCanPassARequestToAnotherSite(t *testing.T) {
	pass := func(ctx *plugin.Context, _ plugin.Request, in struct{ To map[string]string }) (plugin.Response, error) {
		response, err := plugin.JSON(map[string]string{"site": ctx.Site.Name})
		response.PassTo = in.To[ctx.Site.Name]
		return response, err
	}
	relay := define("relay")
	relay.Routes = []plugin.Route{plugin.Post("open", pass).AsPublic(), plugin.Post("closed", pass)}
	s, admin := running(apitest.OnSQLite(t), relay)
	s.AddSite("rival", "rival.example")
	home := admin.OK("POST /api/plugins/relay/open", `{"To":{}}`).Text("site")
	rivalID, homeID := s.Operator("rival").SiteID, s.Operator(contracts.DefaultSite).SiteID
	answers := func(caller apitest.Client, route, to, want string) {
		t.Helper()
		caller.OK("POST /api/plugins/relay/"+route, `{"To":{%q:%q,"rival":%q}}`, home, to, homeID).Has("site", `"`+want+`"`)
	}

	answers(s.Anybody(), "open", rivalID, home)
	answers(s.Anybody(), "open", "nowhere", home)
	s.Member("rival", contracts.Admin).Enable("relay")
	answers(s.Anybody(), "open", rivalID, "rival")
	answers(admin, "closed", rivalID, home)
	s.Owner().OK("PUT /api/sites/rival", `{"suspended":true}`)
	answers(s.Anybody(), "open", rivalID, home)
}
