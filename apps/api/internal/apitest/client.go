package apitest

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"time"
)

// T is the part of a test that a client reports to.
type T interface {
	Helper()
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// Client makes requests as one person. Its methods return changed copies.
type Client struct {
	// ID, Email and SiteID are the member's.
	ID, Email, SiteID string
	t                 T
	handler           http.Handler
	headers           [][2]string
	peer              string
	patience          time.Duration
	// cookies is nil unless it is a browser, whose copies share them.
	cookies map[string]string
}

// With adds a header to every request.
func (c Client) With(name, value string) Client {
	c.headers = append(slices.Clone(c.headers), [2]string{name, value})
	return c
}

// From connects from an address.
func (c Client) From(address string) Client {
	c.peer = address + ":1234"
	return c
}

// LeavingAfter hangs up after a while, which is how a stream ends.
func (c Client) LeavingAfter(patience time.Duration) Client {
	c.patience = patience
	return c
}

// Cookie returns one that a browser holds.
func (c Client) Cookie(name string) string { return c.cookies[name] }

// In reports to another test.
func (c Client) In(t T) Client {
	c.t = t
	return c
}

// At talks to another process.
func (c Client) At(node *Server) Client {
	c.handler = node.Handler
	return c
}

// Do sends "METHOD /path". The body, if there is one, is a format and its arguments.
func (c Client) Do(request string, body ...any) Reply {
	c.t.Helper()
	var text string
	if len(body) > 0 {
		if text = body[0].(string); len(body) > 1 {
			text = fmt.Sprintf(text, body[1:]...)
		}
	}
	method, target, _ := strings.Cut(request, " ")
	sent := httptest.NewRequest(method, target, strings.NewReader(text))
	if c.patience > 0 {
		ctx, leave := context.WithCancel(sent.Context())
		defer leave()
		defer time.AfterFunc(c.patience, leave).Stop()
		sent = sent.WithContext(ctx)
	}
	for _, header := range c.headers {
		if sent.Header.Set(header[0], header[1]); header[0] == "Host" {
			sent.Host = header[1]
		}
	}
	sent.RemoteAddr = cmp.Or(c.peer, sent.RemoteAddr)
	for name, value := range c.cookies {
		sent.AddCookie(&http.Cookie{Name: name, Value: value})
	}
	recorder := httptest.NewRecorder()
	c.handler.ServeHTTP(recorder, sent)
	for _, line := range recorder.Header().Values("Set-Cookie") {
		if cookie, err := http.ParseSetCookie(line); err == nil && c.cookies != nil {
			c.cookies[cookie.Name] = cookie.Value
		}
	}
	return Reply{t: c.t, request: request, Status: recorder.Code, Header: recorder.Header(), Body: recorder.Body.String()}
}

// OK is Do for a request that must succeed.
func (c Client) OK(request string, body ...any) Reply {
	c.t.Helper()
	return c.Do(request, body...).OK()
}

// Collection creates a collection. A field is "slug type", which more of its JSON may follow.
func (c Client) Collection(slug string, fields ...string) {
	c.t.Helper()
	c.OK("POST /api/schema/collections", `{"slug":%q,"label":%[1]q}`, slug)
	for _, field := range fields {
		c.Field(slug, field).OK()
	}
}

// Field asks for a field, written as for Collection.
func (c Client) Field(collection, field string) Reply {
	c.t.Helper()
	parts := append(strings.SplitN(field, " ", 3), `"widget":null`)
	return c.Do("POST /api/schema/collections/"+collection+"/fields", `{"slug":%q,"label":%[1]q,"type":%q,%s}`, parts[0], parts[1], parts[2])
}

// Create creates an entry and returns its path.
func (c Client) Create(collection string, body ...any) string {
	c.t.Helper()
	path := "/api/content/" + collection
	return path + "/" + c.OK("POST "+path, body...).Text("item.id")
}

// Publish creates an entry, publishes it and returns its path.
func (c Client) Publish(collection string, body ...any) string {
	c.t.Helper()
	path := c.Create(collection, body...)
	c.OK("POST " + path + "/publish")
	return path
}

// Walk follows a list's cursors to the end, and returns the value at path in every item.
func (c Client) Walk(list, path string) (values []string) {
	c.t.Helper()
	for cursor := ""; len(values) < 10_000; {
		page := c.OK("GET " + list + "&cursor=" + cursor)
		values = append(values, page.Texts("items.#."+path)...)
		if cursor = page.Text("nextCursor"); cursor == "" {
			break
		}
	}
	return values
}

// Public turns an entry's path into its path in delivery.
func Public(path string) string { return strings.Replace(path, "/api/", "/api/public/", 1) }

// ID is the end of an entry's path.
func ID(path string) string { return path[strings.LastIndexByte(path, '/')+1:] }
