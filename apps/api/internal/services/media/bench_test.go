package media_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
)

func fetch(b *testing.B, url string) {
	response, err := http.Get(url)
	if err != nil {
		b.Fatal(err)
	}
	defer response.Body.Close()
	if _, err := io.Copy(io.Discard, response.Body); err != nil || response.StatusCode != http.StatusOK {
		b.Fatal(response.Status, err)
	}
}

// BenchmarkARepeatedResize compares a size that is stored with the same bytes as an upload, and as a file of net/http's.
func BenchmarkARepeatedResize(b *testing.B) {
	s := apitest.OnSQLite(b)
	resized := s.Admin().Upload("a.png", apitest.PNG(1800, 1200)).Text("item.url") + "?w=600&f=webp"
	content, folder := s.Anybody().Do("GET "+resized).Body, b.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "a.webp"), []byte(content), 0o600); err != nil {
		b.Fatal(err)
	}
	ours, floor := httptest.NewServer(s.Handler), httptest.NewServer(http.FileServer(http.Dir(folder)))
	defer ours.Close()
	defer floor.Close()
	for _, c := range [][2]string{
		{"net-http", floor.URL + "/a.webp"}, {"upload", ours.URL + s.Admin().Upload("a.webp", content).Text("item.url")}, {"resize", ours.URL + resized},
	} {
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				fetch(b, c[1])
			}
		})
	}
}

type spaces struct{}

func (spaces) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = ' '
	}
	return len(p), nil
}

// BenchmarkA200MBFile reports all that an upload and a download allocate, which bounds what they hold at once.
func BenchmarkA200MBFile(b *testing.B) {
	s := apitest.OnSQLite(b)
	server, who := httptest.NewServer(s.Handler), s.Operator("default")
	defer server.Close()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for b.Loop() {
		body := io.MultiReader(strings.NewReader("%PDF-1.4\n"), io.LimitReader(spaces{}, 200<<20-100), strings.NewReader(apitest.PDF()))
		file, err := s.Media.Receive(b.Context(), who, media.Source{Filename: "large.pdf", Body: body})
		if err != nil {
			b.Fatal(err)
		}
		added, err := s.Media.Add(b.Context(), who, file, media.Labels{})
		if file.Close(); err != nil {
			b.Fatal(err)
		}
		fetch(b, server.URL+added.Item.URL)
	}
	runtime.ReadMemStats(&after)
	b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N)/(1<<20), "MB-allocated/op")
}
