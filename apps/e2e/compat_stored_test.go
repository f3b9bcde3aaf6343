package e2e

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/pquerna/otp/totp"
	webhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

const (
	releasesFolder = "../../compat/releases"
	postgresDump   = "database.sql"
)

// storedRelease is the folder of what one release stored.
type storedRelease string

func storedReleases(t *testing.T) (releases []storedRelease) {
	t.Helper()
	recordings, _ := filepath.Glob(filepath.Join(releasesFolder, "*", "sqlite.json")) // The pattern is well formed.
	for _, path := range recordings {
		folder, err := filepath.Abs(filepath.Dir(path))
		if err != nil {
			t.Fatal(err)
		}
		releases = append(releases, storedRelease(folder))
	}
	if len(releases) == 0 {
		t.Fatalf("%s has no release", releasesFolder)
	}
	return releases
}

func (r storedRelease) file(name string) string { return filepath.Join(string(r), name) }

func (r storedRelease) recording(t *testing.T, database string) (recorded *recording) {
	t.Helper()
	if err := json.Unmarshal(readFile(t, r.file(database+".json")), &recorded); err != nil {
		t.Fatal(err)
	}
	return recorded
}

func (r storedRelease) unpack(in *installation, database string) {
	in.t.Helper()
	archive, err := zip.OpenReader(r.file(database + ".zip"))
	if err != nil {
		in.t.Fatal(err)
	}
	if err := errors.Join(os.CopyFS(in.data, archive), archive.Close()); err != nil {
		in.t.Fatal(err)
	}
}

func TestCompatStoredDataOpensWhole(t *testing.T) {
	if *recordRelease != "" {
		record(t, *recordRelease)
	}
	t.Parallel()
	for _, release := range storedReleases(t) {
		t.Run(filepath.Base(string(release)), func(t *testing.T) {
			t.Parallel()
			t.Run("sqlite", release.opensSQLite)
			t.Run("postgres", release.opensPostgres)
			t.Run("backup", func(t *testing.T) { onBoth(t, release.restoresBackup) })
			t.Run("archive", func(t *testing.T) { onBoth(t, release.importsArchive) })
			t.Run("schema", func(t *testing.T) { onBoth(t, release.appliesSchema) })
		})
	}
}

func (r storedRelease) opensSQLite(t *testing.T) {
	t.Parallel()
	in := install(t)
	r.unpack(in, "sqlite")
	expectInstance(in, r.recording(t, "sqlite"))
}

func (r storedRelease) opensPostgres(t *testing.T) {
	t.Parallel()
	url := pgtest.URL(t)
	in := install(t, "PILCROW_DB="+url)
	r.unpack(in, "postgres")
	connection, err := pgx.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	_, err = connection.Exec(t.Context(), string(readFile(t, filepath.Join(in.data, postgresDump))))
	if err := errors.Join(err, connection.Close(t.Context())); err != nil {
		t.Fatal(err)
	}
	expectInstance(in, r.recording(t, "postgres"))
}

func (r storedRelease) restoresBackup(t *testing.T, in *installation) {
	in.run("restore", r.file("backup.zip"))
	expectInstance(in, r.recording(t, "sqlite"))
}

func (r storedRelease) importsArchive(t *testing.T, in *installation) {
	in.env = append(in.env, "PILCROW_URL="+recordedOrigin)
	in.run("import", r.file("site.zip"))
	in.run("plugin", "install", r.file("plugin.tar"), "--site", "default", "--yes")
	recorded := r.recording(t, "sqlite")
	recorded.Tokens["owner"] = in.run("token", "create", "admin@example.com")
	s := in.start()
	s.expectAnswers(recorded, ofSite)
	s.expectWork(recorded.Tokens["owner"])
}

func (r storedRelease) appliesSchema(t *testing.T, in *installation) {
	file := r.file("schema.json")
	in.run("schema", "apply", file)
	in.run("schema", "diff", file, "--exit-code")
	for _, loss := range losses("", decodeExactly(t, readFile(t, file)), decodeExactly(t, []byte(in.run("schema", "pull"))), false) {
		t.Error(loss)
	}
}

