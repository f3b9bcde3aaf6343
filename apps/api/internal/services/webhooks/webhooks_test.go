package webhooks_test

import (
	"cmp"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	standard "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/webhooks"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

type message struct {
	header http.Header
	body   string
}

// receiver is a webhook's other end, with the server that may reach it.
type receiver struct {
	*apitest.Server
	admin    apitest.Client
	url      string
	status   atomic.Int32
	messages chan message
	// hold keeps the answers back while it is locked.
	hold sync.RWMutex
}

func withReceiver(t *testing.T, test func(*testing.T, *receiver)) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		r := &receiver{messages: make(chan message, 100)}
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
			body, _ := io.ReadAll(request.Body)
			r.messages <- message{request.Header, string(body)}
			r.hold.RLock()
			defer r.hold.RUnlock()
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(int(cmp.Or(r.status.Load(), 200)))
			_, _ = io.WriteString(w, "said\x00\xff"+strings.Repeat(".", 5000))
		}))
		t.Cleanup(server.Close)
		r.Server, r.url = s.With(apitest.Settings{"outbound-allow": server.Listener.Addr().String()}), server.URL
		r.admin = r.Admin()
		test(t, r)
	})
}

// add returns the new webhook's path and its secret.
func (r *receiver) add(events string) (path, secret string) {
	made := r.admin.OK("POST /api/webhooks", `{"url":"%s/in?key=hush","events":%s}`, r.url, events)
	return "/api/webhooks/" + made.Text("item.id"), made.Text("item.secret")
}

// attempt does what the queue would for a delivery, without waiting for its time.
func (r *receiver) attempt(t *testing.T, id string, number int) {
	if err := r.Webhooks.Deliver(t.Context(), webhooks.Attempt{SiteID: r.admin.SiteID, DeliveryID: id, Number: number}); err != nil {
		t.Error(err)
	}
}

func (m message) isSignedWith(secret string) bool {
	verifier, err := standard.NewWebhook(secret)
	return err == nil && verifier.Verify([]byte(m.body), m.header) == nil
}

func TestChosenEventsArriveSignedAndAFailureIsRetried(t *testing.T) {
	withReceiver(t, func(t *testing.T, r *receiver) {
		hook, secret := r.add(`["content.published"]`)
		r.admin.Collection("posts", "title string", "body text")
		post := r.admin.Publish("posts", `{"data":{"title":"Hello","body":"unsent"}}`)
		r.status.Store(500)
		r.hold.Lock()
		r.StartJobs()
		first := <-r.messages
		r.hold.Unlock()
		r.Eventually("it has failed", func() bool { return r.admin.OK("GET "+hook+"/deliveries").Text("items.0.responseStatus") == "500" })
		r.status.Store(204)
		r.Eventually("it is delivered", func() bool { return r.admin.OK("GET "+hook+"/deliveries").Text("items.0.status") == "delivered" })
		r.admin.OK("GET "+hook+"/deliveries").Has("items.#.event", `["content.published"]`).Has("items.0.nextAttemptAt", "null")
		second := <-r.messages
		if !first.isSignedWith(secret) || !second.isSignedWith(secret) || first.header.Get("Webhook-Id") != second.header.Get("Webhook-Id") {
			t.Errorf("the attempts have the headers %v and %v", first.header, second.header)
		}
		if got := gjson.Get(first.body, "[type,data.collection,data.id,data.slug]").Raw; got != `["content.published","posts","`+apitest.ID(post)+`","hello"]` || strings.Contains(first.body, "unsent") {
			t.Errorf("the message is %s", first.body)
		}
		if kept := r.Rows("_pilcrow_webhooks", "_pilcrow_audit") + r.admin.OK("GET /api/webhooks").Body; strings.Contains(kept, secret[6:]) || strings.Contains(r.Rows("_pilcrow_audit"), "hush") {
			t.Error("a secret can be read back")
		}
	})
}

