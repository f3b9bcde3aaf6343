package blogs

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/packages/wpmarkup"
	"github.com/pilcrow-cms/pilcrow/packages/wxr"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func nameOf(item *wxr.Item) string {
	return intake.Named(fromhtml.Label(item.Title), item.Slug, "item "+item.ID)
}

func orderOf(item *wxr.Item) int {
	order, _ := strconv.Atoi(item.Order) // 0 when there is none
	return order
}

func termIn(item *wxr.Item, taxonomy string) string {
	said, _ := contracts.Find(item.Terms, func(t wxr.Term) bool { return t.Taxonomy == taxonomy })
	return said.Slug
}

// Polylang writes terms. WPML keeps its own table, which its exporters write as custom fields.
func languageOf(item *wxr.Item) string {
	return cmp.Or(item.Get("_wpml_import_language_code", "_icl_lang_code", "_wpml_language", "wpml_language"), termIn(item, "language"), item.Get("_locale"))
}

func groupOf(item *wxr.Item) string {
	ids := contracts.Map(translated.FindAllStringSubmatch(item.Get("_translations"), -1), func(match []string) string { return match[2] })
	return cmp.Or(item.Get("_wpml_import_translation_group", "trid", "_wpml_trid", "wpml_trid", "_icl_translation_id"), termIn(item, "post_translations"), strings.Join(contracts.Distinct(ids), ","))
}

func (w *wordpress) post(item *wxr.Item) *post {
	visibility := visibilityOf(item)
	p := &post{id: item.ID, wasPublic: isPublic(item, visibility), language: languageOf(item), authors: []string{item.Creator}, addresses: w.addressesOf(item)}
	p.Name, p.Collection, p.Slug, p.Trashed = nameOf(item), w.types[item.Type].slug, strings.TrimSuffix(item.Slug, "__trashed"), item.Status == "trash"
	// Test sites share an address, and joined exports repeat ids, so neither is enough.
	p.Origin = w.origin(item.Type, item.ID, cmp.Or(p.Slug, slugs.Derive(fromhtml.Label(item.Title))))
	if !w.ids[short(item.Type, item.ID)] && item.ID != "" {
		p.alias = w.origin(item.Type, item.ID)
	}
	if group := groupOf(item); group != "" && p.language != "" {
		p.Group = w.origin(item.Type, "translations", group)
	}
	status := map[string]contracts.Status{"publish": contracts.Published, "private": contracts.Published, "future": contracts.Scheduled}[item.Status]
	if item.Date.IsZero() && status == contracts.Scheduled {
		status = contracts.Draft
	}
	p.stand(cmp.Or(status, contracts.Draft), item.Date, item.Date, item.Modified)
	p.comments = contracts.Map(item.Comments, func(said wxr.Comment) comment {
		status := map[string]contracts.CommentStatus{"1": contracts.CommentApproved, "spam": contracts.CommentSpam, "trash": contracts.CommentTrash, "post-trashed": contracts.CommentTrash}[said.Approved]
		read := comment{id: said.ID, parent: said.Parent, hadWebsite: said.URL != ""}
		read.AuthorName, read.AuthorEmail, read.Body = fromhtml.Label(said.Author), said.Email, fromhtml.Text(said.Content, true)
		if said.Type == "pingback" || said.Type == "trackback" {
			read.Body, read.hadWebsite = strings.TrimSpace(read.Body+"\n\n"+said.URL), false
		}
		if read.isNote = !wasShown(said); read.isNote && status == contracts.CommentApproved {
			status = contracts.CommentPending
		}
		read.Status, read.CreatedAt = cmp.Or(status, contracts.CommentPending), timeOf(said.Date)
		return read
	})
	p.fill = func(ctx context.Context, notes *contracts.Report, p *post) error {
		return w.fill(ctx, notes, p, item, visibility)
	}
	return p
}

// addressesOf is a post's own, those under its former slugs, and the short one that WordPress gives every post.
func (w *wordpress) addressesOf(item *wxr.Item) []string {
	addresses := []string{item.Link}
	if link, err := url.Parse(item.Link); err == nil && item.Slug != "" {
		for _, meta := range item.Meta {
			if at := strings.LastIndex(link.Path, "/"+item.Slug); meta.Key == "_wp_old_slug" && meta.Value != "" && at >= 0 {
				addresses = append(addresses, link.Path[:at+1]+meta.Value+link.Path[at+1+len(item.Slug):])
			}
		}
	}
	if _, err := strconv.Atoi(item.ID); err == nil && !strings.Contains(item.Link, "?") {
		addresses = append(addresses, strings.TrimSuffix(w.site.URL, "/")+"/?p="+item.ID)
	}
	return addresses
}

func (w *wordpress) fill(ctx context.Context, notes *contracts.Report, p *post, item *wxr.Item, visibility string) (err error) {
	if visibility != "" {
		p.withhold(notes, visibility)
	} else if p.Status == contracts.Draft && item.Status != "draft" && !p.Trashed {
		notes.Omit("the status "+intake.Named(item.Status, "(none)"), 1, "these entries are drafts", p.Name)
	}
	p.setText(titleField, fromhtml.Label(item.Title))
	p.setText(excerptField, fromhtml.Text(item.Excerpt, false))
	intake.NoteUnseen(notes, p.Name, item.Title, item.Excerpt)
	intake.NoteUnseen(notes, p.Name, contracts.Map(item.Comments, func(said wxr.Comment) string { return said.Content })...)
	if order := orderOf(item); order != 0 {
		p.Data[orderField] = []byte(strconv.Itoa(order))
	}
	if item.Sticky {
		p.Data[featuredField] = []byte("true")
	}
	p.Taxonomies = map[string][]string{}
	for _, said := range item.Terms {
		if name := taxonomyName(said.Taxonomy); name != "" {
			p.Taxonomies[name] = append(p.Taxonomies[name], termSlug(said.Slug, fromhtml.Label(said.Name)))
		}
	}
	// Yoast's primary category comes first.
	if primary := w.termsByID[item.Get("_yoast_wpseo_primary_category")]; primary.term != nil && slices.Contains(p.Taxonomies["category"], primary.slug) {
		p.Taxonomies["category"] = slices.Insert(p.Taxonomies["category"], 0, primary.slug)
	}
	if err := cmp.Or(fillCustom(notes, p, item), w.fillSEO(ctx, notes, p, item), w.fillImage(ctx, notes, p, item)); err != nil {
		return err
	}
	expanded := wpmarkup.Expand(item.Content, wpmarkup.Site{
		Pictures:  func(ids []string) []wpmarkup.Picture { return w.uploads.pictures(item.ID, ids) },
		Pattern:   func(id string) (string, bool) { return w.patterns[id], w.patterns[id] != "" },
		Footnotes: item.Get("footnotes"),
	})
	notes.Omit("shortcodes", expanded.Shortcodes, "those within a line are kept as text", p.Name)
	p.Data[contentField], err = w.richText(ctx, notes, p, expanded.HTML, fromhtml.Options{Newlines: expanded.Classic})
	return err
}

func (w *wordpress) fillImage(ctx context.Context, notes *contracts.Report, p *post, item *wxr.Item) error {
	id := item.Get("_thumbnail_id")
	upload := w.uploads.byID[id]
	if upload == nil {
		if id != "" && id != "0" {
			notes.Omit("featured images", 1, "their attachments are not in the file; export all content, or the media too", p.Name)
		}
		return nil
	}
	found, _, err := w.Fetch(ctx, notes, upload.Remote)
	p.setImage(notes, found, upload.Remote)
	return err
}
