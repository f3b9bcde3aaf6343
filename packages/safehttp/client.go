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
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const maxRedirects = 5

// ErrRefused is wrapped by the error for an address that may not be reached.
var ErrRefused = errors.New("refused")

// Options sets a client up.
type Options struct {
	// Allow lists the host:port pairs that may be reached though private or plain HTTP.
	Allow []string
	// Timeout covers a whole exchange, with its body.
	Timeout time.Duration
}

// ParseAllow reads host:port pairs, separated by commas or spaces.
func ParseAllow(list string) ([]string, error) {
	pairs := strings.Fields(strings.ToLower(strings.ReplaceAll(list, ",", " ")))
	for _, pair := range pairs {
		host, port, _ := net.SplitHostPort(pair)
		if _, err := strconv.ParseUint(port, 10, 16); err != nil || host == "" {
			return nil, fmt.Errorf("%q is not host:port", pair)
		}
	}
	return pairs, nil
}

// NewClient returns a client that reaches public addresses by https. It checks the address as it
// connects, so neither a redirect nor a changing DNS answer gets past. It uses no proxy, which would hide the address.
func NewClient(options Options) *http.Client {
	g := &guard{allow: options.Allow}
	g.transport = &http.Transport{
		DialContext: g.dial, ForceAttemptHTTP2: true, MaxIdleConns: 50, IdleConnTimeout: time.Minute,
		TLSHandshakeTimeout: 10 * time.Second, ResponseHeaderTimeout: 30 * time.Second, MaxResponseHeaderBytes: 1 << 20,
	}
	return &http.Client{Transport: g, Timeout: options.Timeout, CheckRedirect: func(_ *http.Request, via []*http.Request) error {
		if len(via) > maxRedirects {
			return fmt.Errorf("more than %d redirects", maxRedirects)
		}
		return nil
	}}
}

type guard struct {
	allow     []string
	transport *http.Transport
}

func (g *guard) allows(hostPort string) bool {
	return slices.Contains(g.allow, strings.ToLower(hostPort))
}

func (g *guard) RoundTrip(request *http.Request) (*http.Response, error) {
	target := request.URL
	if target.Scheme == "https" || target.Scheme == "http" && g.allows(net.JoinHostPort(target.Hostname(), cmp.Or(target.Port(), "80"))) {
		return g.transport.RoundTrip(request)
	}
	if request.Body != nil {
		_ = request.Body.Close() // a RoundTripper must, even when it fails
	}
	return nil, fmt.Errorf("%w: the address is not https", ErrRefused)
}

func (g *guard) dial(ctx context.Context, network, hostPort string) (net.Conn, error) {
	dialer := net.Dialer{Timeout: 10 * time.Second}
	if !g.allows(hostPort) {
		dialer.Control = func(_, resolved string, _ syscall.RawConn) error {
			if address, err := netip.ParseAddrPort(resolved); err != nil || !IsPublic(address.Addr()) {
				return fmt.Errorf("%w: the address is not a public one", ErrRefused)
			}
			return nil
		}
	}
	return dialer.DialContext(ctx, network, hostPort)
}
