package app_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/packages/redistest"
	"github.com/pilcrow-cms/pilcrow/shared/db"
	"github.com/pilcrow-cms/pilcrow/shared/db/dbtest"
)

func onPostgres(t testing.TB, settings apitest.Settings) *apitest.Server {
	return apitest.Open(t, dbtest.Empty(t, db.Postgres), settings)
}

// keepListenersDown ends every listening connection, and each that comes back.
func keepListenersDown(t testing.TB, s *apitest.Server) {
	database, ctx := s.Database(), t.Context()
	drop := func() (dropped int) {
		const terminate = "SELECT COUNT(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'"
		_ = database.Conn(ctx).QueryRowContext(ctx, terminate).Scan(&dropped)
		return dropped
	}
	s.Eventually("a listener is dropped", func() bool { return drop() > 0 })
	var dropping sync.WaitGroup
	t.Cleanup(dropping.Wait)
	dropping.Go(func() {
		for ; ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
			drop()
		}
	})
}

// change is made on one node, and then holds on another.
type change struct {
	name  string
	make  func()
	holds func() bool
}

func changesBetween(here, far *apitest.Server, collection string) []change {
	admin, reader := here.Admin(), far.Anybody()
	admin.Collection(collection, "title string")
	post := admin.Publish(collection, `{"slug":"a","data":{"title":"Old"}}`)
	token := admin.OK("POST /api/tokens", `{"name":"Build","scopes":["content:read"]}`)
	shows := func(text string) func() bool {
		return func() bool { return strings.Contains(reader.Do("GET "+apitest.Public(post)).Body, text) }
	}
	answers := func(who apitest.Client, request string, status int) func() bool {
		return func() bool { return who.Do(request).Status == status }
	}
	const note = "GET /api/plugins/notepad/note/text"
	return []change{
		{"a publish", func() { admin.OK("PUT "+post, `{"data":{"title":"New"}}`); admin.OK("POST " + post + "/publish") }, shows("New")},
		{"a schema change", func() { admin.OK("PUT /api/schema/collections/"+collection, `{"delivery":"none"}`) }, shows("COLLECTION_NOT_FOUND")},
		{"a revoked token", func() { admin.OK("DELETE /api/tokens/" + token.Text("info.id")) }, answers(reader.With("Authorization", "Bearer "+token.Text("token")), "GET "+post, 401)},
		{"an enabled plugin", func() { admin.Enable("notepad") }, answers(admin.At(far), note, 200)},
		{"a plugin's setting", func() { admin.OK("PUT /api/admin/plugins/notepad/settings", `{"values":{"note":%q}}`, collection) },
			func() bool { return strings.Contains(admin.At(far).Do(note).Body, collection) }},
		{"a disabled plugin", func() { admin.OK("POST /api/admin/plugins/notepad/disable") }, answers(admin.At(far), note, 404)},
	}
}

func TestAChangeOnOneNodeHoldsOnAnother(t *testing.T) {
	for _, listening := range []bool{true, false} {
		t.Run(fmt.Sprint("listening ", listening), func(t *testing.T) {
			t.Parallel()
			s := onPostgres(t, nil)
			all := changesBetween(s, s.Node(), "posts")
			if !listening {
				keepListenersDown(t, s)
			}
			for _, c := range all {
				if c.holds() {
					t.Fatalf("%s held before it was made", c.name)
				}
				c.make()
				s.Eventually(c.name+" holds", c.holds)
			}
		})
	}
}

// BenchmarkNodesFollowing reports the longest that any of those changes took to hold.
func BenchmarkNodesFollowing(b *testing.B) {
	for _, listening := range []bool{true, false} {
		b.Run(fmt.Sprint("listening ", listening), func(b *testing.B) {
			s := onPostgres(b, nil)
			far, longest := s.Node(), time.Duration(0)
			if !listening {
				keepListenersDown(b, s)
			}
			for n := 0; b.Loop(); n++ {
				for _, c := range changesBetween(s, far, fmt.Sprint("posts", n)) {
					c.holds()
					c.make()
					made := time.Now()
					for !c.holds() {
						time.Sleep(time.Millisecond)
					}
					longest = max(longest, time.Since(made))
				}
			}
			b.ReportMetric(longest.Seconds()*1000, "most-ms")
		})
	}
}

