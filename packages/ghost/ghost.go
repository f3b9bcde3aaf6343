// Package ghost reads a Ghost export, from version 0.x on.
package ghost

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

// placeholder stands for the site's own origin in exports since version 4.
const placeholder = "__GHOST_URL__"

// Export is a whole site.
type Export struct {
	Settings map[string]string
	Posts    []Post
	Tags     []Tag
	Authors  []Author
	// Others counts the rows of each table that is not read.
	Others map[string]int
}

// Tag classifies posts. An internal one is never shown to readers.
type Tag struct {
	Slug, Name, Description string
	Internal, HasPicture    bool
}

// Author is a member of staff.
type Author struct {
	Slug, Name, Bio, Website, Picture string
}

// Post is a post or a page. Its addresses on the site itself begin with a slash.
type Post struct {
	ID, Slug, Title, Excerpt string
	// Status is draft, scheduled, published or, for an email, sent.
	Status string
	// Visibility is public, members, paid, tiers or, for what was only sent, email.
	Visibility                                   string
	IsPage, Featured, InjectsCode                bool
	Created, Updated, Published                  time.Time
	Picture, PictureAlt, PictureCaption          string
	MetaTitle, MetaDescription, Canonical, Share string
	Tags, Authors                                []string
	row                                          gjson.Result
}

// Parse reads valid JSON, which the result goes on using.
func Parse(text string) (Export, error) {
	data := gjson.Get(text, "db.0.data")
	if !data.Exists() {
		data = gjson.Get(text, "data")
	}
	tables := data.Map()
	if !tables["posts"].IsArray() {
		return Export{}, errors.New("it has no list of posts")
	}
	take := func(name string) []gjson.Result {
		defer delete(tables, name)
		return tables[name].Array()
	}
	export := Export{Settings: map[string]string{}, Others: map[string]int{}}
	for _, row := range take("settings") {
		export.Settings[row.Get("key").Str] = local(row.Get("value").String())
	}
	tagSlugs, authorSlugs := map[string]string{}, map[string]string{}
	for _, row := range take("tags") {
		get := reader(row)
		tag := Tag{cmp.Or(get("slug"), get("name")), get("name"), get("description"), get("visibility") == "internal" || strings.HasPrefix(get("name"), "#"), get("feature_image", "image") != ""}
		export.Tags, tagSlugs[get("id")] = append(export.Tags, tag), tag.Slug
	}
	for _, row := range take("users") {
		get := reader(row)
		author := Author{cmp.Or(get("slug"), get("name")), get("name"), get("bio"), get("website"), get("profile_image", "image")}
		export.Authors, authorSlugs[get("id")] = append(export.Authors, author), author.Slug
	}
	tags, authors, metas := joined(take("posts_tags"), "tag_id", tagSlugs), joined(take("posts_authors"), "author_id", authorSlugs), map[string]gjson.Result{}
	for _, row := range take("posts_meta") {
		metas[row.Get("post_id").String()] = row
	}
	for _, row := range take("posts") {
		post := readPost(row, metas[row.Get("id").String()])
		if post.Tags, post.Authors = tags[post.ID], authors[post.ID]; post.Authors == nil && authorSlugs[row.Get("author_id").String()] != "" {
			post.Authors = []string{authorSlugs[row.Get("author_id").String()]}
		}
		export.Posts = append(export.Posts, post)
	}
	for name, rows := range tables {
		if count := int(rows.Get("#").Int()); count > 0 {
			export.Others[name] = count
		}
	}
	return export, nil
}

// reader returns the first of some keys that has a value in any of some rows.
func reader(rows ...gjson.Result) func(keys ...string) string {
	var all []map[string]gjson.Result
	for _, row := range rows {
		all = append(all, row.Map())
	}
	return func(keys ...string) string {
		for _, key := range keys {
			for _, values := range all {
				if value := values[key].String(); value != "" {
					return local(value)
				}
			}
		}
		return ""
	}
}

func local(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, placeholder, ""), "\x00", "")
}

func readPost(row, meta gjson.Result) Post {
	get := reader(row, meta)
	is := func(key string) bool { return get(key) == "true" || get(key) == "1" }
	post := Post{
		ID: row.Get("id").String(), Slug: get("slug"), Title: get("title"), Excerpt: get("custom_excerpt"), Status: cmp.Or(get("status"), "draft"), Visibility: cmp.Or(get("visibility"), "public"),
		IsPage: get("type") == "page" || is("page"), Featured: is("featured"), InjectsCode: get("codeinjection_head", "codeinjection_foot") != "",
		Created: instant(get("created_at")), Updated: instant(get("updated_at")), Published: instant(get("published_at")),
		Picture: get("feature_image", "image"), PictureAlt: get("feature_image_alt"), PictureCaption: get("feature_image_caption"),
		MetaTitle: get("meta_title", "og_title", "twitter_title"), MetaDescription: get("meta_description", "og_description", "twitter_description"),
		Canonical: get("canonical_url"), Share: get("og_image", "twitter_image"), row: row,
	}
	if post.Status == "sent" || is("email_only") {
		post.Visibility = "email"
	}
	return post
}

// joined returns each post's slugs, in order.
func joined(rows []gjson.Result, key string, slugs map[string]string) map[string][]string {
	slices.SortStableFunc(rows, func(a, b gjson.Result) int { return cmp.Compare(a.Get("sort_order").Int(), b.Get("sort_order").Int()) })
	byPost := map[string][]string{}
	for _, row := range rows {
		if post, slug := row.Get("post_id").String(), slugs[row.Get(key).String()]; slug != "" {
			byPost[post] = append(byPost[post], slug)
		}
	}
	return byPost
}

// instant reads each of the spellings that versions of Ghost have had.
func instant(text string) time.Time {
	for _, layout := range []string{time.RFC3339, time.DateTime, "2006-01-02 15:04:05Z07:00", "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05"} {
		if at, err := time.Parse(layout, text); err == nil && at.UTC().Year() > 0 && at.UTC().Year() <= 9999 {
			return at.UTC()
		}
	}
	const year9999 = 253370764800000
	if millis := gjson.Parse(text); millis.Type == gjson.Number && millis.Raw == text && !strings.Contains(text, "-") && millis.Int() > 0 && millis.Int() < year9999 {
		return time.UnixMilli(millis.Int()).UTC()
	}
	return time.Time{}
}
