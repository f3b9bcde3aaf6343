package memberships_test

import (
	"encoding/json"
	"errors"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships"
	"github.com/pilcrow-cms/pilcrow/packages/stripetest"
)

const (
	ada    = "ada@example.com"
	secret = "The key is under the third stone."
	day    = 24 * time.Hour
)

type fields = map[string]any

// offer is a product with its price.
type offer struct{ product, price string }

// site has one post, which is restricted to the club and the guide.
type site struct {
	*plugintest.Site
	t                *testing.T
	stripe           *stripetest.Fake
	club, guide, mug offer
}

func unconnected(t *testing.T) *site {
	t.Parallel()
	s := &site{Site: plugintest.New(t, memberships.Plugin()), t: t, stripe: stripetest.New(t)}
	s.Internet, s.stripe.Now = s.stripe, s.Now
	s.Collections = []plugin.Model{{Slug: "posts", Label: "Posts", TitleField: "title"}}
	data := plugin.Data{}.With("title", "Stones").With("body", "It begins.\n\n"+secret).With("download", secret)
	s.Entries = []plugin.Entry{{ID: "stones", Type: "posts", TranslationGroup: "stones", Status: "published", Data: data}}
	return s
}

func connected(t *testing.T) *site {
	s := unconnected(t)
	s.submit("/stripe", "keys", "", fields{"secretKey": stripetest.TestKey, "webhookSecret": stripetest.WebhookSecret})
	s.stock()
	return s
}

func (s *site) stock() {
	s.set("shippingCountries", "US, CA")
	s.club, s.guide, s.mug = s.add("Club", "virtual", "month"), s.add("Guide", "virtual", "once"), s.add("Mug", "physical", "once")
	s.restrict(s.club.product, s.guide.product)
	s.stripe.Webhooks()
}

func (s *site) add(name, kind, interval string) offer {
	s.submit("/products", "create", "", fields{"name": name, "kind": kind, "forSale": true, "amount": "12.50", "currency": "USD", "interval": interval})
	return offer{s.stripe.Last("product").ID(), s.stripe.Last("price").ID()}
}

func (s *site) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *site) set(key string, value any) { s.must(s.Context().Settings.Set(key, value)) }

func as(token string) plugin.Visitor {
	return plugin.Visitor{IP: "192.0.2.1", Header: http.Header{"X-Pilcrow-Reader": {token}}}
}

func (s *site) try(token, route string, body any) (gjson.Result, error) {
	response, err := s.ServeAs(as(token), route, body)
	return gjson.GetBytes(response.Body, "data"), err
}

func (s *site) call(token, route string, body any) gjson.Result {
	s.t.Helper()
	reply, err := s.try(token, route, body)
	s.must(err)
	return reply
}

func codeOf(err error) string {
	if refusal, refused := errors.AsType[*plugin.Error](err); refused {
		return refusal.Code
	}
	return ""
}

func (s *site) refuses(code, token, route string, body any) {
	s.t.Helper()
	if _, err := s.try(token, route, body); codeOf(err) != code {
		s.t.Errorf("%s %v: got %q, %v, want %s", route, body, codeOf(err), err, code)
	}
}

func (s *site) has(reply gjson.Result, path, want string) {
	s.t.Helper()
	if got := reply.Get(path).Raw; got != want {
		s.t.Errorf("%s is %s, want %s, in %s", path, got, want, reply.Raw)
	}
}

func form(page, action, block string, values fields) fields {
	return fields{"type": "form_submit", "page": page, "action_id": action, "block_id": block, "values": values}
}

func (s *site) submit(page, action, block string, values fields) gjson.Result {
	s.t.Helper()
	return s.call("", "POST admin", form(page, action, block, values))
}

func (s *site) press(page, action, block string, value any) gjson.Result {
	s.t.Helper()
	return s.call("", "POST admin", fields{"type": "block_action", "page": page, "action_id": action, "block_id": block, "value": value})
}

func (s *site) rows(page string) gjson.Result {
	s.t.Helper()
	return s.call("", "POST admin", fields{"type": "page_load", "page": page}).Get(`blocks.#(type=="table").rows`)
}

func restriction(products any) fields {
	sent := form("panel:access", "restrict", "", fields{"products": products})
	sent["entry"] = fields{"collection": "posts", "id": "stones"}
	return sent
}

func (s *site) restrict(products ...string) {
	s.t.Helper()
	s.call("", "POST panel", restriction(append([]string{}, products...)))
}

var linkToken = regexp.MustCompile(`https://site\.example/account/verify\?token=(\w+)`)

func (s *site) link(email string) fields {
	s.t.Helper()
	s.call("", "POST sign-in", fields{"email": email, "returnTo": "/posts/stones"})
	return fields{"token": linkToken.FindStringSubmatch(s.Sent[len(s.Sent)-1].Text)[1]}
}

func (s *site) signIn(email string) (token string) {
	s.t.Helper()
	return s.call("", "POST verify", s.link(email)).Get("token").Str
}

func basket(o offer) fields { return fields{"items": []fields{{"price": o.price}}} }

// buy pays at Checkout. The site hears of it with the next deliver.
func (s *site) buy(token string, o offer, buyer stripetest.Buyer) {
	s.t.Helper()
	s.stripe.Pay(s.call(token, "POST checkout", basket(o)).Get("url").Str, buyer)
}

func (s *site) post(route, signature string, body []byte) (plugin.Response, error) {
	return s.ServeAs(plugin.Visitor{Header: http.Header{"Stripe-Signature": {signature}}}, "POST "+route, body)
}

func (s *site) send(w stripetest.Webhook) error {
	_, err := s.post(map[bool]string{false: "webhook", true: "connect-webhook"}[w.Connected], w.Signature(), w.Body)
	return err
}

func (s *site) deliver() {
	s.t.Helper()
	for _, w := range s.stripe.Webhooks() {
		s.must(s.send(w))
	}
}

func (s *site) filtered(token string) gjson.Result {
	s.t.Helper()
	s.Visitor = as(token)
	changes, err := plugintest.Ask(s.Site, plugin.FilterDelivery, plugin.DeliveryEvent{Collection: "posts", Entries: s.Entries})
	s.must(err)
	encoded, err := json.Marshal(changes)
	s.must(err)
	return gjson.ParseBytes(encoded)
}

// reads checks whether the post's body would reach a reader.
func (s *site) reads(token string, want bool, when string) {
	s.t.Helper()
	change := s.filtered(token)
	body := change.Get("0.data.body")
	if got := !body.Exists() || strings.Contains(body.Str, secret); got != want {
		s.t.Errorf("%s, the body is delivered: %v. The filter said %s", when, got, change.Raw)
	}
}