func TestThreeNodesPublishADueEntryOnceWithOneWebhookEvent(t *testing.T) {
	t.Parallel()
	events := make(chan string, 10)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		events <- gjson.GetBytes(body, "type").Str
	}))
	defer receiver.Close()
	s := onPostgres(t, apitest.Settings{"outbound-allow": receiver.Listener.Addr().String()})
	admin := s.Admin()
	admin.Collection("posts")
	admin.OK("POST /api/webhooks", `{"url":%q,"events":["content.published"]}`, receiver.URL)
	post := admin.Create("posts", `{"slug":"due","data":{}}`)
	admin.OK("POST "+post+"/schedule", `{"scheduledAt":%q}`, s.Now().Add(time.Hour).Format(time.RFC3339))
	for range 3 {
		s.Node().StartJobs()
	}
	s.Advance(time.Hour)
	s.AwaitJobs()
	admin.OK("GET /api/audit?action=content.published").Has("items.#", "1")
	admin.OK("GET "+post+"/revisions").Has("total", "1")
	if len(events) != 1 || <-events != "content.published" {
		t.Errorf("the receiver got %d events", len(events))
	}
}

func TestNodesShareRateLimitsThroughRedisAndGoOnWithoutIt(t *testing.T) {
	t.Parallel()
	redis := redistest.New(t)
	a := onPostgres(t, apitest.Settings{"rate-limit": "on", "redis": redis.URL})
	b := a.Node()
	// Ten are allowed in ten minutes.
	ask := func(node *apitest.Server, from string, times int) (allowed int) {
		for n := range times {
			if node.Anybody().From(from).Do("POST /api/auth/magic-link/send", `{"email":"%d%s@example.com"}`, n, from).Status != http.StatusTooManyRequests {
				allowed++
			}
		}
		return allowed
	}
	if got := ask(a, "192.0.2.1", 7) + ask(b, "192.0.2.1", 7); got != 10 {
		t.Errorf("two nodes allowed %d together", got)
	}
	redis.Stop()
	if got := [...]int{ask(a, "192.0.2.2", 12), ask(b, "192.0.2.2", 12)}; got != [...]int{10, 10} {
		t.Errorf("without Redis they allowed %v", got)
	}
}

func TestANodeIsReadyUntilItLosesItsDatabaseOrDrains(t *testing.T) {
	t.Parallel()
	s := onPostgres(t, nil)
	ready := func() bool { return s.Anybody().Do("GET /readyz").Status == http.StatusOK }
	s.Eventually("it is ready", ready)
	s.Exec("ALTER TABLE _pilcrow_changes RENAME TO elsewhere")
	s.Eventually("it is not ready", func() bool { return !ready() })
	s.Exec("ALTER TABLE elsewhere RENAME TO _pilcrow_changes")
	s.Eventually("it is ready again", ready)
	s.Readiness.Drain()
	s.Anybody().Do("GET /readyz").Refused(503, "UNAVAILABLE")
	s.Anybody().OK("GET /healthz")
}

func TestAFloodFromABalancersAddressDoesNotFailItsChecks(t *testing.T) {
	t.Parallel()
	s := apitest.OnSQLite(t).With(apitest.Settings{"rate-limit": "on"})
	const balancer = "192.0.2.7"
	// With the clock stopped, nothing that is spent comes back.
	now := s.Now()
	s.Limits.Clock = func() time.Time { return now }
	for range limits.Requests.Count {
		_, _ = s.Limits.Take(limits.Requests, balancer)
	}
	s.Anybody().From(balancer).Do("GET /api/site").Refused(http.StatusTooManyRequests, "RATE_LIMITED")
	s.Anybody().From(balancer).OK("GET /healthz")
	s.Eventually("it is ready", func() bool { return s.Anybody().From(balancer).Do("GET /readyz").Status == http.StatusOK })
}
