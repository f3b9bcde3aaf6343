package cork_test

import (
	"bytes"
	"crypto/rand"
	"io"
	"net"
	"net/http"
	"strconv"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/cork"
)

func TestRepliesOfEverySizeArriveWhole(t *testing.T) {
	all := make([]byte, 3<<20)
	_, _ = rand.Read(all)
	server := &http.Server{Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		size, _ := strconv.Atoi(r.URL.Path[1:])
		w.Header().Set("Content-Length", r.URL.Path[1:])
		if err := cork.Write(w, r, all[:size]); err != nil {
			t.Error(err)
		}
	})}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = cork.Serve(server, listener) }()
	defer server.Close()
	sizes, client := []int{0, 1, 90_000, len(all)}, http.Client{Timeout: time.Minute}
	for size := 3900; size < 4100; size++ { // where header and body fill net/http's buffer, once and twice
		sizes = append(sizes, size, size+4096)
	}
	for _, size := range sizes {
		response, err := client.Get("http://" + listener.Addr().String() + "/" + strconv.Itoa(size))
		if err != nil {
			t.Fatal(size, err)
		}
		body, err := io.ReadAll(response.Body)
		if response.Body.Close(); err != nil || !bytes.Equal(body, all[:size]) {
			t.Fatalf("%d bytes arrived as %d: %v", size, len(body), err)
		}
	}
}
