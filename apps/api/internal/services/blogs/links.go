package blogs

import (
	"context"
	"net/url"
	"path"
	"regexp"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func hostOf(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return ""
	}
	return strings.TrimPrefix(strings.ToLower(parsed.Host), "www.")
}

// noteOldHost names a post with a link that will lead nowhere once the old site is gone.
func (b *blog) noteOldHost(notes *contracts.Report, p *post, address string) {
	if host := hostOf(address); host != "" && (host == hostOf("//"+b.home) || host == hostOf(b.SourceURL)) {
		notes.Omit("links to the old site", 1, "they are left as they are, and reach the new entries only if the new site has that host", p.Name)
	}
}

var addressInJSON = regexp.MustCompile(`(?:https?:)?//[^\s"'<>\\]+`)

// noteUnlinked names the files for which an entry leads to the old site, though an import has fetched them since.
func (b *blog) noteUnlinked(ctx context.Context, notes *contracts.Report, p *post, entry contracts.Entry) error {
	addresses := []string{string(entry.SEO.Image)}
	for _, slug := range []string{contentField, imageField} {
		addresses = append(addresses, addressInJSON.FindAllString(string(entry.Data[slug]), -1)...)
	}
	for _, address := range contracts.Distinct(addresses) {
		file, known := b.find(address, true)
		if !known {
			continue
		}
		item, err := b.Fetched(ctx, file)
		if err != nil {
			return err
		} else if item.ID != "" {
			notes.Omit("links to files that the library now has", 1, "these entries are left as they were, and still lead to the old site", p.Name+": "+contracts.Excerpt(path.Base(file.URL)))
		}
	}
	return nil
}
