package fromhtml

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// address returns where an address now leads, which is nowhere if it could run a script.
func (c *converter) address(address string, shown bool) Asset {
	if address == "" {
		return Asset{}
	}
	if address[0] == '#' && len(address) > 1 {
		c.Changes[Anchor]++
	}
	if c.Locate != nil {
		if asset, moved := c.Locate(address, shown); moved {
			return asset
		}
	}
	// Browsers pass over control characters, also inside a scheme.
	scheme, _, _ := strings.Cut(strings.ToLower(strings.Join(strings.FieldsFunc(address, func(r rune) bool { return r <= ' ' }), "")), ":")
	if scheme == "javascript" || scheme == "vbscript" || scheme == "data" && !shown {
		c.Changes[UnsafeLink]++
		return Asset{}
	}
	return Asset{URL: address}
}

func (c *converter) keepNode(n *html.Node) { c.keep(render(n), "") }

func (c *converter) keep(markup, origin string) {
	c.Changes[KeptAsHTML]++
	c.add(Block{Type: "htmlBlock", HTML: c.relocate(markup), Origin: origin})
}

// render writes an element again, with what its markers stand for.
func render(n *html.Node) string {
	for _, under := range slices.Collect(n.Descendants()) {
		if meant := attribute(under, verbatimMarker) + html.EscapeString(attribute(under, embedMarker)); meant != "" {
			under.Type, under.Data = html.RawNode, meant
		}
	}
	var markup strings.Builder
	if html.Render(&markup, n) != nil {
		return html.EscapeString(textOf(n))
	}
	return markup.String()
}

var (
	addressAttribute = regexp.MustCompile(`(?i)\b(href|src|srcset|poster|data-src|data)(\s*=\s*["'])([^"']+)|url\(["']?[^"')\s]+`)
	addressInside    = regexp.MustCompile(`(?:https?:|/)[^\s,"']+`)
)

// relocate points the files that some markup names at where they now are, and leaves the rest as it is.
func (c *converter) relocate(markup string) string {
	if c.Locate == nil {
		return markup
	}
	return addressAttribute.ReplaceAllStringFunc(markup, func(found string) string {
		return addressInside.ReplaceAllStringFunc(found, func(address string) string {
			if asset, moved := c.Locate(html.UnescapeString(address), false); moved {
				return asset.URL
			}
			return address
		})
	})
}
