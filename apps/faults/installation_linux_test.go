package faults

import (
	"database/sql"
	"io"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	_ "github.com/jackc/pgx/v5/stdlib" // The "pgx" driver.
	"github.com/tidwall/gjson"
	_ "modernc.org/sqlite" // The "sqlite" driver.

	"github.com/pilcrow-cms/pilcrow/apps/internal/bintest"
	"github.com/pilcrow-cms/pilcrow/packages/smtptest"
)

// installation is the binary with a database, a mail server and a webhook's receiver. Its address outlasts a restart.
type installation struct {
	*testing.T
	client
	// database is empty for SQLite.
	database, data string
	env            []string
	server         *bintest.Process
	log            bintest.Log
	smtp           *smtptest.Server
	receiver       *httptest.Server
	// announced has the slugs whose publication the receiver was told of.
	announced sync.Map
}

// install starts nothing of Pilcrow, and leaves the database empty.
func install(t *testing.T, database, folder string, env ...string) *installation {
	in := &installation{T: t, database: database, data: filepath.Join(folder, "data"), smtp: smtptest.Start(t, smtptest.Options{Security: smtptest.Plain, NoAuth: true})}
	in.receiver = httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		if message, err := io.ReadAll(request.Body); err == nil {
			in.announced.Store(gjson.GetBytes(message, "data.slug").Str, true)
		}
	}))
	t.Cleanup(in.receiver.Close)
	address := steadyAddress(t)
	in.client = newClient("http://" + address)
	in.env = slices.Concat(bintest.Environ(), []string{
		"PILCROW_ADDR=" + address, "PILCROW_DATA=" + in.data, "PILCROW_DB=" + database, "PILCROW_RATE_LIMIT=off", "PILCROW_LOG=warn",
		"PILCROW_EMAIL=" + in.smtp.URL(), "PILCROW_EMAIL_FROM=cms@example.com", "PILCROW_OUTBOUND_ALLOW=" + in.receiver.Listener.Addr().String(),
	}, env)
	t.Cleanup(func() {
		if log := in.log.String(); t.Failed() {
			t.Logf("the end of the server's log:\n%s", log[max(len(log)-6000, 0):])
		}
	})
	return in
}

// open makes an owner, starts the server, and gives the site what the writers need.
func (in *installation) open() *installation {
	in.Helper()
	in.run("user", "create", "admin@example.com", "--owner")
	in.token = in.run("token", "create", "admin@example.com")
	in.start()
	in.addCollection("posts")
	in.ok("POST /api/webhooks", `{"url":"`+in.receiver.URL+`","events":["content.published"]}`)
	return in
}

func (in *installation) addCollection(slug string) {
	in.Helper()
	in.ok("POST /api/schema/collections", `{"slug":"`+slug+`","label":"Some"}`)
	in.ok("POST /api/schema/collections/"+slug+"/fields", `{"slug":"title","label":"Title","type":"string","searchable":true}`)
	in.ok("POST /api/schema/collections/"+slug+"/fields", `{"slug":"body","label":"Body","type":"text"}`)
}

func (in *installation) command(args ...string) *exec.Cmd {
	in.Helper()
	path, err := binary()
	must(in.T, err)
	cmd := exec.Command(path, args...)
	cmd.Env = in.env
	return cmd
}

func (in *installation) run(args ...string) string {
	in.Helper()
	cmd := in.command(args...)
	cmd.Stderr = &in.log
	output, err := cmd.Output()
	must(in.T, err)
	return strings.TrimSpace(string(output))
}

// launch does not wait for the server.
func (in *installation) launch() {
	in.Helper()
	in.server = bintest.Start(in.T, in.command("serve"), &in.log)
}

func (in *installation) start() {
	in.Helper()
	in.launch()
	in.server.AwaitHealth(in.origin)
}

// ok sends a request that must succeed, and returns its data.
func (in *installation) ok(request, body string) gjson.Result {
	in.Helper()
	got := in.send(request, body)
	if !got.succeeded() {
		in.Fatalf("%s: got %s", request, got)
	}
	return got.data()
}

// all follows a list to its end.
func (in *installation) all(path string) (items []gjson.Result) {
	in.Helper()
	for cursor := ""; ; {
		page := in.ok("GET "+path+"?limit=100&cursor="+cursor, "")
		items = append(items, page.Get("items").Array()...)
		if cursor = page.Get("nextCursor").Str; cursor == "" {
			return items
		}
	}
}

// connect opens the database beside the server. The caller closes it, so that recovery is left to the server.
func (in *installation) connect() *sql.DB {
	in.Helper()
	driver, address := "pgx", in.database
	if address == "" {
		driver, address = "sqlite", filepath.Join(in.data, "pilcrow.db")+"?_pragma=busy_timeout(60000)"
	}
	database, err := sql.Open(driver, address)
	must(in.T, err)
	return database
}

// exec runs a statement behind the server's back.
func (in *installation) exec(statement string) {
	in.Helper()
	database := in.connect()
	_, err := database.Exec(statement)
	must(in.T, err, database.Close())
}

// query returns a statement's one column.
func (in *installation) query(statement string) (values []string) {
	in.Helper()
	database := in.connect()
	defer database.Close()
	rows, err := database.Query(statement)
	must(in.T, err)
	defer rows.Close()
	for rows.Next() {
		var value string
		must(in.T, rows.Scan(&value))
		values = append(values, value)
	}
	must(in.T, rows.Err())
	return values
}

func (in *installation) pick(sqlite, postgres string) string {
	if in.database == "" {
		return sqlite
	}
	return postgres
}
