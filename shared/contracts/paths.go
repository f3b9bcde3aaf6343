package contracts

import (
	"cmp"
	"net/url"
	"strings"
)

// PathPattern is where a site shows the collection's entries.
func (c Collection) PathPattern() string {
	return "/" + strings.TrimLeft(cmp.Or(c.URLPattern, c.Slug+"/{slug}"), `/\`)
}

// PathOf is where a site shows an entry, percent-encoded.
func (c Collection) PathOf(e Entry) string {
	date := cmp.Or(e.PublishedAt, e.CreatedAt).Std()
	return strings.NewReplacer(
		"{slug}", url.PathEscape(cmp.Or(string(e.Slug), e.ID)), "{id}", e.ID, "{locale}", e.Locale,
		"{year}", date.Format("2006"), "{month}", date.Format("01"), "{day}", date.Format("02"),
		"{hour}", date.Format("15"), "{minute}", date.Format("04"), "{second}", date.Format("05"),
	).Replace(c.PathPattern())
}
