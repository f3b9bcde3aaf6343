// Package billing is all that speaks to Stripe. It believes no event: each is a reason to fetch what is true now.
package billing

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/stripe/stripe-go/v85"
	"github.com/stripe/stripe-go/v85/form"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// The keys of the metadata that the plugin leaves at Stripe.
const (
	siteKey   = "pilcrow_site"
	readerKey = "pilcrow_reader"
	returnKey = "pilcrow_return_to"
)

// patience leaves a call the time to say that Stripe did not answer.
const patience = 25 * time.Second

// Shop is one call's way to a site's Stripe account.
type Shop struct {
	ledger.Connection
	Settings ledger.Settings
	ctx      *plugin.Context
	deadline time.Time
}

// Open calls nobody. The shop of a site that is not connected refuses every request.
func Open(ctx *plugin.Context) (Shop, error) {
	settings, err := plugin.SettingsAs[ledger.Settings](ctx)
	if err != nil {
		return Shop{}, err
	}
	connection, err := ledger.Connect(ctx, settings)
	return Shop{Connection: connection, Settings: settings, ctx: ctx, deadline: time.Now().Add(patience)}, err
}

// Connected reports whether there is an account to call.
func (s Shop) Connected() bool { return s.Key != "" }

func errNotConnected() error {
	return plugin.Refuse("This site is not connected to Stripe.").WithCode(http.StatusServiceUnavailable, "NOT_CONNECTED")
}

// Failure is Stripe's refusal or its silence, in words for a site's admin.
type Failure struct {
	Message string
	// Missing says that an object does not exist, and Param which one.
	Missing bool
	Param   string
}

func (f *Failure) Error() string { return f.Message }

func isMissing(err error) bool {
	failure, is := errors.AsType[*Failure](err)
	return is && failure.Missing
}

// request is one to Stripe. Its params are one of the library's structs.
type request struct {
	method, path string
	params       any
	// once is an idempotency key.
	once *string
}

func get(params any, path string, ids ...string) request {
	return request{method: http.MethodGet, path: stripe.FormatURLPath(path, ids...), params: params}
}

func post(params any, path string, ids ...string) request {
	return request{method: http.MethodPost, path: stripe.FormatURLPath(path, ids...), params: params}
}

func expanding(fields ...string) any {
	return struct {
		Expand []string `form:"expand"`
	}{fields}
}

// send is the only way out, so none can forget the account. It uses the library's backend and not its Client,
// which would link every service of Stripe's into the binary.
func (s Shop) send(r request, into stripe.LastResponseSetter) error {
	if !s.Connected() {
		return errNotConnected()
	}
	ctx, cancel := context.WithDeadline(s.ctx, s.deadline)
	defer cancel()
	backend := stripe.GetBackendWithConfig(stripe.APIBackend, &stripe.BackendConfig{
		URL: new(s.ctx.Flag(ledger.StripeURLFlag)), HTTPClient: s.ctx.HTTP, MaxNetworkRetries: new(int64(1)),
		EnableTelemetry: new(false), LeveledLogger: &stripe.LeveledLogger{Level: stripe.LevelNull},
	})
	common, values := &stripe.Params{Context: ctx, IdempotencyKey: r.once}, &form.Values{}
	if s.Account != "" {
		common.SetStripeAccount(s.Account)
	}
	if r.params != nil {
		form.AppendTo(values, r.params)
	}
	if err := backend.CallRaw(r.method, r.path, s.Key, []byte(values.Encode()), common, into); err != nil {
		return s.explain(r, err)
	}
	return nil
}

func (s Shop) explain(r request, err error) error {
	refusal, refused := errors.AsType[*stripe.Error](err)
	if refused && refusal.Code == stripe.ErrorCodeResourceMissing {
		return &Failure{Message: "Stripe says: " + refusal.Msg, Missing: true, Param: refusal.Param}
	}
	s.ctx.Log.Warn("a request to Stripe failed", "method", r.method, "path", r.path, "error", err)
	switch {
	case !refused:
		return &Failure{Message: "Stripe could not be reached. Try again shortly."}
	case s.Key == s.ctx.Flag(ledger.ConnectKeyFlag) && (refusal.HTTPStatusCode == http.StatusUnauthorized || refusal.HTTPStatusCode == http.StatusForbidden):
		// Stripe's own words quote a part of the platform's key.
		return &Failure{Message: "Stripe does not let this server use the account. The server's log has the cause."}
	default:
		return &Failure{Message: fmt.Sprint("Stripe says: ", refusal.Msg)}
	}
}

// list is a page of objects.
type list[T any] struct {
	stripe.APIResource
	stripe.ListMeta
	Data []*T `json:"data"`
}

func pageOf[T any](s Shop, r request) (page list[T], _ error) {
	err := s.send(r, &page)
	return page, err
}

func hundred() stripe.ListParams { return stripe.ListParams{Limit: new(int64(100))} }
