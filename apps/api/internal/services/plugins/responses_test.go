package plugins_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

type pledge struct {
	Name   string `json:"name"`
	Amount int    `json:"amount,omitempty"`
	Public bool   `json:"public,omitempty"`
}

func kiosk() plugin.Plugin {
	p := define("kiosk")
	p.Routes = []plugin.Route{
		plugin.Post("pledge", func(_ *plugin.Context, r plugin.Request, in pledge) ([]any, error) {
			return []any{in, r.Form != nil, r.Proxied}, nil
		}).AsPublic(),
		plugin.Get("give", func(ctx *plugin.Context, _ plugin.Request, in pledge) (plugin.Response, error) {
			switch in.Name {
			case "page":
				return plugin.HTML([]byte("<p>Hello")), nil
			case "away":
				return plugin.Redirect(ctx.RouteURL("give", map[string][]string{"name": {"a b"}})), nil
			case "odd":
				return plugin.Response{Status: 7}, nil
			}
			return plugin.CSV("ä\"\n.csv", []string{"name"}, func(yield func([]string, error) bool) { yield([]string{in.Name}, nil) })
		}).AsPublic(),
	}
	return p
}

func TestARouteMayAnswerAPageARedirectOrAFile(t *testing.T) {
	s, _ := running(apitest.OnSQLite(t), kiosk())
	give := func(name string) apitest.Reply { return s.Anybody().Do("GET /api/plugins/kiosk/give?name=" + name) }
	if page := give("page"); page.Body != "<p>Hello" || !strings.HasPrefix(page.Header.Get("Content-Security-Policy"), "default-src 'none'") || !strings.HasPrefix(page.Header.Get("Content-Type"), "text/html") {
		t.Errorf("a page: %+v", page)
	}
	site := s.Anybody().OK("GET /api/site").Text("item.id")
	if away := give("away"); away.Status != 303 || away.Header.Get("Location") != apitest.Origin+"/api/plugins/kiosk/give?name=a+b&site="+site {
		t.Errorf("a redirect: %+v", away)
	}
	if file := give("%3DSUM(1,2)"); file.Body != "\ufeffname\n\"'=SUM(1,2)\"\n" || file.Header.Get("Content-Disposition") != "attachment; filename*=utf-8''%C3%A4%22%0A.csv" {
		t.Errorf("a file: %+v", file)
	}
	give("odd").Refused(503, "PLUGIN_FAILED")
}

func TestARouteTakesAFormAndKnowsOfATrustedProxy(t *testing.T) {
	s, _ := running(apitest.OnSQLite(t).With(apitest.Settings{"trusted-proxies": "10.0.0.0/8"}), kiosk())
	form := s.Anybody().With("Content-Type", "application/x-www-form-urlencoded").With("X-Forwarded-For", "10.1.1.1")
	const route = "POST /api/plugins/kiosk/pledge"
	form.OK(route+"?name=query&amount=5", "%s", "name=J%C3%BCrgen+M&public=on").Has("@this", `[{"name":"Jürgen M","amount":5,"public":true},true,false]`)
	form.From("10.0.0.1").OK(route, "name=A&amount=").Has("@this", `[{"name":"A"},true,true]`)
	form.OK(route, `{"name":"by curl"}`).Has("@this", `[{"name":"by curl"},false,false]`)
	for _, bad := range []string{"name=%00", "name=%FF", "name=100%", "name=A&amount=many", "amount=1"} {
		form.Do(route, "%s", bad).Refused(400, "VALIDATION_ERROR")
	}
}

func TestFlagsAreTheOperatorsAndOpenTheirHost(t *testing.T) {
	service := httptest.NewServer(http.NotFoundHandler())
	defer service.Close()
	p := probing(granted(define("pay"), plugin.NetworkRequest))
	p.Flags = []plugin.Flag{{Name: "api", Default: "https://api.example", IsURL: true}, {Name: "mode", Default: "live"}}
	s, admin := running(apitest.OnSQLite(t).With(apitest.Settings{"outbound-allow": service.Listener.Addr().String()}), p.Plugin)
	fetch := func(ctx *plugin.Context) (any, error) {
		response, err := ctx.HTTP.Get(service.URL)
		if err != nil {
			return errors.Is(err, plugin.ErrUndeclared), nil
		}
		return fmt.Sprint(response.StatusCode, ctx.Flag("mode")), response.Body.Close()
	}
	p.do(admin, fetch).Has("result", "true")
	p.do(admin.At(s.With(apitest.Settings{"plugin-pay-api": service.URL})), fetch).Has("result", `"404live"`)
}

func TestAHashIsOfOneSiteAndPlugin(t *testing.T) {
	one, other := probing(define("one")), probing(define("other"))
	s, admin := running(apitest.OnSQLite(t), one.Plugin, other.Plugin)
	s.AddSite("rival", "rival.example")
	rival := s.Member("rival", 50)
	rival.Enable("one")
	hash := func(p probe, as apitest.Client, texts ...string) string {
		return p.do(as, func(ctx *plugin.Context) (any, error) { return ctx.Hash(texts...), nil }).Text("result")
	}
	own := hash(one, admin, "a", "b")
	if own != hash(one, admin.At(s.Node()), "a", "b") || own == hash(one, admin, "a b") || own == hash(one, admin, "ab") || own == hash(other, admin, "a", "b") || own == hash(one, rival, "a", "b") {
		t.Errorf("%s is not the hash of its texts, site and plugin alone", own)
	}
}
