package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
)

func TestTheLoadReadsWholeRepliesAndStopsAtARefusal(t *testing.T) {
	text := strings.Repeat("0123456789", 10_000)
	var served atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch served.Add(1); r.URL.Path {
		case "/sized":
			w.Header().Set("Content-Length", "100000")
		case "/missing":
			w.WriteHeader(http.StatusNotFound)
		}
		_, _ = io.WriteString(w, text)
	}))
	defer server.Close()
	for path, works := range map[string]bool{"/sized": true, "/chunked": true, "/missing": false} {
		served.Store(0)
		_, err := load(t.Context(), new(process), server.URL, func(n int) bool { return n < 200 }, func(c *connection, n int) error {
			body, err := c.exchange(request("GET", server.URL+path, "", nil), n%2 == 0)
			if n%2 == 0 && string(body) != text {
				t.Errorf("%s gave %d bytes", path, len(body))
			}
			return err
		})
		if (err == nil) != works || works && served.Load() != 200 {
			t.Errorf("%s: %d requests, and the error %v", path, served.Load(), err)
		}
	}
}

func TestAPostIsAlwaysTheSameAndOfTheStatedSize(t *testing.T) {
	total, seventh := 0, string(encode(post(7)))
	for n := range 100 {
		total += len(encode(post(n)))
	}
	if total < 425_000 || total > 435_000 || string(encode(post(7))) != seventh {
		t.Errorf("100 posts take %d bytes", total)
	}
}

func TestAPeerIsReadFromItsFlag(t *testing.T) {
	peer, err := parsePeer("other entry=http://localhost:1/p/{n} list=http://localhost:1/p?n=20")
	if peer.expand(2); err != nil || peer.entries[1] != "http://localhost:1/p/000000000000001" || peer.lists[0] != "http://localhost:1/p?n=20" {
		t.Errorf("%v: %+v", err, peer)
	}
	for _, bad := range []string{"other", "other entry=/p list=/p", "other lists=http://localhost:1/"} {
		if _, err := parsePeer(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}
