package portabletext

import (
	"strings"
	"sync"

	"github.com/microcosm-cc/bluemonday"
	"github.com/tidwall/gjson"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// HTML writes an array of blocks. The result has no script, style or frame, whatever they hold.
func HTML(blocks []byte) string {
	var out strings.Builder
	for _, n := range readBlocks(gjson.ParseBytes(blocks)) {
		n.writeHTML(&out)
	}
	return out.String()
}

func (n node) writeHTML(out *strings.Builder) {
	switch n.tag {
	case plainText:
		out.WriteString(html.EscapeString(n.text))
		return
	case rawHTML:
		out.WriteString(n.text)
		return
	}
	out.WriteString("<" + n.tag)
	for _, a := range n.attributes {
		out.WriteString(" " + a.name + `="` + html.EscapeString(a.value) + `"`)
	}
	if out.WriteString(">"); n.tag == "br" || n.tag == "hr" || n.tag == "img" {
		return
	}
	for _, child := range n.children {
		parts := []node{child}
		if n.tag == "li" && child.tag == "p" {
			parts = child.children
		}
		for _, part := range parts {
			part.writeHTML(out)
		}
	}
	out.WriteString("</" + n.tag + ">")
}

var policy = sync.OnceValue(func() *bluemonday.Policy {
	return bluemonday.UGCPolicy().RequireNoFollowOnLinks(false).AllowURLSchemes("tel")
})

// sanitize first closes what is left open, so that a block cannot reach into the page around it.
func sanitize(markup string) string {
	nodes, err := html.ParseFragment(strings.NewReader(markup), &html.Node{Type: html.ElementNode, Data: "div", DataAtom: atom.Div})
	// The policy would take away what hides an element, and leave its text.
	nodes = WithoutHidden(nodes)
	var balanced strings.Builder
	for i := 0; err == nil && i < len(nodes); i++ {
		err = html.Render(&balanced, nodes[i])
	}
	if err != nil {
		return html.EscapeString(markup)
	}
	return policy().Sanitize(balanced.String())
}
