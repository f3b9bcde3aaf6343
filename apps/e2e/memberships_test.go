package e2e

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/stripetest"
)

const membershipRoutes = "/api/plugins/memberships/"

func (in *installation) withStripe() *stripetest.Fake {
	stripe := stripetest.New(in.t)
	in.env = append(in.env, "PILCROW_PLUGIN_MEMBERSHIPS_STRIPE_URL="+stripe.URL, "PILCROW_OUTBOUND_ALLOW="+strings.TrimPrefix(stripe.URL, "http://"))
	return stripe
}

type fetched struct {
	status int
	header http.Header
	body   string
}

func (f fetched) data(path string) gjson.Result { return gjson.Get(f.body, "data."+path) }

// fetch sends "METHOD /path", which may fail. Of a stream it takes what comes at once.
func (s *server) fetch(header http.Header, request, body string) fetched {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), patience)
	defer cancel()
	method, path, _ := strings.Cut(request, " ")
	sent, err := http.NewRequestWithContext(ctx, method, s.url+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	sent.Header = header.Clone()
	response, err := http.DefaultTransport.RoundTrip(sent)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	isStream := strings.HasPrefix(response.Header.Get("Content-Type"), "text/event-stream")
	if isStream {
		time.AfterFunc(200*time.Millisecond, cancel)
	}
	reply, err := io.ReadAll(response.Body)
	if err != nil && !isStream {
		s.t.Fatal(err)
	}
	return fetched{response.StatusCode, response.Header, string(reply)}
}

// shop is a site that sells one product, called by its admin's token.
type shop struct {
	*server
	stripe         *stripetest.Fake
	site, token    string
	product, price string
}

var readerLink = regexp.MustCompile(`/account/verify\?token=(\w+)`)

func (s *shop) submit(route, place, action string, values string) {
	s.t.Helper()
	s.call(s.token, "POST "+membershipRoutes+route, fmt.Sprintf(`{"type":"form_submit",%s,"action_id":%q,"values":%s}`, place, action, values))
}

func (s *shop) addProduct() {
	s.submit("admin", `"page":"/products"`, "create", `{"name":"Club","forSale":true,"amount":"5","currency":"USD","interval":"month"}`)
	s.product, s.price = s.stripe.Last("product").ID(), s.stripe.Last("price").ID()
}

// signIn returns a reader's headers. The installation's mail must go to its log.
func (s *shop) signIn(email string) http.Header {
	s.t.Helper()
	before := len(readerLink.FindAllString(s.log.String(), -1))
	s.call("", "POST "+membershipRoutes+"sign-in?site="+s.site, `{"email":"`+email+`"}`)
	var links [][]string
	s.eventually("the link is sent", func() bool {
		links = readerLink.FindAllStringSubmatch(s.log.String(), -1)
		return len(links) > before
	})
	session := s.call("", "POST "+membershipRoutes+"verify?site="+s.site, `{"token":"`+links[before][1]+`"}`)
	return http.Header{"X-Pilcrow-Reader": {session.Get("token").Str}, "X-Pilcrow-Site": {s.site}}
}

func (s *shop) subscribe(reader http.Header) {
	s.t.Helper()
	checkout := s.fetch(reader, "POST "+membershipRoutes+"checkout", `{"items":[{"price":"`+s.price+`"}]}`)
	if checkout.status != http.StatusOK {
		s.t.Fatal(checkout.body)
	}
	s.stripe.Pay(checkout.data("url").Str, stripetest.Buyer{})
}

// deliver sends each of Stripe's webhooks to every node at once.
func deliver(t *testing.T, stripe *stripetest.Fake, route string, nodes ...*server) {
	var all sync.WaitGroup
	for _, webhook := range stripe.Webhooks() {
		for _, node := range nodes {
			all.Go(func() {
				if err := webhook.Send(node.url + membershipRoutes + route); err != nil {
					t.Error(err)
				}
			})
		}
	}
	all.Wait()
}

func TestMembershipsInTheBrowser(t *testing.T) {
	run := exampleSiteTest(t)
	t.Parallel()
	in := install(t)
	stripe, inbox, token := in.withStripe(), in.withInbox(), in.withOwner()
	s := in.start()
	var sender sync.WaitGroup
	ctx, stop := context.WithCancel(t.Context())
	defer sender.Wait()
	defer stop()
	sender.Go(func() {
		for ; ctx.Err() == nil; time.Sleep(50 * time.Millisecond) {
			deliver(t, stripe, "webhook", s)
		}
	})
	run(t, "memberships", "CMS_URL="+s.url, "CMS_TOKEN="+token, "INBOX_URL="+inbox, "STRIPE_KEY="+stripetest.TestKey, "STRIPE_SECRET="+stripetest.WebhookSecret)
}

func TestOneConnectWebhookServesEverySiteOnTwoNodes(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		in.env = append(in.env, "PILCROW_PLUGIN_MEMBERSHIPS_CONNECT_KEY="+stripetest.PlatformKey, "PILCROW_PLUGIN_MEMBERSHIPS_CONNECT_WEBHOOK_SECRET="+stripetest.ConnectSecret)
		stripe, owner, node := in.withStripe(), in.ownerToken(), in.start()
		node.call(owner, "POST /api/sites", `{"slug":"second","name":"Second"}`)
		readers := map[string]http.Header{}
		for site, token := range map[string]string{"default": owner, "second": in.run("token", "create", "admin@example.com", "--site", "second")} {
			s := &shop{server: node, stripe: stripe, site: site, token: token}
			s.call(token, "POST /api/admin/plugins/memberships/enable", "")
			s.submit("admin", `"page":"/stripe"`, "onboard", "{}")
			stripe.Onboard(stripe.Last("account").ID())
			s.addProduct()
			if readers[site] = s.signIn("reader@example.com"); site == "second" {
				s.subscribe(readers[site])
			}
		}
		deliver(t, stripe, "connect-webhook?site=default", node, in.start())

		for site, want := range map[string]string{"default": `[]`, "second": `["active"]`} {
			if own := node.fetch(readers[site], "GET "+membershipRoutes+"me", ""); own.data("subscriptions.#.status").Raw != want {
				t.Errorf("in %s the reader has %s", site, own.body)
			}
		}
		if abroad := node.fetch(readers["second"], "GET "+membershipRoutes+"me?site=default", ""); abroad.status != http.StatusUnauthorized {
			t.Errorf("one site's session got %s of another", abroad.body)
		}
		for tries := 0; node.fetch(http.Header{}, "POST "+membershipRoutes+"sign-in", `{"email":""}`).status != http.StatusTooManyRequests; tries++ {
			if tries > 200 {
				t.Fatal("sign-in has no rate limit")
			}
		}
	})
}
