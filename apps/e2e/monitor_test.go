package e2e

import (
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

func TestAProbeMeasuresFromElsewhere(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		pages := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if w.Header().Set("Server-Timing", "db;dur=7"); r.URL.Path != "/" {
				http.NotFound(w, r)
			}
		}))
		t.Cleanup(pages.Close)
		s, admin := in.withPosts()
		s.call(admin, "POST /api/settings", `{"url":"`+pages.URL+`"}`)
		s.call(admin, "POST /api/admin/plugins/monitor/enable", "")
		s.call(admin, "PUT /api/admin/plugins/monitor/settings", `{"values":{"pages":"/"}}`)
		if guarded := s.call(admin, "POST /api/plugins/monitor/measure", `{"path":"/"}`).Get("error").Str; !strings.Contains(guarded, "refused") {
			t.Errorf("an address that is not allowed gave %q", guarded)
		}

		elsewhere, probe := install(t, "PILCROW_OUTBOUND_ALLOW="+pages.Listener.Addr().String()), "probe --server "+s.url+" --region "
		elsewhere.mustFail(probe+"eu", "PILCROW_PROBE_TOKEN")
		elsewhere.mustFail(probe+"eu --token wrong", "401")
		elsewhere.env = append(elsewhere.env, "PILCROW_PROBE_TOKEN="+s.call(admin, "POST /api/plugins/monitor/token", "").Get("token").Str)
		elsewhere.mustFail(probe+"EU", "--region must")
		if made := gjson.Parse(elsewhere.run(strings.Fields(probe + "dry --dry-run --json")...)).Get("results.0"); made.Get("warmMs.#").Int() != 20 || made.Get("coldTimings.0.ms").Int() != 7 {
			t.Errorf("it measured %s", made)
		}
		s.call(admin, "PUT /api/admin/plugins/monitor/settings", `{"values":{"pages":"/\n/gone"}}`)
		if got := elsewhere.try(strings.Fields(probe + "eu")...); got.code != 1 || !strings.HasPrefix(got.stdout, "/: cold ") || !strings.Contains(got.stdout, "/gone: it answered 404") {
			t.Errorf("it gave %+v", got)
		}
		if got := s.call(admin, "GET /api/plugins/monitor/summary", "").Get("items.#.[region,measurements,failures]").Raw; got != `[["server",0,0],["eu",1,0],["server",0,0],["eu",1,1]]` {
			t.Errorf("the summary is %s", got)
		}
	})
}

func TestTheMonitorInTheBrowser(t *testing.T) {
	run := exampleSiteTest(t)
	t.Parallel()
	site := freeAddress(t)
	_, port, _ := net.SplitHostPort(site)
	in := install(t, "PILCROW_OUTBOUND_ALLOW="+site, "PILCROW_RATE_LIMIT=off")
	token := in.withOwner()
	run(t, "monitor", "CMS_URL="+in.start().url, "CMS_TOKEN="+token, "SITE_PORT="+port)
}
