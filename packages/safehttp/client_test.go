package safehttp

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// allowed starts a server and returns a client that may reach it alone.
func allowed(t *testing.T, timeout time.Duration, handler http.HandlerFunc) (*http.Client, string) {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return NewClient(Options{Allow: []string{server.Listener.Addr().String()}, Timeout: timeout}), server.URL
}

func get(client *http.Client, url string) error {
	response, err := client.Get(url)
	if err != nil {
		return err
	}
	return response.Body.Close()
}

func TestAPrivateServerIsNotEvenConnectedTo(t *testing.T) {
	private := httptest.NewUnstartedServer(http.NotFoundHandler())
	private.Config.ConnState = func(net.Conn, http.ConnState) { t.Error("a refused server was reached") }
	private.StartTLS()
	defer private.Close()
	client, redirector := allowed(t, 0, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, r.FormValue("to"), http.StatusFound)
	})
	for url, reason := range map[string]string{
		private.URL: "not a public one",
		strings.Replace(private.URL, "127.0.0.1", "localhost", 1): "not a public one",
		strings.Replace(private.URL, "https", "http", 1):          "not https",
		strings.Replace(private.URL, "https", "ftp", 1):           "not https",
	} {
		for _, url := range []string{url, redirector + "?to=" + url} {
			if err := get(client, url); !errors.Is(err, ErrRefused) || !strings.Contains(err.Error(), reason) {
				t.Errorf("%s gave %v", url, err)
			}
		}
	}
}

func TestAnAllowedServerStillNeedsAGoodCertificate(t *testing.T) {
	server := httptest.NewTLSServer(http.NotFoundHandler())
	defer server.Close()
	client := NewClient(Options{Allow: []string{server.Listener.Addr().String()}})
	if err := get(client, server.URL); err == nil || !strings.Contains(err.Error(), "certificate") {
		t.Errorf("got %v", err)
	}
}

func TestFiveRedirectsAreFollowedWithoutAReferer(t *testing.T) {
	var left atomic.Int32
	client, url := allowed(t, 0, func(w http.ResponseWriter, r *http.Request) {
		if r.Referer() != "" {
			t.Errorf("Referer: %s", r.Referer())
		}
		if left.Add(-1) >= 0 {
			http.Redirect(w, r, "/", http.StatusFound)
		}
	})
	for redirects, want := range map[int32]error{0: nil, 5: nil, 6: ErrRefused} {
		left.Store(redirects)
		if err := get(client, url); !errors.Is(err, want) {
			t.Errorf("%d redirects gave %v", redirects, err)
		}
	}
}

func TestASilentServerIsGivenUpOn(t *testing.T) {
	client, url := allowed(t, 20*time.Millisecond, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	if err := get(client, url); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	if NewClient(Options{}).Timeout == 0 {
		t.Error("a client has no timeout by default")
	}
}

// Go never sends loopback through a proxy, so no request to a test's server could show this.
func TestNoProxyIsUsed(t *testing.T) {
	if NewClient(Options{}).Transport.(*guard).transport.Proxy != nil {
		t.Error("the transport has a proxy")
	}
}
