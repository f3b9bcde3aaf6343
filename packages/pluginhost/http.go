package pluginhost

import (
	"context"
	"fmt"
	"net/http"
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
	if host := request.URL.Hostname(); err == nil && !MayReach(t.Manifest, host) {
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
