package pluginrun

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxMetadata = 100

// PageMetadata gathers the tags that a site's plugins have for a page. It fills in the page's address and its site.
func (r *Runner) PageMetadata(ctx context.Context, site contracts.SiteRef, page plugin.Page) ([]plugin.Metadata, error) {
	plugins, err := r.pluginsOf(ctx, site)
	if err != nil {
		return nil, err
	}
	var all []plugin.Metadata
	handlers, err := r.handlers(ctx, plugins, plugin.PageMetadata.Name, nil)
	for i := 0; i < len(handlers) && err == nil; i++ {
		of := handlers[i].backend.Site()
		page.URL, page.SiteName, page.Locale = of.URL+(&url.URL{Path: page.Path}).EscapedPath(), of.Name, cmp.Or(page.Locale, of.Locale)
		err = r.askForReader(ctx, handlers[i], plugin.Continue, plugin.PageEvent{Page: page}, func(answer json.RawMessage) error {
			var tags []plugin.Metadata
			if err := decode(answer, &tags); err != nil || len(tags) > maxMetadata {
				return cmp.Or(err, fmt.Errorf("it answered more than %d tags", maxMetadata))
			}
			if at := slices.IndexFunc(tags, func(tag plugin.Metadata) bool { return !isSound(tag) }); at >= 0 {
				return fmt.Errorf("its tag %d lacks what its kind needs, or links to no http, https or at address", at+1)
			}
			all = append(all, tags...)
			return nil
		})
	}
	seen := map[string]bool{}
	return contracts.Where(all, func(tag plugin.Metadata) (first bool) {
		key := keyOf(tag)
		first, seen[key] = key == "" || !seen[key], true
		return first
	}), err
}

func isSound(tag plugin.Metadata) bool {
	scheme, _, _ := strings.Cut(tag.Href, "://")
	// Other relations would have a page load a plugin's styles or scripts.
	rels := []string{"canonical", "alternate", "author", "license", "nlweb", "site.standard.document"}
	return map[string]bool{
		"meta": tag.Name != "", "property": tag.Property != "", "jsonld": !contracts.NoValue(tag.Graph),
		"link": slices.Contains(rels, tag.Rel) && slices.Contains([]string{"https", "http", "at"}, scheme),
	}[tag.Kind]
}

// keyOf is empty for a tag that may repeat.
func keyOf(tag plugin.Metadata) string {
	name := cmp.Or(tag.Key, tag.Name, tag.Property, tag.ID)
	switch {
	case tag.Rel == "canonical":
		return "canonical"
	case tag.Kind == "link":
		return "link " + tag.Rel + " " + cmp.Or(tag.Key, tag.Hreflang, tag.Href)
	case name == "":
		return ""
	default:
		return tag.Kind + " " + name
	}
}
