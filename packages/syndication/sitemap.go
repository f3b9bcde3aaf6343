package syndication

import (
	"encoding/xml"
	"strings"
	"time"
)

const sitemapNamespace = "http://www.sitemaps.org/schemas/sitemap/0.9"

// The protocol's limits for one file.
const (
	MaxPages        = 50_000
	maxSitemapBytes = 50_000_000
)

// Page is an address in a sitemap.
type Page struct {
	URL      string
	Modified time.Time
	// Alternates is the page in each of its languages, itself included.
	Alternates []Alternate
}

// Alternate is a page's address in a language, or in x-default.
type Alternate struct{ Language, URL string }

// mostBytes is no less than what the page takes in a file.
func (p Page) mostBytes() int {
	escaped := func(url string) int { return len(url) + 5*(strings.Count(url, "&")+strings.Count(url, "'")) }
	size := escaped(p.URL) + 80
	for _, alternate := range p.Alternates {
		size += escaped(alternate.URL) + len(alternate.Language) + 70
	}
	return size
}

// Split divides pages among as few files as the limits allow. There is always one.
func Split(pages []Page) (files [][]Page) {
	start, size := 0, 0
	for i, page := range pages {
		if size += page.mostBytes(); i > start && (i-start == MaxPages || size > maxSitemapBytes) {
			files, start, size = append(files, pages[start:i]), i, page.mostBytes()
		}
	}
	return append(files, pages[start:])
}

type location struct {
	URL        string `xml:"loc"`
	Modified   string `xml:"lastmod,omitempty"`
	Alternates []link `xml:"xhtml:link"`
}

func locations(pages []Page) []location {
	all := make([]location, len(pages))
	for i, page := range pages {
		if all[i].URL = page.URL; !page.Modified.IsZero() {
			all[i].Modified = page.Modified.Format(time.RFC3339)
		}
		for _, alternate := range page.Alternates {
			all[i].Alternates = append(all[i].Alternates, link{Rel: "alternate", Language: alternate.Language, Href: alternate.URL})
		}
	}
	return all
}

// Sitemap writes one of the files that Split makes.
func Sitemap(pages []Page) ([]byte, error) {
	return document(struct {
		XMLName   xml.Name   `xml:"urlset"`
		Namespace string     `xml:"xmlns,attr"`
		XHTML     string     `xml:"xmlns:xhtml,attr"`
		Pages     []location `xml:"url"`
	}{Namespace: sitemapNamespace, XHTML: "http://www.w3.org/1999/xhtml", Pages: locations(pages)})
}

// SitemapIndex writes a list of sitemaps.
func SitemapIndex(sitemaps []Page) ([]byte, error) {
	return document(struct {
		XMLName   xml.Name   `xml:"sitemapindex"`
		Namespace string     `xml:"xmlns,attr"`
		Sitemaps  []location `xml:"sitemap"`
	}{Namespace: sitemapNamespace, Sitemaps: locations(sitemaps)})
}
