package plugins_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type order struct {
	Item  string   `json:"item"`
	Count int      `json:"count,omitempty"`
	Tags  []string `json:"tags,omitempty"`
}

func (o order) Validate() error {
	if o.Count < 0 {
		return errors.New("count must not be negative")
	}
	return nil
}

func counter() plugin.Plugin {
	echo := func(ctx *plugin.Context, r plugin.Request, in order) (map[string]any, error) {
		switch in.Item {
		case "gone":
			return nil, plugin.Refuse("Sold out.").WithCode(http.StatusConflict, "SOLD_OUT")
		case "bug":
			return nil, errors.New("an internal matter")
		}
		return map[string]any{"in": in, "user": r.User, "header": r.Header, "body": string(r.Body), "site": ctx.Site.Name}, nil
	}
	cached := plugin.Get("open", echo).AsPublic()
	cached.CacheControl = "public, max-age=60"
	p := define("shop")
	p.Routes = []plugin.Route{
		cached, plugin.Post("open", echo).AsPublic().WithRate(2), plugin.Get("orders/all", echo), plugin.Post("desk", echo).WithPermission("content:edit_any"),
		blocks.Route(func(*plugin.Context, plugin.Request, blocks.Interaction) (blocks.Reply, error) {
			return blocks.Show(blocks.Header("Shop")), nil
		}),
	}
	p.Manifest.Pages, p.Manifest.Panels = []plugin.View{{ID: "/orders", Title: "Orders"}}, []plugin.View{{ID: "stock", Route: "desk"}}
	return p
}

func TestRoutesCheckTheirInput(t *testing.T) {
	_, admin := running(apitest.OnSQLite(t), counter())
	admin.OK("GET /_emdash/api/plugins/shop/orders/all?item=7&count=7&tags=a").Has("in", `{"item":"7","count":7,"tags":["a"]}`).Has("user.id", `"`+admin.ID+`"`)
	admin.OK("POST /api/plugins/shop/desk", `{ "item": "x" }`).Has("body", `"{ \"item\": \"x\" }"`)
	for body, cause := range map[string]string{``: "item", `{"item":1}`: "item", `[]`: "array", `{"item":"x","count":-1}`: "must not be negative"} {
		apitest.Says(t, admin.Do("POST /api/plugins/shop/desk", body).Invalid().Error("message"), cause)
	}
	admin.Do("GET /api/plugins/shop/orders/all?item=x&count=many").Invalid()
	admin.Do("POST /api/plugins/shop/desk", `{"item":`).Refused(400, "INVALID_JSON")
	admin.Do("POST /api/plugins/shop/desk", `{"item":%q}`, strings.Repeat("x", 1<<20)).Refused(413, "PAYLOAD_TOO_LARGE")
	admin.Do("POST /api/plugins/shop/desk", `{"item":"gone"}`).Refused(409, "SOLD_OUT")
	if failed := admin.Do("POST /api/plugins/shop/desk", `{"item":"bug"}`).Refused(503, "PLUGIN_FAILED"); strings.Contains(failed.Body, "internal") {
		t.Errorf("the cause is shown: %s", failed.Body)
	}
	admin.Do("DELETE /api/plugins/shop/desk").Refused(405, "METHOD_NOT_ALLOWED")
	admin.Do("GET /api/plugins/shop/orders").Missing()
}

func TestRoutesArePrivateUnlessDeclaredPublic(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s, admin := running(s, counter())
		s.AddSite("rival", "rival.example")
		stranger, editor, rival := s.Anybody().With("Origin", "https://blog.example"), s.As(contracts.Editor), s.Member("rival", contracts.Admin)
		const private, public = "GET /api/plugins/shop/orders/all?item=x", "GET /api/plugins/shop/open?item=x"

		stranger.Do(private).Refused(401, "NOT_AUTHENTICATED")
		editor.Do(private).Forbidden()
		editor.OK("POST /api/plugins/shop/desk", `{"item":"x"}`)
		rival.Do(private + "&site=default").Missing()
		s.Session(admin).With("X-Pilcrow-Request", "").Do(private).Refused(403, "CSRF_REJECTED")
		for _, reply := range []apitest.Reply{s.Session(admin).OK(private), admin.With("Origin", "https://blog.example").OK(private)} {
			if reply.Has("header.Cookie", "").Has("header.Authorization", ""); reply.Header.Get("Access-Control-Allow-Origin") != "" {
				t.Error("a private route is open to a foreign page")
			}
		}

		admin.OK(public).Has("user", "null")
		if header := stranger.OK(public).Header; header.Get("Access-Control-Allow-Origin") != "*" || header.Get("Cache-Control") != "public, max-age=60" {
			t.Errorf("a public route's headers: %v", header)
		}
		if preflight := stranger.Do("OPTIONS /api/plugins/shop/open"); preflight.Status != 204 || preflight.Header.Get("Access-Control-Allow-Origin") != "*" {
			t.Errorf("a preflight got %d %v", preflight.Status, preflight.Header)
		}
		stranger.OK("POST /api/plugins/shop/open", `{"item":"x"}`)
		stranger.With("Host", "rival.example").Do(public).Missing()
		rival.Enable("shop")
		stranger.With("Host", "rival.example").OK(public).Has("site", `"rival"`)
		rival.OK(private+"&site=default").Has("site", `"rival"`)
		s.Owner().OK("PUT /api/sites/rival", `{"suspended":true}`)
		stranger.Do(public+"&site=rival").Refused(403, "SITE_SUSPENDED")

		admin.OK("GET /api/admin/plugin-views").Has("items.#.id", `["/orders","stock"]`)
		editor.OK("GET /api/admin/plugin-views").Has("items", `[{"pluginId":"shop","pluginName":"shop","kind":"panel","id":"stock","title":"shop","route":"desk"}]`)
		admin.OK("POST /api/plugins/shop/admin", `{"type":"block_action","action_id":"a","value":{"any":[1]}}`).Has("blocks", `[{"text":"Shop","type":"header"}]`)
	})
}

func TestRoutesAreRateLimitedByCaller(t *testing.T) {
	s, _ := running(apitest.OnSQLite(t).With(apitest.Settings{"rate-limit": "on"}), counter())
	post := func(from string) apitest.Reply {
		return s.Anybody().From(from).Do("POST /api/plugins/shop/open", `{"item":"x"}`)
	}
	post("192.0.2.1").OK()
	post("192.0.2.1").OK()
	post("192.0.2.1").Refused(429, "RATE_LIMITED")
	post("192.0.2.2").OK()
}
