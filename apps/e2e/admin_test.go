package e2e

import (
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/npmtest"
)

// browserTest returns what runs a file of apps/e2e/admin against a server.
func browserTest(t *testing.T) func(t *testing.T, file string, env ...string) {
	node, chromium := nodeOrSkip(t), chromiumOrSkip(t)
	if _, err := os.Stat(adminIndex); err != nil {
		t.Skip("the admin is not built: run go tool task test")
	}
	return func(t *testing.T, file string, env ...string) {
		runChecks(t, node, "admin/"+file+".browser.mjs", append(env, "CHROMIUM="+chromium)...)
	}
}

// exampleSiteTest is browserTest for a file that starts the example site.
func exampleSiteTest(t *testing.T) func(t *testing.T, file string, env ...string) {
	if _, err := os.Stat("../example-site/node_modules/@pilcrow/client"); err != nil {
		t.Skip("the example site's packages are not installed: run go tool task test")
	}
	return browserTest(t)
}

// withOwner creates the account that the browser tests sign in as, and returns a token of it.
func (in *installation) withOwner() string {
	in.stdin = "long enough"
	in.run("user", "create", "owner@example.com", "--owner", "--password-stdin")
	return in.run("token", "create", "owner@example.com")
}

func TestTheAdminFromSetUpToDelivery(t *testing.T) {
	run := browserTest(t)
	onBoth(t, func(t *testing.T, in *installation) {
		inbox := in.withInbox()
		server := in.start()
		run(t, "story", "CMS_URL="+server.url, "SETUP_LINK="+server.links(1)[0], "INBOX_URL="+inbox)
	})
}

func TestTheAdmin(t *testing.T) {
	run := browserTest(t)
	t.Parallel()
	for _, file := range []string{"screens", "saving", "richtext", "fields", "lists", "media", "secondsite", "model", "structure", "people", "managing", "transfer", "planning"} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			in := install(t)
			token, inbox := in.withOwner(), in.withInbox()
			run(t, file, "CMS_URL="+in.start().url, "CMS_TOKEN="+token, "INBOX_URL="+inbox, "CMS_DATA="+in.data)
		})
	}
}

func TestSavingWithCoEditingOff(t *testing.T) {
	run := browserTest(t)
	t.Parallel()
	in := install(t, "PILCROW_COLLABORATION=off")
	token := in.withOwner()
	run(t, "saving", "CMS_URL="+in.start().url, "CMS_TOKEN="+token)
}

func TestEditingTogether(t *testing.T) {
	run := browserTest(t)
	onBoth(t, func(t *testing.T, in *installation) {
		token, server := in.withOwner(), in.start()
		run(t, "together", "CMS_URL="+server.url, "CMS_TOKEN="+token)
		// A token is a long run of base64, and nothing else in the log is.
		if leak := regexp.MustCompile(`[\w-]{200}`).FindString(server.log.String()); leak != "" || !strings.Contains(server.log.String(), "/api/collaboration") {
			t.Errorf("the log has no socket, or has the token %s", leak)
		}
	})
}

func TestPluginsInTheAdmin(t *testing.T) {
	run := browserTest(t)
	t.Parallel()
	auditLog, notifier := npmtest.Pack(t, "@emdash-cms/plugin-audit-log@0.2.0"), npmtest.Pack(t, "@emdash-cms/plugin-webhook-notifier@0.1.3")
	in := install(t)
	token := in.withOwner()
	run(t, "plugins", "CMS_URL="+in.start().url, "CMS_TOKEN="+token, "AUDIT_LOG="+auditLog, "WEBHOOK_NOTIFIER="+notifier)
}

func TestASiteOnTheClient(t *testing.T) {
	run := exampleSiteTest(t)
	t.Parallel()
	receiver := freeAddress(t)
	in := install(t, "PILCROW_OUTBOUND_ALLOW="+receiver)
	token := in.withOwner()
	run(t, "site", "CMS_URL="+in.start().url, "CMS_TOKEN="+token, "RECEIVER="+receiver)
}

func TestTheAdminBehindATLSProxy(t *testing.T) {
	run := browserTest(t)
	t.Parallel()
	proxy := httptest.NewUnstartedServer(nil)
	defer proxy.Close()
	// Browsers find any name under localhost on loopback.
	public := "https://" + strings.Replace(proxy.Listener.Addr().String(), "127.0.0.1", "cms.localhost", 1)
	in := install(t, "PILCROW_URL="+public)
	in.withOwner()
	inner, err := url.Parse(in.start().url)
	if err != nil {
		t.Fatal(err)
	}
	// It passes on neither the host nor the scheme, so only the setting can tell the server.
	proxy.Config.Handler = &httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) { r.SetURL(inner) }}
	proxy.StartTLS()
	run(t, "proxy", "CMS_URL="+public)
}

func TestTheAdminsOwnUnits(t *testing.T) {
	if _, err := os.Stat("../admin/node_modules/vitest"); err != nil {
		t.Skip("the admin's packages are not installed: install Node, then run go tool task test")
	}
	t.Parallel()
	report := filepath.Join(t.TempDir(), "report.xml")
	cmd := exec.CommandContext(t.Context(), "npm", "test", "--", "--reporter=default", "--reporter=junit", "--outputFile.junit="+report)
	cmd.Dir = "../admin"
	replayRun(t, cmd, report)
}

func TestABinaryFromGoInstallBuildsItsOwnAdmin(t *testing.T) {
	if _, err := exec.LookPath("npm"); err != nil {
		t.Skip("this needs npm")
	}
	t.Parallel()
	in := install(t).withoutAdmin()
	server := in.start()
	admin := func() (int, string) {
		response, err := http.Get(server.url + "/admin/media")
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		return response.StatusCode, string(body)
	}
	const command = "pilcrow admin build"
	if status, page := admin(); status != http.StatusServiceUnavailable || !strings.Contains(page, command) || !strings.Contains(server.log.String(), command) {
		t.Fatalf("before the build, /admin answered %d: %s", status, page)
	}
	if output, err := in.command(t.Context(), "admin", "build").CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
	if status, page := admin(); status != http.StatusOK || !strings.Contains(page, `src="/admin/assets/`) {
		t.Errorf("after the build, /admin answered %d: %s", status, page)
	}
	if left, _ := filepath.Glob(filepath.Join(in.data, "admin", "*")); len(left) != 1 {
		t.Errorf("the build left %v", left)
	}
}
