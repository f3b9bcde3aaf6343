package middleware

import (
	"net"
	"net/http"
	"net/url"
)

// ToHTTPS sends every plain request to the same host over HTTPS, but for the checks of a load balancer.
func ToHTTPS(publicURL string, routes http.Handler) http.Handler {
	origin, _ := url.Parse(publicURL) // the configuration has checked it
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if isHealthCheck(r.URL.Path) {
			routes.ServeHTTP(w, r)
			return
		}
		host := (&url.URL{Host: r.Host}).Hostname()
		if host == "" || net.ParseIP(host) != nil {
			host = origin.Hostname()
		}
		if origin.Port() != "" {
			host += ":" + origin.Port()
		}
		target := url.URL{Scheme: "https", Host: host, Path: r.URL.Path, RawPath: r.URL.RawPath, RawQuery: r.URL.RawQuery}
		http.Redirect(w, r, target.String(), http.StatusPermanentRedirect)
	})
}
