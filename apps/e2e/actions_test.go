package e2e

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// withTurnstile stands in for Cloudflare's. Its script fetches a token from a frame, and siteverify takes each token once.
func (in *installation) withTurnstile() {
	var issued atomic.Int32
	var actions sync.Map
	routes := http.NewServeMux()
	routes.HandleFunc("GET /turnstile/v0/api.js", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/javascript")
		fmt.Fprint(w, `const from = document.currentScript.src, draw = () => {
			const widget = document.querySelector(".cf-turnstile"), frame = document.createElement("iframe");
			Object.assign(frame, { title: "Check", height: 65, src: new URL("/widget?" + new URLSearchParams(widget.dataset), from) });
			addEventListener("message", ({ data }) => widget.append(Object.assign(document.createElement("input"), { type: "hidden", name: "cf-turnstile-response", value: data })), { once: true });
			widget.append(frame);
		};
		document.readyState === "loading" ? addEventListener("DOMContentLoaded", draw) : draw();`)
	})
	routes.HandleFunc("GET /widget", func(w http.ResponseWriter, r *http.Request) {
		token := fmt.Sprint("token-", issued.Add(1))
		if r.FormValue("sitekey") == "site-key" {
			actions.Store(token, r.FormValue("action"))
		}
		fmt.Fprintf(w, `<!doctype html><script>parent.postMessage(%q, "*")</script>Success`, token)
	})
	routes.HandleFunc("POST /turnstile/v0/siteverify", func(w http.ResponseWriter, r *http.Request) {
		action, isFresh := actions.LoadAndDelete(r.PostFormValue("response"))
		codes := []string{}
		if r.PostFormValue("secret") != "secret-key" {
			codes = append(codes, "invalid-input-secret")
		} else if !isFresh {
			codes = append(codes, "timeout-or-duplicate")
		}
		_ = json.NewEncoder(w).Encode(map[string]any{"success": len(codes) == 0, "action": action, "error-codes": codes}) // the caller has gone
	})
	turnstile := httptest.NewServer(routes)
	in.t.Cleanup(turnstile.Close)
	in.env = append(in.env, "PILCROW_PLUGIN_ACTIONS_TURNSTILE_URL="+turnstile.URL, "PILCROW_OUTBOUND_ALLOW="+turnstile.Listener.Addr().String())
}

func TestActionsInTheBrowser(t *testing.T) {
	run := exampleSiteTest(t)
	t.Parallel()
	processor := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("X-Frame-Options", "DENY")
		fmt.Fprint(w, "<!doctype html><h1>Pay</h1>")
	}))
	defer processor.Close()
	in := install(t, "PILCROW_TRUSTED_PROXIES=127.0.0.1")
	in.withTurnstile()
	token := in.withOwner()
	run(t, "actions", "CMS_URL="+in.start().url, "CMS_TOKEN="+token, "PROCESSOR="+processor.URL)
}

func TestSignaturesAreExactOnTwoNodes(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		const routes, people, address = "/api/plugins/actions/", 10, "203.0.113.77"
		in.withTurnstile()
		token := in.ownerToken()
		in.run("plugin", "enable", "actions")
		direct, proxied := in.start(), in.start("--trusted-proxies=127.0.0.1")
		direct.call(token, "PUT /api/admin/plugins/actions/settings", `{"values":{"countryHeader":"CF-IPCountry"}}`)
		direct.call(token, "POST "+routes+"campaigns", `{"id":"park","name":"Park"}`)
		direct.call(token, "POST "+routes+"pages", `{"id":"sign","campaign":"park","kind":"petition","title":"Sign","published":true}`)
		send := func(node *server, method, route, body string) (int, string) {
			sent, _ := http.NewRequestWithContext(t.Context(), method, node.url+routes+route, strings.NewReader(body))
			sent.Header = http.Header{"User-Agent": {"Mozilla/5.0"}, "X-Forwarded-For": {address}, "Cf-Ipcountry": {"US"}}
			response, err := http.DefaultClient.Do(sent)
			if err != nil {
				return 0, err.Error()
			}
			defer response.Body.Close()
			reply, _ := io.ReadAll(response.Body)
			return response.StatusCode, string(reply)
		}
		var all sync.WaitGroup
		for n := range 4 * people {
			all.Go(func() {
				node := []*server{direct, proxied}[n%2]
				if _, page := send(node, "GET", "page?format=json&id=sign", ""); strings.Contains(page, `"region":"US"`) != (node == proxied) {
					t.Errorf("with a trusted proxy being %v, the page is %s", node == proxied, page)
				}
				if status, reply := send(node, "POST", "submit", fmt.Sprintf(`{"page":"sign","name":"A","email":"%d@example.com"}`, n/4)); status != http.StatusOK {
					t.Errorf("got %d %s", status, reply)
				}
			})
		}
		all.Wait()
		kept := direct.call(token, "GET "+routes+"submissions?page=sign", "")
		if got := direct.call(token, "GET "+routes+"stats?page=sign", "").Get("[views,conversions,rate]").Raw; got != "[40,10,0.25]" || kept.Get("items.#").Int() != people {
			t.Errorf("the figures are %s, of %s", got, kept.Raw)
		}
		if strings.Contains(kept.Raw, address) || strings.Contains(kept.Raw, "127.0.0.1") {
			t.Errorf("an address is kept in %s", kept.Raw)
		}
		for _, route := range []string{"stats?page=sign", "export?page=sign", "submissions?page=sign", "pages"} {
			if status, _ := send(direct, "GET", route, ""); status != http.StatusUnauthorized {
				t.Errorf("%s answered a stranger with %d", route, status)
			}
		}
		for tries, status := 0, 0; status != http.StatusTooManyRequests; tries++ {
			if status, _ = send(direct, "POST", "submit", "{}"); tries > 500 {
				t.Fatal("submit has no rate limit")
			}
		}
	})
}
