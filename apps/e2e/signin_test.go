package e2e

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/smtptest"
)

var linkPattern = regexp.MustCompile(`http://[^\s"\\]+/auth/link\?token=[\w-]+`)

// links waits until the server's log has so many, and returns them.
func (s *server) links(count int) (links []string) {
	s.t.Helper()
	s.eventually("the log has a link", func() bool {
		links = linkPattern.FindAllString(s.log.String(), -1)
		return len(links) >= count
	})
	return links
}

func chromiumOrSkip(t testing.TB) string {
	// The shell is the same engine, at about half the CPU.
	for _, name := range []string{"chromium-headless-shell", "chromium"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("this needs chromium on the PATH")
	return ""
}

// withInbox sends the installation's mail to a server that has the nth message at /n, and returns its URL.
func (in *installation) withInbox() string {
	smtp := smtptest.Start(in.t, smtptest.Options{})
	inbox := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		n, _ := strconv.Atoi(r.URL.Path[1:])
		if messages := smtp.Messages(); len(messages) > n {
			_ = json.NewEncoder(w).Encode(map[string]string{"text": messages[n].Text, "html": messages[n].HTML})
			return
		}
		http.NotFound(w, r)
	}))
	in.t.Cleanup(inbox.Close)
	in.env = append(in.env, "PILCROW_EMAIL="+smtp.URL(), "PILCROW_EMAIL_FROM=cms@example.com", "PILCROW_RATE_LIMIT=off")
	return inbox.URL
}

func TestWithoutTheAdminPlainPagesSignInABrowserAndEmDashsCLI(t *testing.T) {
	node, chromium := nodeOrSkip(t), chromiumOrSkip(t)
	onBoth(t, func(t *testing.T, in *installation) {
		inbox := in.withoutAdmin().withInbox()
		server := in.start()
		runChecks(t, node, "signin.browser.mjs", "CMS_URL="+server.url, "SETUP_LINK="+server.links(1)[0], "INBOX_URL="+inbox, "CHROMIUM="+chromium)
	})
}

func TestWithNoMailServerTheLinkIsInTheLogEvenAQuietOne(t *testing.T) {
	t.Parallel()
	in := install(t, "PILCROW_LOG=warn")
	in.stdin = "\ufeff pass word \r\n"
	in.run("user", "create", "owner@example.com", "--owner", "--password-stdin")
	server := in.start()
	server.call("", "POST /api/auth/login", `{"email":"owner@example.com","password":" pass word "}`)

	server.call("", "POST /api/auth/magic-link/send", `{"email":"owner@example.com"}`)
	_, token, _ := strings.Cut(server.links(1)[0], "token=")
	server.call("", "POST /api/auth/link", `{"token":"`+token+`"}`)
	if link := in.run("user", "recover", "owner@example.com"); !linkPattern.MatchString(link) {
		t.Errorf("recover printed %q", link)
	}
}

func TestTheEmailCommandsSayWhatHappened(t *testing.T) {
	t.Parallel()
	smtp := smtptest.Start(t, smtptest.Options{Unknown: []string{"gone@example.com"}})
	in := install(t, "PILCROW_EMAIL="+smtp.URL(), "PILCROW_EMAIL_FROM=Pilcrow <cms@example.com>")
	previews := in.run("email", "test", "a@example.com", "--dry-run") + in.run("email", "preview", "invitation", "--html")
	if !strings.Contains(previews, "Subject: A test from default") || !strings.Contains(previews, "Accept the invitation") || smtp.Connections() > 0 {
		t.Errorf("after %d connections, the previews were:\n%s", smtp.Connections(), previews)
	}
	in.run("email", "test", "a@example.com")
	if got := smtp.Wait(1)[0].Recipients; got[0] != "a@example.com" {
		t.Errorf("the test went to %v", got)
	}
	for command, cause := range map[string]string{
		"email test gone@example.com":                     "550",
		"serve --email-from=":                             "PILCROW_EMAIL_FROM",
		"serve --email resend://":                         "PILCROW_EMAIL",
		"serve --email pigeon://loft":                     "pigeon",
		"user create a@example.com --password-stdin":      "at least 8 characters",
		"serve --oidc-issuer https://id.example.com:8443": "PILCROW_OIDC_CLIENT_ID",
	} {
		in.mustFail(command, cause)
	}
}
