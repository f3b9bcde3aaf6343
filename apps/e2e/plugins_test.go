package e2e

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/npmtest"
)

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// withPosts starts a server that has a collection, and returns a token for it.
func (in *installation) withPosts() (*server, string) {
	token, s := in.ownerToken(), in.start()
	s.call(token, "POST /api/schema/collections", `{"slug":"posts","label":"Posts"}`)
	s.call(token, "POST /api/schema/collections/posts/fields", `{"slug":"title","label":"Title","type":"string"}`)
	return s, token
}

// writePlugin makes the folder of a JavaScript plugin, and returns it.
func (in *installation) writePlugin(id, more, backend string) string {
	dir := filepath.Join(in.dir, id)
	if err := errors.Join(os.MkdirAll(dir, 0o700), os.WriteFile(filepath.Join(dir, "backend.js"), []byte(backend), 0o600),
		os.WriteFile(filepath.Join(dir, "manifest.json"), fmt.Appendf(nil, `{"id":%q,"version":"1.0.0"%s}`, id, more), 0o600)); err != nil {
		in.t.Fatal(err)
	}
	return dir
}

// packPlugin is writePlugin for a bundle.
func (in *installation) packPlugin(id, more, backend string) string {
	var packed bytes.Buffer
	dir, archive := in.writePlugin(id, more, backend), tar.NewWriter(&packed)
	if err := errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close(), os.WriteFile(dir+".tar", packed.Bytes(), 0o600)); err != nil {
		in.t.Fatal(err)
	}
	return dir + ".tar"
}

func TestEmDashsPublishedPluginsWorkUnchanged(t *testing.T) {
	auditLog, notifier := npmtest.Pack(t, "@emdash-cms/plugin-audit-log@0.2.0"), npmtest.Pack(t, "@emdash-cms/plugin-webhook-notifier@0.1.3")
	onBoth(t, func(t *testing.T, in *installation) {
		received, calls := make(chan string, 10), new(atomic.Int32)
		receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if body, _ := io.ReadAll(r.Body); calls.Add(1) == 1 {
				w.WriteHeader(http.StatusServiceUnavailable)
			} else {
				received <- r.Header.Get("Authorization") + " " + gjson.GetBytes(body, "event").Str + " " + gjson.GetBytes(body, "metadata.slug").Str
			}
		}))
		t.Cleanup(receiver.Close)
		// The notifier refuses the usual names of this machine, so the receiver goes by its IPv6 form.
		_, port, _ := net.SplitHostPort(receiver.Listener.Addr().String())
		address := "[::ffff:127.0.0.1]:" + port
		in.env = append(in.env, "PILCROW_OUTBOUND_ALLOW="+address)
		s, token := in.withPosts()

		if refused := in.try("plugin", "install", notifier); refused.code != 1 || !strings.Contains(refused.stdout, "call any public host") || !strings.Contains(refused.stderr, "--yes") {
			t.Errorf("without consent: %+v", refused)
		}
		in.mustFail("plugin enable webhook-notifier", "no such plugin")
		in.stdin = "y\n"
		in.run("plugin", "install", notifier)
		in.run("plugin", "enable", "webhook-notifier")
		in.run("plugin", "install", auditLog, "--site", "default", "--yes")

		admin := func(id, interaction string) gjson.Result {
			return s.call(token, "POST /_emdash/api/plugins/"+id+"/admin", interaction)
		}
		saved := admin("webhook-notifier", `{"type":"form_submit","action_id":"save_settings","values":{"webhookUrl":"http://`+address+`/in","secretToken":"hunter2","enabled":true}}`)
		if saved.Get("toast.message").Str != "Settings saved" || !s.call(token, "GET /api/plugins/webhook-notifier/status", "").Get("configured").Bool() {
			t.Errorf("the settings form answered %s", saved)
		}
		s.call(token, "POST /api/content/posts", `{"data":{"title":"Hello"}}`)
		s.call(token, "PUT /api/content/posts/hello", `{"data":{"title":"Hello again"}}`)
		s.call(token, "DELETE /api/content/posts/hello", "")
		for _, want := range []string{"content:create hello", "content:update hello", "content:delete "} {
			eventually(t, "the notifier sends "+want, func() bool { return len(received) > 0 })
			if got := <-received; got != "Bearer hunter2 "+want {
				t.Errorf("the notifier sent %q, want %q", got, want)
			}
		}
		if tested := admin("webhook-notifier", `{"type":"block_action","action_id":"test_webhook"}`); tested.Get("toast.message").Str != "Test sent -- HTTP 200" {
			t.Errorf("its test answered %s", tested.Get("toast"))
		}

		// Its records are named by the millisecond, so of two changes within one it keeps the later.
		history := s.call(token, "GET /api/plugins/audit-log/history?limit=1", "")
		if history.Get("entries.0.changes.before.data.title").Str != "Hello again" || history.Get("entries.0.action").Str != "delete" || !history.Get("hasMore").Bool() {
			t.Errorf("the audit log has %s", history)
		}
		if rows := admin("audit-log", `{"type":"page_load","page":"/history"}`).Get(`blocks.#(type=="table").rows.#.action`).Raw; rows != `["delete","update","create"]` {
			t.Errorf("its page has %s", rows)
		}
		if listed := in.run("plugin", "list"); strings.Count(listed, "is enabled") != 2 ||
			!strings.Contains(listed, "\naudit-log 0.2.0 is enabled.\n") || !strings.HasSuffix(listed, "\nwebhook-notifier 0.1.3 is enabled.") {
			t.Errorf("listed %q", listed)
		}
		s.stop()
	})
}

