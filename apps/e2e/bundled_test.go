package e2e

import (
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// withDeployHook starts an https server that the installation trusts, and that answers its first calls with some statuses.
func (in *installation) withDeployHook(statuses ...int) (url string, calls *atomic.Int32) {
	if runtime.GOOS != "linux" {
		in.t.Skip("only on Linux does SSL_CERT_FILE name the certificates that Go trusts")
	}
	calls = new(atomic.Int32)
	provider := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodPost || r.URL.Path != "/build_hooks/s3cret" {
			http.NotFound(w, r)
		} else if n := int(calls.Add(1)); n <= len(statuses) {
			w.WriteHeader(statuses[n-1])
		}
	}))
	in.t.Cleanup(provider.Close)
	trusted := filepath.Join(in.dir, "trusted.pem")
	if err := os.WriteFile(trusted, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: provider.Certificate().Raw}), 0o600); err != nil {
		in.t.Fatal(err)
	}
	in.env = append(in.env, "SSL_CERT_FILE="+trusted, "PILCROW_OUTBOUND_ALLOW="+provider.Listener.Addr().String())
	return provider.URL + "/build_hooks/s3cret", calls
}

func TestAutobuildOutlivesARestartAndAFailure(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		hook, calls := in.withDeployHook(http.StatusServiceUnavailable)
		s, token := in.withPosts()
		in.run("plugin", "enable", "autobuild")
		s.call(token, "PUT /api/admin/plugins/autobuild/settings", `{"values":{"hookUrl":"`+hook+`"}}`)
		s.call(token, "POST /api/content/posts", `{"data":{"title":"Hello"}}`)
		s.call(token, "POST /api/content/posts/hello/publish", "")
		s.stop()

		again := in.start()
		eventually(t, "the hook is accepted", func() bool {
			return again.call("", "GET /api/plugins/autobuild/latest", "").Get("requestedAt").Str != ""
		})
		page := again.call(token, "POST /api/plugins/autobuild/admin", `{"type":"page_load"}`)
		if outcomes := page.Get(`blocks.#(type=="table").rows.#.outcome`).Raw; outcomes != `["Accepted","Failed"]` || calls.Load() != 2 {
			t.Errorf("%d calls went %s", calls.Load(), outcomes)
		}
		if shown := page.Raw + again.call(token, "GET /api/admin/plugins/autobuild", "").Raw + again.call(token, "GET /api/audit", "").Raw + again.log.String(); strings.Contains(shown, "s3cret") {
			t.Errorf("the hook is shown in %s", shown)
		}
	})
}

func TestHeartsAndViewsAreExactOnTwoNodes(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		in.env = append(in.env, "PILCROW_RATE_LIMIT=off")
		s, token := in.withPosts()
		s.call(token, "POST /api/admin/plugins/hearts/enable", "")
		s.call(token, "POST /api/admin/plugins/insights/enable", "")
		s.call(token, "POST /api/content/posts", `{"data":{"title":"Hello"}}`)
		s.call(token, "POST /api/content/posts/hello/publish", "")
		const visitors, body = 25, `{"collection":"posts","id":"hello","events":[{"type":"view"}]}`
		var all sync.WaitGroup
		for _, node := range []*server{s, in.start()} {
			for n := range 2 * visitors {
				all.Go(func() {
					sent, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, node.url+"/api/plugins/"+[]string{"hearts/heart", "insights/track"}[n%2], strings.NewReader(body))
					sent.Header.Set("User-Agent", fmt.Sprintf("Mozilla/5.0 (%d)", n/2))
					if response, err := http.DefaultClient.Do(sent); err != nil || response.Body.Close() != nil || response.StatusCode != http.StatusOK {
						t.Errorf("%s: %v, %v", sent.URL, response, err)
					}
				})
			}
		}
		all.Wait()
		s.call(token, "POST /api/content/posts/hello/unpublish", "")
		s.call(token, "PUT /api/content/posts/hello", `{"slug":"again","data":{"title":"Again"}}`)
		s.call(token, "POST /api/content/posts/hello/publish", "")
		if got := s.call("", "GET /api/plugins/hearts/heart?collection=posts&id=again", "").Raw; got != `{"count":25,"hearted":false}` {
			t.Errorf("hearts: %s", got)
		}
		eventually(t, "every view is counted", func() bool {
			return s.call(token, "GET /api/plugins/insights/stats", "").Get("totals.views").Int() == 2*visitors
		})
	})
}

func TestHeartsInsightsAndAutobuildInTheBrowser(t *testing.T) {
	run := exampleSiteTest(t)
	t.Parallel()
	in := install(t, "PILCROW_RATE_LIMIT=off")
	hook, _ := in.withDeployHook()
	token := in.withOwner()
	run(t, "bundled", "CMS_URL="+in.start().url, "CMS_TOKEN="+token, "DEPLOY_HOOK="+hook)
}
