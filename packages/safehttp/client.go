// Package safehttp fetches URLs that users supply, without letting them reach the server's own network.
package safehttp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"syscall"
	"time"
)

const (
	maxRedirects   = 5
	defaultTimeout = 30 * time.Second
)

// ErrRefused is wrapped by the error for an address that may not be reached, or one redirect too many.
var ErrRefused = errors.New("refused")

// Options sets a client up.
type Options struct {
	// Allow lists the host:port pairs that may be reached though private or plain HTTP.
	Allow []string
	// Timeout covers a whole exchange, with its body. Zero means 30 seconds.
	Timeout time.Duration
}

// NewClient returns a client that reaches public addresses by https. It checks the address as it
// connects, so neither a redirect nor a changing DNS answer gets past. It uses no proxy, which would hide the address.
func NewClient(options Options) *http.Client {
	g := &guard{allowed: newAllowList(options.Allow)}
	g.transport = &http.Transport{
		DialContext: g.dial, ForceAttemptHTTP2: true, MaxIdleConns: 50, IdleConnTimeout: time.Minute,
		TLSHandshakeTimeout: 10 * time.Second, MaxResponseHeaderBytes: 1 << 20,
	}
	return &http.Client{Transport: g, Timeout: cmp.Or(options.Timeout, defaultTimeout), CheckRedirect: checkRedirect}
}

// MayReach reports whether a client with an allow list might fetch an address. A name is judged only as it connects.
func MayReach(allow []string, address string) bool {
	target, err := url.Parse(address)
	if err != nil || target.Hostname() == "" || target.Scheme != "https" && target.Scheme != "http" {
		return false
	}
	if newAllowList(allow).has(net.JoinHostPort(target.Hostname(), cmp.Or(target.Port(), map[string]string{"http": "80", "https": "443"}[target.Scheme]))) {
		return true
	}
	literal, err := netip.ParseAddr(target.Hostname())
	return target.Scheme == "https" && (err != nil || isPublic(literal))
}

func checkRedirect(next *http.Request, via []*http.Request) error {
	if len(via) > maxRedirects {
		return fmt.Errorf("%w: more than %d redirects", ErrRefused, maxRedirects)
	}
	// It would hand the last URL, with any token in it, to the next host.
	next.Header.Del("Referer")
	return nil
}

type guard struct {
	allowed   allowList
	transport *http.Transport
}

func (g *guard) CloseIdleConnections() { g.transport.CloseIdleConnections() }

func (g *guard) RoundTrip(request *http.Request) (*http.Response, error) {
	target := request.URL
	if target.Scheme == "https" || target.Scheme == "http" && g.allowed.has(net.JoinHostPort(target.Hostname(), cmp.Or(target.Port(), "80"))) {
		return g.transport.RoundTrip(request)
	}
	if request.Body != nil {
		_ = request.Body.Close() // a RoundTripper must, even when it fails
	}
	return nil, fmt.Errorf("%w: the address is not https", ErrRefused)
}

func (g *guard) dial(ctx context.Context, network, hostPort string) (net.Conn, error) {
	dialer := net.Dialer{Timeout: 10 * time.Second}
	if !g.allowed.has(hostPort) {
		dialer.Control = func(_, resolved string, _ syscall.RawConn) error {
			if address, err := netip.ParseAddrPort(resolved); err != nil || !isPublic(address.Addr()) {
				return fmt.Errorf("%w: the address is not a public one", ErrRefused)
			}
			return nil
		}
	}
	return dialer.DialContext(ctx, network, hostPort)
}
