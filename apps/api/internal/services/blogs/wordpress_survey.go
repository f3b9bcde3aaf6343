package blogs

import (
	"cmp"
	"context"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/packages/wxr"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Far above any real blog, and few enough to look through for every post.
const maxKinds = 400

type postType struct {
	*collection
	// A type that is not public has only addresses of the form ?post_type=.
	hasPages, lacksPages bool
}

type knownTerm struct {
	*term
	taxonomy string
}

// survey reads the whole file before anything is written, so a fault anywhere refuses it.
func (w *wordpress) survey(ctx context.Context) error {
	reader, cutShort, err := w.each(ctx, w.Reading("reading"), func(record any) error {
		switch record := record.(type) {
		case *wxr.Author:
			w.noteAuthor(record.Login, record.Name)
		case *wxr.Term:
			w.noteTerm(*record)
		case *wxr.Item:
			w.noteItem(record)
		}
		if max(len(w.types), len(w.taxonomies), len(w.languages), len(w.menus)) > maxKinds {
			return contracts.PayloadTooLarge.Errorf("An export may have at most %d each of post types, taxonomies, languages and menus.", maxKinds)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if w.site = reader.Blog; w.site.Version == "" && w.posts == 0 {
		return contracts.InvalidFile.Errorf("This is XML, and no WordPress export: it has no wp:wxr_version. A site's RSS feed is not one; use Tools, Export.")
	}
	_, w.home, _ = strings.Cut(strings.TrimSuffix(w.site.URL, "/"), "//")
	w.language, w.settings = w.site.Language, map[string]string{"title": fromhtml.Label(w.site.Title), "tagline": fromhtml.Label(w.site.Description)}
	texts, guessed := reader.Mended()
	w.found.Omit("control characters", texts, "no text can hold them, so they are taken out")
	if guessed {
		w.found.Omit("bytes that are not UTF-8", 1, "they are read as Windows-1252; name the encoding if that is wrong")
	}
	if cutShort {
		w.found.Omit("the end of the file", 1, "it is cut short, and what came after the last whole item is missing")
	}
	for name, t := range w.types {
		t.closed = recordTypes.MatchString(name) || t.lacksPages && !t.hasPages && slices.ContainsFunc(slices.Collect(maps.Values(w.types)), func(other *postType) bool { return other.hasPages })
	}
	w.linkTermTranslations()
	return nil
}

// noteAuthor keeps an email address that was a login out of the byline, which is public.
func (w *wordpress) noteAuthor(login, name string) {
	public, _, _ := strings.Cut(login, "@")
	if name = fromhtml.Label(name); name == "" || name == login {
		name = public
	}
	w.author(login, author{slug: slugs.Derive(public), name: name})
}

// taxonomyName is ours for one of WordPress's, and "" for one that is no way of classifying posts.
func taxonomyName(theirs string) string {
	switch theirs {
	case "post_tag":
		return "tag"
	case "", "nav_menu", "language", "term_language", "post_translations", "term_translations", "translation_priority", "link_category", "wp_theme", "wp_template_part_area", "wp_pattern_category":
		return ""
	}
	return identifier(theirs)
}

func (w *wordpress) noteTerm(said wxr.Term) {
	switch name := taxonomyName(said.Taxonomy); {
	case said.Taxonomy == "nav_menu":
		w.menu(said)
	case said.Taxonomy == "term_translations":
		w.termGroups = append(w.termGroups, said.Description)
	case said.Taxonomy == "link_category" || said.Taxonomy == "translation_priority" || strings.HasPrefix(said.Taxonomy, "wp_"):
		w.found.Omit("terms of "+contracts.Excerpt(said.Taxonomy), 1, "they classify no content")
	case name != "":
		added := w.term(name, term{slug: said.Slug, label: fromhtml.Label(said.Name), description: fromhtml.Text(said.Description, true), parent: said.Parent})
		if _, repeated := w.termsByID[said.ID]; !repeated && said.ID != "" {
			w.termsByID[said.ID] = knownTerm{added, name}
		}
	}
}

func (w *wordpress) menu(said wxr.Term) *menu {
	name := termSlug(said.Slug, said.Name)
	m, found := contracts.Find(w.menus, func(m *menu) bool { return m.name == name })
	if !found {
		m = &menu{name: name, label: fromhtml.Label(said.Name)}
		w.menus = append(w.menus, m)
	}
	return m
}

// translated matches a language and an id in the array that Polylang has PHP serialise.
var translated = regexp.MustCompile(`s:\d+:"([\w-]+)";(?:i:|s:\d+:")(\d+)`)

func (w *wordpress) linkTermTranslations() {
	for _, group := range w.termGroups {
		var first knownTerm
		for _, match := range translated.FindAllStringSubmatch(group, maxKinds) {
			known := w.termsByID[match[2]]
			if known.term == nil || known.language != "" || !slices.Contains(w.languages, match[1]) {
				continue
			}
			if known.language = match[1]; first.term == nil {
				first = known
			} else if first.taxonomy == known.taxonomy {
				known.original = first.term
			}
		}
	}
}

// isContent tells posts from the other things that WordPress keeps in the same table.
func isContent(item *wxr.Item) bool {
	return item.Type != "" && item.Status != "auto-draft" && !slices.Contains([]string{
		"attachment", "nav_menu_item", "wp_block", "revision", "custom_css", "customize_changeset", "oembed_cache", "user_request", "wp_template", "wp_template_part",
		"wp_global_styles", "wp_navigation", "wp_font_family", "wp_font_face", "acf-field", "acf-field-group", "acf-post-type", "acf-taxonomy", "polylang_mo", "scheduled-action",
	}, item.Type)
}

func (w *wordpress) noteItem(item *wxr.Item) {
	switch {
	case isContent(item):
		w.notePost(item)
		return
	case item.Type == "attachment" && item.AttachmentURL != "":
		w.uploads.add(&w.found, item)
	case item.Type == "nav_menu_item":
		w.noteMenuItem(item)
	case item.Type == "wp_block" && item.Status == "publish" && item.Password == "":
		w.patterns[item.ID] = item.Content
		w.found.Omit("synced patterns", 1, "each is written into the posts that use it", nameOf(item))
	case item.Type == "wp_block":
		w.found.Omit("synced patterns that were not public", 1, "WordPress showed them to nobody", nameOf(item))
	default:
		kind := cmp.Or(map[string]string{"auto-draft": "auto-draft"}[item.Status], item.Type, "(none)")
		w.found.Omit("items of the type "+contracts.Excerpt(kind), 1, "they are WordPress's own workings, and no content", nameOf(item))
	}
	w.found.Omit("comments on attachments", len(item.Comments), "a file takes no comments", nameOf(item))
}

func (w *wordpress) noteMenuItem(item *wxr.Item) {
	in, found := contracts.Find(item.Terms, func(t wxr.Term) bool { return t.Taxonomy == "nav_menu" })
	if !found || item.Status == "draft" || item.Status == "trash" {
		w.found.Omit("menu items", 1, "they were unsaved, deleted or in no menu", nameOf(item))
		return
	}
	order, _ := strconv.Atoi(item.Order) // 0 when there is none
	classes := contracts.Map(serialisedText.FindAllStringSubmatch(item.Get("_menu_item_classes"), -1), func(match []string) string { return match[1] })
	added := unaimedItem{
		menuItem{
			id: item.ID, parent: item.Get("_menu_item_menu_item_parent"), label: fromhtml.Label(item.Title), address: item.Get("_menu_item_url"),
			target: item.Get("_menu_item_target"), tooltip: fromhtml.Label(item.Excerpt), cssClasses: strings.Join(classes, " "), order: order,
		},
		w.menu(in), item.Get("_menu_item_type"), item.Get("_menu_item_object"), item.Get("_menu_item_object_id"),
	}
	if w.menuItems = append(w.menuItems, added); added.kind == "post_type" {
		w.origins[added.object+"/"+added.objectID] = ""
	}
	if item.Content != "" {
		w.found.Omit("menu items' descriptions", 1, "an item has no place for one", nameOf(item))
	}
}

var serialisedText = regexp.MustCompile(`s:\d+:"([^"]+)"`)

func (w *wordpress) typeOf(name string) *postType {
	if w.types[name] == nil {
		slug := cmp.Or(map[string]string{"post": "posts", "page": "pages"}[name], identifier(name))
		// A type of its own must not be merged with another.
		for schema.IsReservedForCollections(slug) || name != "post" && slug == "posts" || name != "page" && slug == "pages" ||
			slices.ContainsFunc(w.collections, func(c *collection) bool { return c.slug == slug }) {
			slug = "wp_" + slug
		}
		if w.types[name] = (&postType{collection: w.collection(slug, labelOf(identifier(name)))}); slug != name && slug != name+"s" {
			w.found.Omit("names of post types", 1, "they are changed to what a collection can be called", contracts.Excerpt(name)+" → "+slug)
		}
	}
	return w.types[name]
}

func (w *wordpress) notePost(item *wxr.Item) {
	w.posts++
	_, repeated := w.ids[short(item.Type, item.ID)]
	w.ids[short(item.Type, item.ID)] = repeated
	t, language, visibility := w.typeOf(item.Type), languageOf(item), visibilityOf(item)
	t.hasComments, t.takesComments = t.hasComments || len(item.Comments) > 0, t.takesComments || item.CommentsOpen
	t.hasSEO = t.hasSEO || slices.ContainsFunc(item.Meta, func(meta wxr.Meta) bool { return isSEO(meta.Key) })
	t.needs(parentField, hasParent(item))
	t.needs(orderField, orderOf(item) != 0)
	t.needs(featuredField, item.Sticky)
	t.needs(visibilityField, visibility != "")
	t.needs(customField, slices.ContainsFunc(item.Meta, isCustom))
	if w.noteAuthor(item.Creator, ""); language != "" {
		addOnce(&w.languages, language)
	}
	if hasParent(item) {
		w.origins[item.Type+"/"+item.Parent] = ""
	}
	if isPublic(item, visibility) {
		w.live[short(t.slug, language, item.Slug)] = true
		t.lacksPages = t.lacksPages || strings.Contains(item.Link, "post_type=")
		t.hasPages = t.hasPages || item.Link != "" && !strings.Contains(item.Link, "?")
	}
	for _, said := range item.Terms {
		if name := taxonomyName(said.Taxonomy); name != "" {
			w.term(name, term{slug: said.Slug, label: fromhtml.Label(said.Name)})
			addOnce(&w.termLists[name].collections, t.slug)
		}
	}
}