func expectInstance(in *installation, recorded *recording) {
	t, verified := in.t, make(chan error, 1)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body) // A part would fail the check.
		hook, err := webhooks.NewWebhook(recorded.WebhookSecret)
		if err == nil {
			err = hook.Verify(body, r.Header)
		}
		select {
		case verified <- err:
		default:
		}
	}))
	t.Cleanup(receiver.Close)
	in.env = append(in.env, "PILCROW_URL="+recordedOrigin, "PILCROW_OUTBOUND_ALLOW="+receiver.Listener.Addr().String())
	s, token := in.start(), recorded.Tokens["owner"]
	s.expectAnswers(recorded, ofSite, ofInstance)
	s.expectSignIn(recorded)

	s.call(token, "PUT /api/webhooks/"+s.call(token, "GET /api/webhooks", "").Get("items.0.id").Str, fmt.Sprintf(`{"url":%q,"enabled":true}`, receiver.URL))
	s.expectWork(token)
	eventually(t, "the webhook is sent", func() bool { return len(verified) > 0 })
	if err := <-verified; err != nil {
		t.Errorf("the webhook's secret is not the recorded one: %v", err)
	}
	s.call(token, "POST /api/sites", `{"slug":"third"}`)
	eventually(t, "the plugin's job has run", func() bool { return s.call(token, "GET /api/plugins/ledger/job", "").Str == "ran" })
}

// expectSignIn needs the password's hash, the recovery codes' and the authenticator's encrypted secret.
func (s *server) expectSignIn(recorded *recording) {
	code, err := totp.GenerateCode(recorded.TOTPSecret, time.Now().Add(20*time.Second))
	if err != nil {
		s.t.Fatal(err)
	}
	for _, code := range []string{code, recorded.RecoveryCode} {
		_, reply := s.exchange("", "POST /api/auth/login", loginWith(recorded.Password))
		challenge := gjson.GetBytes(reply, "error.details.challenge").Str
		if status, second := s.exchange("", "POST /api/auth/second-factor", fmt.Sprintf(`{"challenge":%q,"code":%q}`, challenge, code)); status != http.StatusOK {
			s.t.Errorf("signing in answered %s, and then %s", reply, second)
		}
	}
}

// expectWork waits for the schedule that fell due, and writes to what was stored.
func (s *server) expectWork(token string) {
	eventually(s.t, "the entry that was due is published", func() bool {
		status, _ := s.exchange("", "GET /api/public/content/notices/due", "")
		return status == http.StatusOK
	})
	const post = "/api/content/posts/harbour"
	expectLive := func(want string) {
		s.t.Helper()
		s.call(token, "POST "+post+"/publish", "")
		if got := s.call("", "GET /api/public/content/posts/harbour", "").Get("item.data.[title,views]").Raw; got != `["`+want+`",9007199254740993]` {
			s.t.Errorf("delivery has %s, want the title %q", got, want)
		}
	}
	expectLive("The harbour, in draft")
	s.call(token, "POST /api/revisions/"+s.call(token, "GET "+post+"/revisions", "").Get(`items.#(data.title=="Harbour").id`).Str+"/restore", "")
	expectLive("Harbour")
	s.call(token, "POST /api/schema/collections/posts/fields", `{"slug":"added","label":"Added","type":"string","indexed":true}`)
	s.call(token, "PUT "+post, `{"data":{"title":"Rewritten","added":"yes"}}`)
	expectLive("Rewritten")
	s.call(token, "POST /api/content/posts", `{"data":{"title":"New"}}`)
	s.call(token, "POST /api/schema/collections", `{"slug":"pages","label":"Pages"}`)
	if added := s.call(token, "POST /api/plugins/ledger/add", `{"id":"oar","amount":7}`).Int(); added != 3 {
		s.t.Errorf("the plugin counts %d lines, want 3", added)
	}
}
