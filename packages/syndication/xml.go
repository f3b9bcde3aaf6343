package syndication

import (
	"cmp"
	"encoding/xml"
	"html"
	"time"
)

const atomNamespace = "http://www.w3.org/2005/Atom"

type link struct {
	Rel      string `xml:"rel,attr"`
	Type     string `xml:"type,attr,omitempty"`
	Language string `xml:"hreflang,attr,omitempty"`
	Href     string `xml:"href,attr"`
}

// body is the item as HTML.
func (it Item) body() string { return cmp.Or(it.HTML, html.EscapeString(cmp.Or(it.Summary, it.Title))) }

// RSS writes RSS 2.0.
func (f Feed) RSS() ([]byte, error) {
	type guid struct {
		IsPermaLink bool   `xml:"isPermaLink,attr"`
		Value       string `xml:",chardata"`
	}
	type item struct {
		Title string `xml:"title"`
		Link  string `xml:"link,omitempty"`
		GUID  guid   `xml:"guid"`
		Date  string `xml:"pubDate"`
		// Readers take a description for HTML.
		Description string   `xml:"description"`
		Content     string   `xml:"content:encoded,omitempty"`
		Creators    []string `xml:"dc:creator"`
		Categories  []string `xml:"category"`
	}
	items := make([]item, len(f.Items))
	for i, it := range f.Items {
		items[i] = item{it.Title, it.URL, guid{Value: it.ID}, it.Published.Format(time.RFC1123Z), it.body(), "", it.Authors, it.Categories}
		if it.Summary != "" {
			items[i].Description, items[i].Content = html.EscapeString(it.Summary), it.HTML
		}
	}
	type channel struct {
		Title       string `xml:"title"`
		Link        string `xml:"link"`
		Description string `xml:"description"`
		Language    string `xml:"language,omitempty"`
		Built       string `xml:"lastBuildDate"`
		Self        link   `xml:"atom:link"`
		Items       []item `xml:"item"`
	}
	return document(struct {
		XMLName xml.Name `xml:"rss"`
		Version string   `xml:"version,attr"`
		Atom    string   `xml:"xmlns:atom,attr"`
		Content string   `xml:"xmlns:content,attr"`
		DC      string   `xml:"xmlns:dc,attr"`
		Channel channel  `xml:"channel"`
	}{
		Version: "2.0", Atom: atomNamespace, Content: "http://purl.org/rss/1.0/modules/content/", DC: "http://purl.org/dc/elements/1.1/",
		Channel: channel{
			f.Title, f.Home, cmp.Or(f.Description, f.Title), f.Language, f.Updated.Format(time.RFC1123Z), link{Rel: "self", Type: "application/rss+xml", Href: f.Self}, items,
		},
	})
}

// Atom writes Atom 1.0.
func (f Feed) Atom() ([]byte, error) {
	type content struct {
		Type  string `xml:"type,attr"`
		Value string `xml:",chardata"`
	}
	type category struct {
		Term string `xml:"term,attr"`
	}
	type entry struct {
		Language   string     `xml:"xml:lang,attr,omitempty"`
		ID         string     `xml:"id"`
		Title      string     `xml:"title"`
		Link       *link      `xml:"link"`
		Published  time.Time  `xml:"published"`
		Updated    time.Time  `xml:"updated"`
		Summary    string     `xml:"summary,omitempty"`
		Content    content    `xml:"content"`
		Authors    []person   `xml:"author"`
		Categories []category `xml:"category"`
	}
	entries := make([]entry, len(f.Items))
	for i, it := range f.Items {
		entries[i] = entry{it.Language, it.ID, it.Title, nil, it.Published, it.Updated, it.Summary, content{"html", it.body()}, people(it.Authors), nil}
		if it.URL != "" {
			entries[i].Link = &link{Rel: "alternate", Href: it.URL}
		}
		for _, term := range it.Categories {
			entries[i].Categories = append(entries[i].Categories, category{term})
		}
	}
	return document(struct {
		XMLName   xml.Name  `xml:"feed"`
		Namespace string    `xml:"xmlns,attr"`
		Base      string    `xml:"xml:base,attr"`
		Language  string    `xml:"xml:lang,attr,omitempty"`
		ID        string    `xml:"id"`
		Title     string    `xml:"title"`
		Subtitle  string    `xml:"subtitle,omitempty"`
		Updated   time.Time `xml:"updated"`
		// Atom wants an author for every entry, and takes the feed's for one that has none.
		Author  person  `xml:"author"`
		Links   []link  `xml:"link"`
		Entries []entry `xml:"entry"`
	}{
		Namespace: atomNamespace, Base: f.Home, Language: f.Language, ID: f.Self, Title: f.Title, Subtitle: f.Description, Updated: f.Updated, Author: person{f.Title},
		Links: []link{{Rel: "self", Type: "application/atom+xml", Href: f.Self}, {Rel: "alternate", Href: f.Home}}, Entries: entries,
	})
}
