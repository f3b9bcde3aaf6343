package portabletext

import (
	"regexp"
	"slices"

	"golang.org/x/net/html"
)

var (
	undisplayed = regexp.MustCompile(`(?i)(?:^|;)\s*display\s*:\s*none\b`)
	invisible   = regexp.MustCompile(`(?i)(?:^|;)\s*visibility\s*:\s*(?:hidden|collapse)\b`)
)

// IsHidden reports whether an element's own attributes keep it from readers.
func IsHidden(n *html.Node) bool {
	// These are invisible only until a script has loaded them.
	loads := n.Data == "img" || n.Data == "iframe" || n.Data == "video" || n.Data == "audio"
	return slices.ContainsFunc(n.Attr, func(a html.Attribute) bool {
		return a.Key == "hidden" || a.Key == "style" && (undisplayed.MatchString(a.Val) || !loads && invisible.MatchString(a.Val))
	})
}

// WithoutHidden returns some nodes with every hidden element taken out.
func WithoutHidden(nodes []*html.Node) []*html.Node {
	for _, n := range nodes {
		for _, under := range slices.Collect(n.Descendants()) {
			if IsHidden(under) {
				under.Parent.RemoveChild(under)
			}
		}
	}
	return slices.DeleteFunc(nodes, IsHidden)
}