func TestRetriesBackOffAndEndAndARedeliveryKeepsItsID(t *testing.T) {
	withReceiver(t, func(t *testing.T, r *receiver) {
		hook, old := r.add(`["*"]`)
		id, due := r.admin.OK("POST "+hook+"/test").Text("item.id"), ""
		r.status.Store(302)
		for number := 1; number <= 10; number++ {
			r.attempt(t, id, number)
			r.attempt(t, id, number) // the queue may run a job twice
			next := r.admin.OK("GET "+hook+"/deliveries").Has("items.0.status", `"pending"`).Text("items.0.nextAttemptAt")
			if next <= due {
				t.Errorf("attempt %d is due at %s, and the one before at %s", number+1, next, due)
			}
			due = next
		}
		r.attempt(t, id, 11)
		failed := r.admin.OK("GET "+hook+"/deliveries?status=failed").Has("items.0.attempts", "11").Has("items.0.responseStatus", "302")
		if said := failed.Text("items.0.response"); len(r.messages) != 11 || !strings.HasPrefix(said, "said.") || len(said) > 1000 {
			t.Errorf("%d messages, and the log says %q", len(r.messages), said)
		}
		for len(r.messages) > 0 {
			<-r.messages
		}

		r.status.Store(200)
		renewed := r.admin.OK("PUT "+hook, `{"secret":""}`).Text("item.secret")
		r.attempt(t, r.admin.OK("POST "+hook+"/deliveries/"+id+"/redeliver").Text("item.id"), 1)
		r.admin.OK("GET "+hook+"/deliveries").Has("items.#.status", `["delivered","failed"]`)
		if again := <-r.messages; !again.isSignedWith(renewed) || again.isSignedWith(old) || again.header.Get("Webhook-Id") != failed.Text("items.0.messageId") {
			t.Errorf("the redelivery has %v", again.header)
		}
	})
}

func TestGoneTurnsAWebhookOffAndNothingMoreIsSent(t *testing.T) {
	withReceiver(t, func(t *testing.T, r *receiver) {
		hook, _ := r.add(`["settings.*","cache.outdated"]`)
		r.admin.OK("POST /api/settings", `{"title":"First"}`)
		ids := r.admin.OK("GET "+hook+"/deliveries").Has("items.#.event", `["cache.outdated","settings.updated"]`).Texts("items.#.id")
		r.status.Store(410)
		r.attempt(t, ids[0], 1)
		r.attempt(t, ids[1], 1)
		r.admin.OK("POST /api/settings", `{"title":"Second"}`)
		r.admin.OK("GET "+hook).Has("item.enabled", "false")
		r.admin.OK("GET "+hook+"/deliveries").Has("items.#.status", `["failed","failed"]`)
		r.admin.Do("POST "+hook+"/test").Refused(409, "CONFLICT")
		if sent := <-r.messages; len(r.messages) != 0 || gjson.Get(sent.body, "data.tags").Raw != `["settings:`+r.admin.SiteID+`"]` {
			t.Errorf("%d more messages after %s", len(r.messages), sent.body)
		}
	})
}

func TestAReceiverThatHangsHoldsFewWorkers(t *testing.T) {
	withReceiver(t, func(t *testing.T, r *receiver) {
		hook, _ := r.add(`["*"]`)
		var hanging sync.WaitGroup
		r.hold.Lock()
		for range 3 {
			id := r.admin.OK("POST " + hook + "/test").Text("item.id")
			hanging.Go(func() { r.attempt(t, id, 1) })
			<-r.messages
		}
		r.attempt(t, r.admin.OK("POST "+hook+"/test").Text("item.id"), 1)
		r.hold.Unlock()
		hanging.Wait()
		r.admin.OK("GET "+hook+"/deliveries").Has("items.#.attempts", "[0,1,1,1]").Has("items.0.status", `"pending"`)
	})
}

func TestBadWebhooksAreRefusedAndTheGuardHolds(t *testing.T) {
	withReceiver(t, func(t *testing.T, r *receiver) {
		r.admin.Do("POST /api/webhooks", `{}`).Invalid("url", "events")
		r.admin.Do("POST /api/webhooks", `{"url":"ftp://hooks.example","events":["content.*","member.added"],"secret":"short"}`).Invalid("url", "events.1", "secret")
		hook, _ := r.add(`["*"]`)
		id := r.admin.OK("POST " + hook + "/test").Text("item.id")
		r.Server = r.With(apitest.Settings{"outbound-allow": ""})
		for _, address := range []string{r.url, strings.Replace(r.url, "http:", "https:", 1)} {
			r.admin.At(r.Server).Do("PUT "+hook, `{"url":%q}`, address).Invalid("url")
		}
		r.attempt(t, id, 1)
		if r.admin.OK("GET "+hook+"/deliveries").Has("items.0.status", `"failed"`).Has("items.0.error", `"The address is not a public https one."`); len(r.messages) != 0 {
			t.Error("the message got through")
		}
	})
}
