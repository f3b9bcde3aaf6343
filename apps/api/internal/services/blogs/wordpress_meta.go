package blogs

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
	"github.com/pilcrow-cms/pilcrow/packages/wxr"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func isSEO(key string) bool { return strings.HasPrefix(key, "_yoast_wpseo_") }

func hasAnyPrefix(key string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(key, prefix) })
}

// isBookkeeping picks the caches and locks that WordPress and common plugins keep on a post.
func isBookkeeping(meta wxr.Meta) bool {
	return meta.Value == "" || meta.Key == "_wp_page_template" && meta.Value == "default" || hasAnyPrefix(meta.Key,
		"_edit_", "_oembed_", "_publicize_", "_wpas_", "_encloseme", "_pingme", "_wp_trash_meta_", "_wp_desired_post_slug", "_wp_old_date", "_jetpack_related_posts_cache")
}

// isTaken picks the keys that have become a part of the entry.
func isTaken(key string) bool {
	return slices.Contains(strings.Fields("_thumbnail_id _wp_old_slug footnotes trid _locale _translations wpml_language wpml_trid _wpml_language _wpml_trid"), key) ||
		hasAnyPrefix(key, "_wpml_import_", "_icl_") ||
		isSEO(key) && slices.Contains(strings.Fields("title metadesc canonical meta-robots-noindex opengraph-image primary_category"), strings.TrimPrefix(key, "_yoast_wpseo_"))
}

// isCustom picks what is kept in the private field. Plugins keep content under any key, so that is all the rest.
func isCustom(meta wxr.Meta) bool { return !isBookkeeping(meta) && !isTaken(meta.Key) }

func fillCustom(notes *contracts.Report, p *post, item *wxr.Item) (err error) {
	lists := map[string][]string{}
	for _, meta := range item.Meta {
		if isCustom(meta) {
			lists[meta.Key] = append(lists[meta.Key], meta.Value)
			notes.Omit("custom fields", 1, "they are kept as text in the private field "+customField, contracts.Excerpt(meta.Key))
		} else if isBookkeeping(meta) && meta.Value != "" {
			notes.Omit("caches and edit locks", 1, "only WordPress has a use for them")
		}
	}
	values := map[string]any{}
	for key, list := range lists {
		if values[key] = list; len(list) == 1 {
			values[key] = list[0]
		}
	}
	if len(values) > 0 {
		p.Data[customField], err = contracts.EncodeJSON(values)
	}
	return err
}

var yoastVariable = regexp.MustCompile(`%%[\w-]+%%`)

func (w *wordpress) fillSEO(ctx context.Context, notes *contracts.Report, p *post, item *wxr.Item) error {
	yoast := func(keys ...string) string {
		return item.Get(contracts.Map(keys, func(key string) string { return "_yoast_wpseo_" + key })...)
	}
	filled := func(template string) string {
		category, _ := contracts.Find(item.Terms, func(t wxr.Term) bool { return t.Taxonomy == "category" })
		return fromhtml.Label(yoastVariable.ReplaceAllStringFunc(template, func(variable string) string {
			value, known := map[string]string{
				"title": item.Title, "sitename": w.site.Title, "sitedesc": w.site.Description, "sep": "-", "page": "",
				"excerpt": item.Excerpt, "excerpt_only": item.Excerpt, "category": category.Name, "primary_category": category.Name, "focuskw": yoast("focuskw"),
			}[strings.Trim(variable, "%")]
			if !known {
				notes.Omit("the Yoast variable "+contracts.Excerpt(variable), 1, "it has no value here, and is taken out", p.Name)
			}
			return value
		}))
	}
	said := pageData{
		title: filled(yoast("title", "opengraph-title")), description: filled(yoast("metadesc", "opengraph-description")),
		canonical: yoast("canonical"), image: yoast("opengraph-image", "twitter-image"), noIndex: yoast("meta-robots-noindex") == "1",
	}
	if file, known := w.file(said.image, true); known {
		item, _, err := w.Fetch(ctx, notes, file)
		if said.image = cmp.Or(item.ID, said.image); err != nil {
			return err
		}
	}
	p.setSEO(notes, said)
	return nil
}