func TestPluginsThatMisbehaveAreStoppedWhileTheServerAnswers(t *testing.T) {
	t.Parallel()
	in := install(t)
	s, token := in.withPosts()
	s.call(token, "POST /api/content/posts", `{"data":{"title":"Steady"}}`)
	s.call(token, "POST /api/content/posts/steady/publish", "")
	for id, fault := range map[string][2]string{
		"looping":   {`for (;;) {}`, "ran out of time"},
		"stalling":  {`Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1)`, "ran out of time"},
		"hoarding":  {`for (const all = []; ; ) all.push(new Array(1e5).fill(all))`, "memory"},
		"snooping":  {`await ctx.users.list()`, "undefined"},
		"venturing": {`await ctx.http.fetch(ctx.url("/"))`, "not declared"},
	} {
		timeout := map[bool]int{true: 500, false: 30_000}[fault[1] == "ran out of time"]
		in.run("plugin", "install", "--yes", "--site", "default", in.packPlugin(id, `,"capabilities":["network:request"],"allowedHosts":["api.example"]`, fmt.Sprintf(`export default {
			hooks: { "content:beforeSave": { timeout: %d, handler: async (event, ctx) => { %s; return { title: "Changed" } } } },
			routes: { ping: async () => "pong" } }`, timeout, fault[0])))
		s.call(token, "GET /api/plugins/"+id+"/ping", "")

		var saving sync.WaitGroup
		saved := make(chan string, 1)
		saving.Go(func() {
			defer close(saved)
			saved <- s.call(token, "POST /api/content/posts", `{"data":{"title":"Kept"}}`).Get("item.data.title").Str
		})
		for title, done := "", false; !done; {
			select {
			case title = <-saved:
				if done = true; title != "Kept" {
					t.Errorf("%s: the title is %q", id, title)
				}
			default:
				s.call("", "GET /api/public/content/posts/steady", "")
			}
		}
		saving.Wait()
		if failure := s.call(token, "GET /api/admin/plugins/"+id, "").Get("item.lastError").Str; !strings.Contains(failure, fault[1]) {
			t.Errorf("%s: its failure is %q", id, failure)
		}
		if pong := s.call(token, "GET /api/plugins/"+id+"/ping", "").Str; pong != "pong" {
			t.Errorf("%s: afterwards it answers %q", id, pong)
		}
		in.run("plugin", "disable", id)
	}
	s.stop()
}

func TestScanAndRevoke(t *testing.T) {
	t.Parallel()
	in := install(t)
	sly := in.packPlugin("sly", "", "export default {}\neval('1')")
	if scanned := in.try("plugin", "scan", sly); scanned.code != 1 || !strings.Contains(scanned.stdout, "Review: Rejected\n  backend.js:2: blocking") {
		t.Errorf("got %+v", scanned)
	}
	if _, err := os.Stat(in.data); err == nil {
		t.Error("a scan made the data directory")
	}
	if installed := in.try("plugin", "install", "--yes", sly); installed.code != 1 || !strings.Contains(installed.stderr, "rejected") {
		t.Errorf("got %+v", installed)
	}
	plain := in.packPlugin("plain", "", "export default {}")
	if result := gjson.Parse(in.run("plugin", "scan", "--json", plain)); result.Get("tier").Str != "scanned" || len(result.Get("sha256").Str) != 64 {
		t.Errorf("got %s", result)
	}
	in.run("plugin", "install", "--yes", "--site", "default", plain)
	in.run("plugin", "revoke", "plain@1.0.0")
	in.mustFail("plugin enable plain", "has been revoked")
}

func TestPluginDevReloadsOnChange(t *testing.T) {
	t.Parallel()
	in := install(t)
	write := func(answer string) string {
		return in.writePlugin("draft", "", "export default { routes: { say: { public: true, handler: () => "+answer+" } } }")
	}
	s := in.launch("plugin", "dev", write(`"one"`))
	says := func(want string) func() bool {
		return func() bool { return s.call("", "GET /api/plugins/draft/say", "").Str == want }
	}
	eventually(t, "it answers", says("one"))
	write(`"two"`)
	eventually(t, "it has reloaded", says("two"))
	write(`eval("3")`)
	eventually(t, "it has refused a change", func() bool { return strings.Contains(s.log.String(), "rejected") })
	eventually(t, "the last good one answers", says("two"))
	write(`"one"`)
	eventually(t, "it has gone back", says("one"))
	s.stop()
}
