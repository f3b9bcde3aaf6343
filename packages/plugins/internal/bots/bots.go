// Package bots tells people's browsers from programs that say what they are.
package bots

import (
	"net/http"
	"slices"
	"strings"
)

// Is reports whether a request is a crawler's, a monitor's or a script's, or a browser's fetching ahead.
func Is(header http.Header) bool {
	agent := strings.ToLower(header.Get("User-Agent"))
	// Cubot makes phones.
	agent = strings.ReplaceAll(agent, "cubot", "")
	isBrowser := strings.HasPrefix(agent, "mozilla/") || strings.HasPrefix(agent, "opera/")
	return !isBrowser || strings.Contains(header.Get("Sec-Purpose"), "prefetch") || slices.ContainsFunc([]string{
		"bot", "crawl", "spider", "slurp", "scrap", "headless", "phantomjs", "lighthouse", "pagespeed", "pingdom", "uptime", "monitor", "preview",
		"http://", "https://", "google-", "googleother", "chatgpt", "ptst/", "gtmetrix",
	}, func(mark string) bool { return strings.Contains(agent, mark) })
}
