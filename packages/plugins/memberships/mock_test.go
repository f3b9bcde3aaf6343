package memberships_test

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/stripetest"
)

// The fake answers, since a shop needs state, and stripe-mock holds each request to Stripe's own description of its API.
func TestStripeMockAcceptsEveryKindOfRequest(t *testing.T) {
	s := unconnected(t)
	address, err := url.Parse(stripetest.Mock(t))
	s.must(err)
	mock, ids := httputil.NewSingleHostReverseProxy(address), regexp.MustCompile(`/(prod|price|cs|sub|in|pi|acct)_\w+`)
	var asked sync.Map
	s.Internet = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		verdict, copied := httptest.NewRecorder(), r.Clone(r.Context())
		body, _ := io.ReadAll(r.Body) // it is in memory
		r.Body, copied.Body = io.NopCloser(bytes.NewReader(body)), io.NopCloser(bytes.NewReader(body))
		copied.ContentLength = int64(len(body))
		if mock.ServeHTTP(verdict, copied); verdict.Code != http.StatusOK {
			t.Errorf("%s %s: %d %s", r.Method, r.URL, verdict.Code, verdict.Body)
		}
		asked.Store(r.Method+":"+ids.ReplaceAllString(strings.TrimPrefix(r.URL.Path, "/v1/"), "/ID"), true)
		s.stripe.ServeHTTP(w, r)
	})

	s.Flags = map[string]string{"connect-key": stripetest.PlatformKey, "connect-webhook-secret": stripetest.ConnectSecret}
	s.press("/stripe", "onboard", "", nil)
	s.stripe.Onboard(s.stripe.Last("account").ID())
	s.rows("/stripe")
	s.stock()
	s.set("trialDays", 7)
	s.set("shippingRates", "shr_post")
	reader, subscription := s.subscriber()
	s.stripe.Renew(subscription)
	s.stripe.Dispute(s.stripe.Last("payment_intent").ID())
	s.buy("", s.guide, stripetest.Buyer{Email: ada})
	s.buy(s.signIn("other@example.com"), s.guide, stripetest.Buyer{})
	s.buy(reader, s.mug, stripetest.Buyer{})
	s.deliver()
	s.press("/payments", "refund", s.stripe.Last("payment_intent").ID(), fields{"amount": 100})
	s.call(s.signIn(ada), "POST portal", fields{})
	s.submit("/products", "save", s.mug.product, fields{"name": "Cup", "description": "Blue", "kind": "physical"})
	s.press("/products", "retire", s.mug.product, s.mug.price)
	s.must(s.Advance(61 * time.Minute))
	s.press("/stripe", "disconnect", "", nil)
	s.deliver()

	for _, request := range strings.Fields(`POST:accounts POST:account_links GET:account GET:accounts/ID GET:products POST:products POST:products/ID GET:prices POST:prices POST:prices/ID
		POST:checkout/sessions GET:checkout/sessions GET:checkout/sessions/ID GET:checkout/sessions/ID/line_items POST:billing_portal/sessions GET:customers
		GET:subscriptions GET:subscriptions/ID GET:invoices/ID GET:invoice_payments GET:payment_intents/ID GET:disputes POST:refunds GET:events`) {
		if _, was := asked.Load(request); !was {
			t.Errorf("%s was never sent", request)
		}
	}
}

func TestStripeMocksOwnRepliesAreUnderstood(t *testing.T) {
	s := unconnected(t)
	address, err := url.Parse(stripetest.Mock(t))
	s.must(err)
	s.Internet = httputil.NewSingleHostReverseProxy(address)
	s.has(s.submit("/stripe", "keys", "", fields{"secretKey": stripetest.TestKey, "webhookSecret": stripetest.WebhookSecret}), "toast.type", `"success"`)
	s.has(s.rows("/products"), "#", "1")
	reader := s.signIn(ada)
	s.has(s.call(reader, "GET me", nil), "subscriptions.#", "1")
	if address := s.call(reader, "POST portal", fields{}).Get("url").Str; !strings.HasPrefix(address, "https://") {
		t.Errorf("the portal is at %q", address)
	}
}
