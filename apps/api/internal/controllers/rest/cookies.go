package rest

import (
	"net/http"
	"strings"
	"time"
)

// Cookie is one of our cookies. Whether it is Secure follows the public URL, not
// the connection, which behind a proxy is plain.
type Cookie struct {
	name   string
	secure bool
}

// NewCookie names a cookie of the server at publicURL.
func NewCookie(name, publicURL string) Cookie {
	if strings.HasPrefix(publicURL, "https:") {
		// With this prefix a browser lets no other host of the domain set it.
		return Cookie{"__Host-" + name, true}
	}
	return Cookie{name, false}
}

// Read returns the cookie's value, or "".
func (c Cookie) Read(request *http.Request) string {
	cookie, err := request.Cookie(c.name)
	if err != nil {
		return ""
	}
	return cookie.Value
}

// Set gives the browser the cookie.
func (c Cookie) Set(call *Call, value string, lifetime time.Duration) {
	cookie := http.Cookie{
		Name: c.name, Value: value, Path: "/", MaxAge: int(lifetime.Seconds()), HttpOnly: true, Secure: c.secure, SameSite: http.SameSiteLaxMode,
	}
	call.Header.Add("Set-Cookie", cookie.String())
}

// Clear takes it back.
func (c Cookie) Clear(call *Call) { c.Set(call, "", -time.Second) }
