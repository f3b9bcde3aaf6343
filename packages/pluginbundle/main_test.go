package pluginbundle_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
)

func TestMain(m *testing.M) {
	jsbox.ServeIfChild()
	os.Exit(m.Run())
}

const (
	plainManifest = `{"id": "demo", "version": "1.0.0"}`
	plainBackend  = `export default { routes: { admin: () => ({}) } };`
)

type files map[string]string

// plain is a bundle with nothing to find, and some files laid over it.
func plain(over files) files {
	all := files{"manifest.json": plainManifest, "backend.js": plainBackend}
	maps.Copy(all, over)
	return all
}

// manifestWith has each of some fields on a line of its own, from the second.
func manifestWith(fields ...string) string {
	return strings.TrimSuffix(plainManifest, "}") + ",\n" + strings.Join(fields, ",\n") + "}"
}

func (f files) tar(more ...tar.Header) []byte {
	var packed bytes.Buffer
	archive := tar.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		_ = archive.WriteHeader(&tar.Header{Name: name, Size: int64(len(f[name]))})
		_, _ = archive.Write([]byte(f[name]))
	}
	for _, header := range more {
		_ = archive.WriteHeader(&header)
	}
	_ = archive.Close()
	return packed.Bytes()
}

func gzipped(content []byte) []byte {
	var packed bytes.Buffer
	writer, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = writer.Write(content)
	_ = writer.Close()
	return packed.Bytes()
}

func newPool(t testing.TB) *jsbox.Pool {
	pool := jsbox.NewPool(jsbox.Options{})
	t.Cleanup(func() { _ = pool.Close() })
	return pool
}

func read(t *testing.T, packed []byte) pluginbundle.Review {
	t.Helper()
	pool := newPool(t)
	review, err := pluginbundle.Read(t.Context(), bytes.NewReader(packed), pool)
	if err != nil || pool.Live() > 0 {
		t.Fatalf("%v, with %d children left", err, pool.Live())
	}
	return review
}

// expect takes a tier and its findings, such as "rejected, eval backend.js:2".
func expect(t *testing.T, review pluginbundle.Review, want string) {
	t.Helper()
	got := string(review.Tier)
	for _, f := range review.Findings {
		got += fmt.Sprintf(", %s %s:%d", f.Rule, f.File, f.Line)
	}
	if got != want {
		t.Errorf("got  %s\nwant %s\n%+v", got, want, review.Findings)
	}
}
