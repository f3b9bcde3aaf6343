// Package stripetest stands in for Stripe on loopback. Mock is Stripe's own, which checks each request against the API's
// description but remembers nothing. Fake remembers, has pages for a browser, and signs webhooks.
package stripetest

import (
	"crypto/rand"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// The keys that a Fake knows. Each has an account of its own.
const (
	TestKey     = "sk_test_shop"
	LiveKey     = "sk_live_shop"
	PlatformKey = "sk_test_platform"
	// WebhookSecret signs the events of the first two, and ConnectSecret those of connected accounts.
	WebhookSecret = "whsec_shop"
	ConnectSecret = "whsec_connect"
)

// Object is one of Stripe's. Its fields that start with _ are never sent.
type Object map[string]any

// Text returns a field that holds text, or "".
func (o Object) Text(field string) string {
	text, _ := o[field].(string)
	return text
}

// ID returns its id.
func (o Object) ID() string { return o.Text("id") }

func (o Object) number(field string) int64 {
	number, _ := o[field].(int64)
	return number
}

// owner is an account in one mode.
type owner struct {
	id              string
	live, connected bool
}

// Fake is as much of Stripe as a shop needs.
type Fake struct {
	URL string
	// Now is its time, but for signatures. Set it before the first request.
	Now func() time.Time

	mux     *http.ServeMux
	mu      sync.Mutex
	objects []Object
	replies map[string]Object
	unsent  []Webhook
	calls   []Call
	during  func(Call)
	down    bool
}

// Call is a request that the API got.
type Call struct {
	Method, Path, Key, Account string
}

// New serves one until the test ends. It is also a handler, for a test that needs no socket.
func New(tb testing.TB) *Fake {
	f := &Fake{Now: time.Now, mux: http.NewServeMux(), replies: map[string]Object{}}
	f.routeAPI()
	f.routePages()
	server := httptest.NewServer(f)
	tb.Cleanup(server.Close)
	f.URL = server.URL
	return f
}

func (f *Fake) ServeHTTP(w http.ResponseWriter, r *http.Request) { f.mux.ServeHTTP(w, r) }

func (f *Fake) lock() (unlock func()) {
	f.mu.Lock()
	return f.mu.Unlock
}

// SetDown has the API answer 500, or work again.
func (f *Fake) SetDown(down bool) {
	defer f.lock()()
	f.down = down
}

// BeforeReply has a function called when a reply has been decided, and before it is sent.
func (f *Fake) BeforeReply(during func(Call)) {
	defer f.lock()()
	f.during = during
}

// Calls returns those since it was last asked.
func (f *Fake) Calls() (calls []Call) {
	defer f.lock()()
	calls, f.calls = f.calls, nil
	return calls
}

// All returns copies of the objects of a kind in every account, the oldest first.
func (f *Fake) All(kind string) (all []Object) {
	defer f.lock()()
	for _, o := range f.objects {
		if o["object"] == kind {
			all = append(all, maps.Clone(o))
		}
	}
	return all
}

// Last returns the newest of those.
func (f *Fake) Last(kind string) Object {
	all := f.All(kind)
	return all[len(all)-1]
}

// Change sets fields of an object as Stripe's dashboard might, and announces that with an event of a type.
func (f *Fake) Change(id, eventType string, fields Object) {
	defer f.lock()()
	maps.Copy(f.find(id), fields)
	f.emit(eventType, f.find(id))
}

// Delete removes an object, and tells nobody.
func (f *Fake) Delete(id string) {
	defer f.lock()()
	f.objects = slices.DeleteFunc(f.objects, func(o Object) bool { return o.ID() == id })
}

func (f *Fake) add(of owner, kind, prefix string, o Object) Object {
	maps.Copy(o, Object{"id": prefix + "_" + strings.ToLower(rand.Text()), "object": kind, "created": f.Now().Unix(), "livemode": of.live, "_owner": of})
	f.objects = append(f.objects, o)
	return o
}

func (o Object) owner() owner {
	of, _ := o["_owner"].(owner)
	return of
}

// find returns nil for an id that nothing has.
func (f *Fake) find(id string) Object {
	if at := slices.IndexFunc(f.objects, func(o Object) bool { return o.ID() == id }); at >= 0 {
		return f.objects[at]
	}
	return nil
}

// where returns an owner's objects of a kind, the newest first.
func (f *Fake) where(of owner, kind string, matches func(Object) bool) []Object {
	all := []Object{}
	for _, o := range slices.Backward(f.objects) {
		if o.owner() == of && o["object"] == kind && matches(o) {
			all = append(all, o)
		}
	}
	return all
}

func listOf(data []Object) Object { return Object{"object": "list", "data": data, "has_more": false} }
