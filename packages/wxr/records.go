package wxr

import (
	"cmp"
	"net/mail"
	"net/url"
	"strings"
	"time"
	"unicode/utf8"
)

// Author is somebody who wrote posts.
type Author struct {
	Login, Name string
}

// Term is a category, a tag, a menu or a term of any other taxonomy. Parent is a slug.
type Term struct {
	ID, Taxonomy, Slug, Name, Description, Parent string
}

// Item is a post of any type, such as a page, an attachment or a menu's item. Its texts are HTML.
type Item struct {
	Line                           int
	ID, Type, Status, Slug, Parent string
	Title, Content, Excerpt        string
	Link, AttachmentURL            string
	Creator, Password, Order       string
	Sticky, CommentsOpen           bool
	Date, Modified                 time.Time
	Terms                          []Term
	Meta                           []Meta
	Comments                       []Comment
}

// Meta is a custom field. A key may come more than once.
type Meta struct {
	Key, Value string
}

// Comment is a reader's, or a pingback. Approved is 1, 0, spam or trash.
type Comment struct {
	ID, Parent, Author, Email, URL, Content, Approved, Type string
	Date                                                    time.Time
}

// Get returns the first value of any of some keys.
func (i *Item) Get(keys ...string) string {
	for _, key := range keys {
		for _, meta := range i.Meta {
			if meta.Key == key && meta.Value != "" {
				return meta.Value
			}
		}
	}
	return ""
}

func (r *Reader) record(e element) any {
	switch e.name {
	case "item":
		return r.item(e)
	case "wp:author", "wp:wp_author":
		fullName := strings.TrimSpace(e.get("wp:author_first_name") + " " + e.get("wp:author_last_name"))
		return &Author{e.get("wp:author_login"), cmp.Or(e.get("wp:author_display_name"), fullName)}
	case "wp:category":
		return &Term{e.get("wp:term_id"), "category", decoded(e.get("wp:category_nicename")), e.get("wp:cat_name"), e.get("wp:category_description"), decoded(e.get("wp:category_parent"))}
	case "wp:tag":
		return &Term{e.get("wp:term_id"), "post_tag", decoded(e.get("wp:tag_slug")), e.get("wp:tag_name"), e.get("wp:tag_description"), ""}
	case "wp:term":
		return &Term{e.get("wp:term_id"), e.get("wp:term_taxonomy"), decoded(e.get("wp:term_slug")), e.get("wp:term_name"), e.get("wp:term_description"), decoded(e.get("wp:term_parent"))}
	case "title":
		r.Blog.Title = e.text
	case "description":
		r.Blog.Description = e.text
	case "language":
		r.Blog.Language = e.text
	case "link":
		r.Blog.URL = cmp.Or(r.Blog.URL, e.text)
	case "wp:base_blog_url":
		r.Blog.URL = cmp.Or(e.text, r.Blog.URL)
	case "wp:wxr_version":
		r.Blog.Version = e.text
	}
	return nil
}

func (r *Reader) item(e element) *Item {
	item := &Item{
		Line: r.line + 1, ID: e.get("wp:post_id"), Type: e.get("wp:post_type"), Status: e.get("wp:status"), Slug: decoded(e.get("wp:post_name")), Parent: e.get("wp:post_parent"),
		Title: e.get("title"), Content: e.get("content:encoded"), Excerpt: e.get("excerpt:encoded"), Link: e.get("link"),
		Creator: e.get("dc:creator"), Password: e.get("wp:post_password"), Order: e.get("wp:menu_order"),
		Sticky: e.get("wp:is_sticky") == "1", CommentsOpen: e.get("wp:comment_status") == "open",
		Date:     instant(e.get("wp:post_date_gmt"), e.get("pubDate"), e.get("wp:post_date")),
		Modified: instant(e.get("wp:post_modified_gmt"), e.get("wp:post_modified")),
	}
	if item.Type == "attachment" {
		item.AttachmentURL = cmp.Or(e.get("wp:attachment_url"), e.get("guid"))
	}
	for _, child := range e.children {
		switch child.name {
		case "category":
			said := child.attributeMap()
			taxonomy := cmp.Or(map[string]string{"tag": "post_tag"}[said["domain"]], said["domain"], "category")
			item.Terms = append(item.Terms, Term{Taxonomy: taxonomy, Slug: decoded(said["nicename"]), Name: child.text})
		case "wp:postmeta":
			item.Meta = append(item.Meta, Meta{child.get("wp:meta_key"), child.get("wp:meta_value")})
		case "wp:comment":
			item.Comments = append(item.Comments, Comment{
				child.get("wp:comment_id"), child.get("wp:comment_parent"), child.get("wp:comment_author"), child.get("wp:comment_author_email"),
				child.get("wp:comment_author_url"), child.get("wp:comment_content"), child.get("wp:comment_approved"), child.get("wp:comment_type"),
				instant(child.get("wp:comment_date_gmt"), child.get("wp:comment_date")),
			})
		}
	}
	item.Terms = withoutBareRepeats(item.Terms)
	return item
}

// withoutBareRepeats is for version 1.0, which names each term once with its slug and once without.
func withoutBareRepeats(terms []Term) (kept []Term) {
	slugged := map[Term]bool{}
	for _, term := range terms {
		if term.Slug != "" {
			slugged[Term{Taxonomy: term.Taxonomy, Name: term.Name}] = true
		}
	}
	for _, term := range terms {
		if !slugged[term] && term.Slug+term.Name != "" {
			kept = append(kept, term)
		}
	}
	return kept
}

// decoded undoes the percent-encoding in which WordPress keeps slugs of other scripts.
func decoded(slug string) string {
	if plain, err := url.PathUnescape(slug); err == nil && utf8.ValidString(plain) {
		return strings.Map(withoutControls, plain)
	}
	return slug
}

// instant reads the first text that is a time. A draft's are often zeros, or in the year -1.
func instant(texts ...string) time.Time {
	for _, text := range texts {
		at, err := time.Parse(time.DateTime, text)
		if err != nil {
			at, err = time.Parse(time.RFC3339, text)
		}
		if err != nil && text != "" {
			at, err = mail.ParseDate(text)
		}
		if year := at.UTC().Year(); err == nil && year > 1 && year <= 9999 && at.Unix() != 0 {
			return at.UTC()
		}
	}
	return time.Time{}
}
