// Package syndication writes feeds and sitemaps. Every address that it is given must be absolute.
package syndication

import (
	"encoding/json"
	"encoding/xml"
	"time"
)

// The media types.
const (
	RSSType     = "application/rss+xml; charset=utf-8"
	AtomType    = "application/atom+xml; charset=utf-8"
	JSONType    = "application/feed+json; charset=utf-8"
	SitemapType = "application/xml; charset=utf-8"
)

// Feed is a list of items, newest first.
type Feed struct {
	Title, Description, Language string
	// Home is the site's address, and Self the feed's own.
	Home, Self string
	Updated    time.Time
	Items      []Item
}

// Item is one entry of a feed. All is plain text but HTML.
type Item struct {
	// ID is a URI that stays when URL changes.
	ID, URL, Title, Summary, HTML, Image, Language string
	Published, Updated                             time.Time
	Authors, Categories                            []string
}

func document(root any) ([]byte, error) {
	body, err := xml.Marshal(root)
	return append([]byte(xml.Header), body...), err
}

// JSON writes JSON Feed 1.1.
func (f Feed) JSON() ([]byte, error) {
	type item struct {
		ID        string    `json:"id"`
		URL       string    `json:"url,omitempty"`
		Title     string    `json:"title,omitempty"`
		Summary   string    `json:"summary,omitempty"`
		HTML      string    `json:"content_html"`
		Image     string    `json:"image,omitempty"`
		Language  string    `json:"language,omitempty"`
		Published time.Time `json:"date_published"`
		Updated   time.Time `json:"date_modified"`
		Authors   []person  `json:"authors,omitempty"`
		Tags      []string  `json:"tags,omitempty"`
	}
	items := make([]item, len(f.Items))
	for i, it := range f.Items {
		items[i] = item{it.ID, it.URL, it.Title, it.Summary, it.body(), it.Image, it.Language, it.Published, it.Updated, people(it.Authors), it.Categories}
	}
	return json.Marshal(struct {
		Version     string `json:"version"`
		Title       string `json:"title"`
		Description string `json:"description,omitempty"`
		Language    string `json:"language,omitempty"`
		Home        string `json:"home_page_url"`
		Self        string `json:"feed_url"`
		Items       []item `json:"items"`
	}{"https://jsonfeed.org/version/1.1", f.Title, f.Description, f.Language, f.Home, f.Self, items})
}

type person struct {
	Name string `json:"name" xml:"name"`
}

func people(names []string) (all []person) {
	for _, name := range names {
		all = append(all, person{name})
	}
	return all
}
