package storagelocal_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage/storagetest"
)

// serve offers content through the driver at /store, and through http.ServeFile at /file.
func serve(tb testing.TB, content string) *httptest.Server {
	store, folder := openEmpty(tb)
	must(tb, upload(tb, store, "site/files/key", content))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "image/png")
		if r.URL.Path == "/file" {
			http.ServeFile(w, r, filepath.Join(folder, "site/files/key"))
			return
		}
		reader := storage.NewReader(r.Context(), store, "site/files/key", int64(len(content)))
		defer reader.Close()
		http.ServeContent(w, r, "", time.Time{}, reader)
	}))
	tb.Cleanup(server.Close)
	return server
}

func fetch(tb testing.TB, server *httptest.Server, path, ranges string, into io.Writer) int64 {
	request, err := http.NewRequestWithContext(tb.Context(), http.MethodGet, server.URL+path, nil)
	must(tb, err)
	request.Header.Set("Range", ranges)
	response, err := server.Client().Do(request)
	must(tb, err)
	defer response.Body.Close()
	n, err := io.Copy(into, response.Body)
	must(tb, err)
	return n
}

func TestRangesArriveWholeOverASocket(t *testing.T) {
	content := strings.Repeat("0123456789abc", 20_000)
	server := serve(t, content)
	for ranges, want := range map[string]string{"": content, "bytes=7-100006": content[7:100007], "bytes=-9000": content[len(content)-9000:]} {
		var got strings.Builder
		if fetch(t, server, "/store", ranges, &got); got.String() != want {
			t.Errorf("%q gave %d bytes, starting %.20q", ranges, got.Len(), got.String())
		}
	}
}

// BenchmarkServing alternates the two, so that a busy machine slows both alike.
func BenchmarkServing(b *testing.B) {
	for _, size := range []int{50_000, 5_000_000} {
		b.Run(fmt.Sprint(size/1000, "KB"), func(b *testing.B) {
			server, spent := serve(b, strings.Repeat("x", size)), map[string]time.Duration{}
			for b.Loop() {
				for _, path := range []string{"/store", "/file"} {
					start := time.Now()
					if n := fetch(b, server, path, "", io.Discard); n != int64(size) {
						b.Fatalf("%s gave %d bytes", path, n)
					}
					spent[path] += time.Since(start)
				}
			}
			b.ReportMetric(float64(spent["/store"])/float64(spent["/file"]), "x-ServeFile")
		})
	}
}

func BenchmarkLargeFile(b *testing.B) {
	store, _ := openEmpty(b)
	storagetest.BenchmarkLargeFile(b, store)
}
