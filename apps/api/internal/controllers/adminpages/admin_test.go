package adminpages_test

import (
	"compress/gzip"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
)

func TestScreensGetThePageAndFilesAreCachedForGood(t *testing.T) {
	e := echo.New()
	adminpages.Register(e, func() fs.FS {
		return fstest.MapFS{"index.html": {Data: []byte("page")}, "assets/main-1.js": {Data: []byte("script")}}
	})
	for _, c := range []struct {
		path, encoding, body string
		status               int
		cached               bool
	}{
		{"/admin", "gzip", "page", 200, false},
		{"/admin/content/posts/a.b", "", "page", 200, false},
		{"/admin/../go.mod", "", "page", 200, false},
		{"/admin/assets/main-1.js", "", "script", 200, true},
		{"/admin/assets/main-1.js", "br, gzip", "script", 200, true},
		{"/admin/assets/main-0.js", "", "Not Found", 404, false},
	} {
		request, reply := httptest.NewRequest(http.MethodGet, c.path, nil), httptest.NewRecorder()
		request.Header.Set("Accept-Encoding", c.encoding)
		e.ServeHTTP(reply, request)
		var body io.Reader = reply.Body
		if c.cached && c.encoding != "" {
			var err error
			if body, err = gzip.NewReader(body); err != nil {
				t.Fatal(err)
			}
		}
		text, _ := io.ReadAll(body)
		policy := reply.Header().Get("Content-Security-Policy")
		if reply.Code != c.status || !strings.Contains(string(text), c.body) || strings.Contains(reply.Header().Get("Cache-Control"), "immutable") != c.cached ||
			!strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%+v: got %d %q with %v", c, reply.Code, text, reply.Header())
		}
	}
}
