package memberships

import (
	"cmp"
	"errors"
	"net/http"
	"strings"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/billing"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

const (
	readerHeader = "X-Pilcrow-Reader"
	// maxPathBytes fits a value of Stripe's metadata.
	maxPathBytes = 500
)

// call is one of a public route.
type call struct {
	plugin.Request
	ctx  *plugin.Context
	shop billing.Shop
}

// withShop keeps Stripe's words from strangers, since they can quote a part of a key.
func withShop[In, Out any](handler func(call, In) (Out, error)) func(*plugin.Context, plugin.Request, In) (Out, error) {
	return func(ctx *plugin.Context, request plugin.Request, input In) (output Out, _ error) {
		shop, err := billing.Open(ctx)
		if err == nil {
			output, err = handler(call{request, ctx, shop}, input)
		}
		if failure, failed := errors.AsType[*billing.Failure](err); failed {
			if failure.Missing { // the others are in the log already
				ctx.Log.Warn("a request to Stripe failed", "error", err)
			}
			err = plugin.Refuse("Payments are not available just now. Try again later.").WithCode(http.StatusServiceUnavailable, "STRIPE_UNAVAILABLE")
		}
		return output, err
	}
}

// readerOf returns a visitor's address, which is empty unless they are signed in.
func readerOf(ctx *plugin.Context, visitor plugin.Visitor) (string, error) {
	return ledger.SignedIn(ctx, visitor.Header.Get(readerHeader))
}

// reader is readerOf for a route that needs one.
func (c call) reader() (string, error) {
	email, err := readerOf(c.ctx, c.Visitor)
	if email == "" && err == nil {
		err = plugin.Refuse("Sign in first.").WithCode(http.StatusUnauthorized, "SIGN_IN_REQUIRED")
	}
	return email, err
}

// returning is the input of a route that sends a reader away for a while.
type returning struct {
	// ReturnTo is the path on the site to come back to.
	ReturnTo string `json:"returnTo,omitempty"`
}

func (r returning) path() string { return cmp.Or(r.ReturnTo, "/") }

// Validate refuses what a browser would take for another host.
func (r returning) Validate() error {
	path := r.path()
	if path[0] != '/' || strings.HasPrefix(path, "//") || len(path) > maxPathBytes || strings.ContainsFunc(path, func(c rune) bool { return c <= ' ' || c == '\\' || c >= unicode.MaxASCII }) {
		return plugin.Invalid("returnTo must be a path on the site, such as /posts/hello, percent-encoded and of up to %d characters.", maxPathBytes)
	}
	return nil
}

// done is the answer of a route that has nothing to tell.
type done struct{}
