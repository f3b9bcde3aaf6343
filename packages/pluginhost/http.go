package pluginhost

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"sync/atomic"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// maxRequests is for one call, redirects included.
const maxRequests = 50

// transport holds each request, and each redirect, to the manifest and to the call's deadline.
type transport struct {
	scope
	sent atomic.Int32
}

func (t *transport) RoundTrip(request *http.Request) (*http.Response, error) {
	err := t.need(plugin.NetworkRequest)
	if host := request.URL.Hostname(); err == nil && !MayReach(t.Manifest, host) && !t.isOfAFlag(request.URL) {
		err = fmt.Errorf("the host %.100s is %w", host, plugin.ErrUndeclared)
	} else if err == nil && t.sent.Add(1) > maxRequests {
		err = invalid("a call may send at most %d requests", maxRequests)
	}
	if err != nil {
		if request.Body != nil {
			_ = request.Body.Close() // a RoundTripper must, even when it fails
		}
		return nil, err
	}
	ctx, cancel := context.WithCancel(request.Context())
	context.AfterFunc(t.ctx, cancel)
	return t.client.Transport.RoundTrip(request.WithContext(ctx))
}

func (s *Session) isOfAFlag(target *url.URL) bool {
	return slices.ContainsFunc(s.Flags, func(flag plugin.Flag) bool {
		service, err := url.Parse(s.flag(flag.Name))
		return flag.IsURL && err == nil && service.Host == target.Host
	})
}
