// Package adminpages serves the admin's files.
package adminpages

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"strings"
	"sync"

	"github.com/labstack/echo/v4"
)

const (
	// Path is where the admin is.
	Path = "/admin"
	// BuildCommand makes the admin of a binary that has none.
	BuildCommand = "pilcrow admin build"

	// Entries may show images from elsewhere. Nothing else is loaded from another origin, and nothing inline runs.
	policy = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; connect-src 'self'; media-src 'self'; " +
		"img-src 'self' https: data: blob:; frame-src https: http:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
	hashedFolder = "assets/"
)

// Build returns the admin's files, or nil while there are none.
type Build func() fs.FS

// Exists reports whether there is an admin to send a browser to.
func (b Build) Exists() bool { return b != nil && b() != nil }

type server struct {
	build Build
	// gzipped holds the compressed form of each hashed file that was asked for.
	gzipped sync.Map
}

// Register adds the routes.
func Register(e *echo.Echo, build Build) {
	s := &server{build: build}
	e.GET("/", func(c echo.Context) error { return c.Redirect(http.StatusFound, Path) })
	e.GET(Path, s.serve)
	e.GET(Path+"/*", s.serve)
}

func (s *server) serve(c echo.Context) error {
	header := c.Response().Header()
	header.Set(echo.HeaderContentSecurityPolicy, policy)
	// The address may hold a link's secret.
	header.Set(echo.HeaderReferrerPolicy, "strict-origin")
	if !s.build.Exists() {
		return c.String(http.StatusServiceUnavailable, "This binary's admin is not built yet. Run this once, with the server's data directory:\n\n    "+
			BuildCommand+"\n\nThe API works without it: see /docs, and sign in at /auth/sign-in.\n")
	}
	name := c.Param("*")
	content, err := fs.ReadFile(s.build(), name)
	switch hashed := strings.HasPrefix(name, hashedFolder); {
	case err != nil && hashed:
		return echo.ErrNotFound
	case err != nil:
		// Any other path is one of the admin's own screens.
		name = "index.html"
		if content, err = fs.ReadFile(s.build(), name); err != nil {
			return err
		}
	case hashed:
		header.Set(echo.HeaderCacheControl, "public, max-age=31536000, immutable")
		content = s.encode(c, name, content)
	}
	return c.Blob(http.StatusOK, cmp.Or(mime.TypeByExtension(path.Ext(name)), echo.MIMEOctetStream), content)
}

func (s *server) encode(c echo.Context, name string, content []byte) []byte {
	header := c.Response().Header()
	header.Add(echo.HeaderVary, echo.HeaderAcceptEncoding)
	if path.Ext(name) == ".woff2" || !strings.Contains(c.Request().Header.Get(echo.HeaderAcceptEncoding), "gzip") {
		return content
	}
	header.Set(echo.HeaderContentEncoding, "gzip")
	compress, _ := s.gzipped.LoadOrStore(name, sync.OnceValue(func() []byte {
		var packed bytes.Buffer
		writer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // a valid level, and a buffer takes every write
		_, _ = writer.Write(content)
		_ = writer.Close()
		return packed.Bytes()
	}))
	return compress.(func() []byte)()
}
