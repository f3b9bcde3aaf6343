package delivery

import (
	"cmp"
	"context"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// placeholder matches one in a pattern that has been quoted for a regular expression.
var placeholder = regexp.MustCompile(`\\\{(\w+)\\\}`)

// At finds the published entry that a site shows at a path, which is decoded and has no trailing slash.
func (s *Service) At(ctx context.Context, site contracts.SiteRef, path, locale string, format fieldtypes.Format) (item *PublicEntry, err error) {
	reading.Shows(ctx, contracts.SchemaTag.Of(site.ID))
	err = s.Catalog.Read(ctx, site, func(schema contracts.Schema) error {
		for _, sight := range entries.Publicly(schema, site).All() {
			parts := match(sight.PathPattern(), path)
			key := cmp.Or(parts["id"], parts["slug"])
			if key == "" || !sight.Routable {
				continue
			}
			entry, err := s.find(ctx, sight, contracts.EntryRef{Key: key, Locale: cmp.Or(parts["locale"], locale)})
			if _, refused := contracts.AsRefusal(err); refused || err == nil && !agrees(match(sight.PathPattern(), decoded(sight.PathOf(entry))), parts) {
				reading.Shows(ctx, contracts.ListTag.Of(sight.ID))
				continue
			}
			if err != nil {
				return err
			}
			items, err := s.items(ctx, sight.Collection, entry)
			item = &items[0]
			format.Apply(sight.Collection, item.Data)
			return err
		}
		return nil
	})
	return item, err
}

// match returns what a path has in place of each of a pattern's placeholders, or nil.
func match(pattern, path string) map[string]string {
	pattern = strings.TrimRight(pattern, "/")
	if start, _, _ := strings.Cut(pattern, "{"); !strings.HasPrefix(path, start) {
		return nil
	}
	expression, err := regexp.Compile("^" + placeholder.ReplaceAllString(regexp.QuoteMeta(pattern), `(?P<$1>[^/]+?)`) + "$")
	if err != nil {
		return nil
	}
	parts := map[string]string{}
	for i, value := range expression.FindStringSubmatch(path) {
		parts[expression.SubexpNames()[i]] = value
	}
	return parts
}

// agrees compares dates alone: a fallback has another locale, and may have another slug.
func agrees(own, asked map[string]string) bool {
	return !slices.ContainsFunc([]string{"year", "month", "day", "hour", "minute", "second"}, func(part string) bool { return own[part] != asked[part] })
}

func decoded(path string) string {
	plain, _ := url.PathUnescape(path)
	return strings.TrimRight(cmp.Or(plain, path), "/")
}
