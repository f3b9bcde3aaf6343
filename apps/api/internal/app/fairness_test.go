package app_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestAFloodedSiteIsShedWhileOthersAndItsMembersGoOn(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		finish := make(chan struct{})
		hang := plugin.Get("hang", func(*plugin.Context, plugin.Request, struct{}) (bool, error) { <-finish; return true, nil }).AsPublic()
		s = s.WithPlugins(plugin.Plugin{Manifest: plugin.Manifest{ID: "slow", Version: "1.0.0"}, Routes: []plugin.Route{hang}}).With(apitest.Settings{"max-requests": "4"})
		s.AddSite("quiet")
		admin, neighbour := s.Admin(), s.Member("quiet", contracts.Admin)
		admin.Enable("slow")
		admin.Collection("posts")
		neighbour.Collection("posts")
		cached := "GET " + apitest.Public(admin.Publish("posts", `{"slug":"a","data":{}}`))
		s.Anybody().OK(cached)

		const requests = 30
		replies := make(chan apitest.Reply, requests)
		var flood sync.WaitGroup
		for range requests {
			flood.Go(func() { replies <- s.Anybody().Do("GET /api/plugins/slow/hang") })
		}
		// Two run, eight wait, and the rest are turned away at once.
		for range requests - 10 {
			if shed := (<-replies).Refused(503, "BUSY"); shed.Header.Get("Retry-After") == "" {
				t.Error("a request was shed without Retry-After")
			}
		}
		neighbour.Publish("posts", `{"slug":"b","data":{}}`)
		s.Anybody().OK("GET /api/public/content/posts/b?site=quiet")
		admin.OK("GET /api/content/posts")
		s.Anybody().OK(cached)
		s.Anybody().OK("GET /readyz")

		close(finish)
		flood.Wait()
		if running, waiting := s.Admission.Load(); running+waiting != 0 {
			t.Errorf("%d still run, and %d wait", running, waiting)
		}
		s.Anybody().OK("GET /api/plugins/slow/hang")
	})
}

// stall makes every query of the default site's posts wait, until the test ends or release is called.
func stall(t *testing.T, s *apitest.Server) (release func()) {
	tx, err := s.Database().Writer().BeginTx(t.Context(), nil)
	if err == nil {
		_, err = tx.Exec("LOCK TABLE ec_posts_1")
	}
	if err != nil {
		t.Fatal(err)
	}
	return func() { _ = tx.Rollback() }
}

func TestASitesSlowQueriesLeaveConnectionsForTheOthers(t *testing.T) {
	t.Parallel()
	s := onPostgres(t, apitest.Settings{"db-connections": "10"})
	s.AddSite("quiet")
	admin, neighbour := s.Admin(), s.Member("quiet", contracts.Admin)
	admin.Collection("posts")
	neighbour.Collection("posts")
	release := stall(t, s)
	const requests = 60
	var flood sync.WaitGroup
	for n := range requests {
		flood.Go(func() {
			s.Anybody().OK(fmt.Sprint("GET /api/public/content/posts?limit=", n+1, strings.Repeat("&sort=slug", n%2)))
		})
	}
	s.Eventually("all have begun", func() bool { running, _ := s.Admission.Load(); return running == requests })
	neighbour.Publish("posts", `{"slug":"b","data":{}}`)
	s.Anybody().OK("GET /api/public/content/posts/b?site=quiet")
	if running, _ := s.Admission.Load(); running != requests {
		t.Errorf("the other site was served only after %d of the slow requests had ended", requests-running)
	}
	release()
	flood.Wait()
}

func TestARequestThatRunsOutOfTimeSaysSoAndChangesNothing(t *testing.T) {
	t.Parallel()
	s := onPostgres(t, nil)
	admin, hasty := s.Admin(), s.With(apitest.Settings{"read-timeout-seconds": "1", "write-timeout-seconds": "1"})
	admin.Collection("posts")
	release := stall(t, s)
	for _, request := range []string{"GET /api/public/content/posts", "GET /api/public/content/posts/a", "GET /api/content/posts", "POST /api/content/posts"} {
		if reply := admin.At(hasty).Do(request, `{"data":{}}`).Refused(503, "TIMEOUT"); reply.Header.Get("Retry-After") == "" {
			t.Errorf("%s has no Retry-After", request)
		}
	}
	release()
	admin.OK("GET /api/content/posts").Has("items", "[]")
}

func TestAClientThatHangsUpIsNoFaultOfTheServer(t *testing.T) {
	t.Parallel()
	s := onPostgres(t, nil)
	s.Admin().Collection("posts")
	defer stall(t, s)()
	ctx, hangUp := context.WithCancel(t.Context())
	time.AfterFunc(100*time.Millisecond, hangUp)
	reply := httptest.NewRecorder()
	if s.Handler.ServeHTTP(reply, httptest.NewRequestWithContext(ctx, http.MethodGet, "/api/public/content/posts", nil)); reply.Code != 499 {
		t.Errorf("it is counted as %d %s", reply.Code, reply.Body)
	}
}

func TestARequestQuotaHoldsOneSitesReadersPastTheCache(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s = s.With(apitest.Settings{"rate-limit": "on"})
		s.AddSite("quiet")
		admin, owner, reader := s.Admin(), s.Owner(), s.Anybody()
		admin.Collection("posts")
		admin.Do("PUT /api/sites/default", `{"requestQuota":9}`).Forbidden()
		owner.Do("PUT /api/sites/default", `{"requestQuota":0}`).Invalid("requestQuota")
		owner.OK("PUT /api/sites/default", `{"requestQuota":2}`).Has("item.requestQuota", "2")
		for _, limit := range []string{"1", "1", "1", "2", "1"} {
			reader.OK("GET /api/public/content/posts?limit=" + limit)
		}
		const another = "GET /api/public/content/posts?limit=3"
		if over := reader.From("192.0.2.9").Do(another).Refused(http.StatusTooManyRequests, "QUOTA_EXCEEDED"); over.Header.Get("Retry-After") == "" {
			t.Error("it has no Retry-After")
		}
		reader.OK("GET /api/public/search?q=a&site=quiet")
		reader.OK("GET /api/site")
		s.Session(admin).OK("GET /api/auth/me")
		admin.OK("GET /api/content/posts")
		owner.OK("PUT /api/sites/default", `{"requestQuota":null}`)
		reader.OK(another)
	})
}

func TestAFloodOfOneSitesJobsWaitsForAnothersOne(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("quiet")
		at := s.Now().Add(time.Hour)
		schedule := func(who apitest.Client, times int, at time.Time) {
			who.Collection("posts")
			post := who.Create("posts", `{"slug":"a","data":{}}`)
			for n := range times {
				who.OK("POST "+post+"/schedule", `{"scheduledAt":%q}`, at.Add(time.Duration(n)*time.Second).Format(time.RFC3339))
			}
		}
		schedule(s.Admin(), 300, at)
		neighbour := s.Member("quiet", contracts.Admin)
		schedule(neighbour, 1, at.Add(time.Hour))
		s.Advance(3 * time.Hour)
		s.StartJobs()
		s.AwaitJobs()
		database, later := s.Database(), 0
		const startedLater = "SELECT COUNT(*) FROM river_job WHERE attempted_at > (SELECT attempted_at FROM river_job ORDER BY id DESC LIMIT 1)"
		if err := database.Conn(t.Context()).QueryRowContext(t.Context(), startedLater).Scan(&later); err != nil || later < 50 {
			t.Errorf("the last job to fall due went before %d of the flood: %v", later, err)
		}
	})
}
