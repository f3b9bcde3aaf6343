package feeds

import (
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/syndication"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// listing gathers the addresses of a sitemap, a collection at a time.
type listing struct {
	origin string
	pages  []syndication.Page
	listed map[string]bool
	// groups has the translation group of each of the last pages, which are not linked yet.
	groups   []string
	versions map[string][]syndication.Alternate
}

func newListing(origin string) *listing {
	return &listing{origin: origin, listed: map[string]bool{}, versions: map[string][]syndication.Alternate{}}
}

func (l *listing) add(c contracts.Collection, all []contracts.Entry) {
	for _, e := range all {
		// Entries can share an address: translations with one slug, or two collections with one pattern.
		if address := l.origin + c.PathOf(e); e.IsLive() && !l.listed[address] && (!c.HasSEO || wantsIndexing(e.SEO, address, l.origin)) {
			l.listed[address], l.groups = true, append(l.groups, e.TranslationGroup)
			l.pages = append(l.pages, syndication.Page{URL: address, Modified: e.LiveUpdatedAt.Std()})
			l.versions[e.TranslationGroup] = append(l.versions[e.TranslationGroup], syndication.Alternate{Language: e.Locale, URL: address})
		}
	}
}

// linkTranslations ends a collection.
func (l *listing) linkTranslations(c contracts.Collection) {
	pages := l.pages[len(l.pages)-len(l.groups):]
	for i, group := range l.groups {
		if all := l.versions[group]; len(all) > 1 {
			// The default locale's, or else the oldest.
			first := all[max(0, slices.IndexFunc(all, func(a syndication.Alternate) bool { return strings.EqualFold(a.Language, c.Locales.Default()) }))]
			pages[i].Alternates = append(slices.Clip(all), syndication.Alternate{Language: "x-default", URL: first.URL})
		}
	}
	l.groups = nil
	clear(l.versions)
}

func wantsIndexing(seo contracts.SEO, address, origin string) bool {
	canonical := string(seo.Canonical)
	return !seo.NoIndex && (canonical == "" || canonical == address || origin+canonical == address)
}
