package ghost

import (
	"regexp"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	markdownhtml "github.com/yuin/goldmark/renderer/html"
	"golang.org/x/net/html"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
)

const (
	maxDepth = 100
	// Mobiledoc can name one card any number of times.
	maxBodyBytes = 32 << 20
)

// Body is a post's text, as HTML for fromhtml.
type Body struct {
	HTML string
	// ForMembers is set when a part of it is hidden from other readers.
	ForMembers bool
	// EmailCards counts the parts that only a newsletter had. They are not in HTML.
	EmailCards int
}

var (
	gated     = regexp.MustCompile(`<!--\s*kg-gated-block:begin[^>]*nonMember:\s*"?false|"nonMember"\s*:\s*false`)
	emailCard = regexp.MustCompile(`"type"\s*:\s*"email(?:-cta)?"|\["email(?:-cta)?",`)
	htmlCard  = regexp.MustCompile(`(?s)<!--kg-card-begin: html-->(.*?)<!--kg-card-end: html-->`)
)

// Body prefers the HTML that Ghost made, and makes it where the export has only the editor's document.
func (p Post) Body() Body {
	get := reader(p.row)
	rendered, lexical, mobiledoc := get("html"), get("lexical"), get("mobiledoc")
	var w writer
	switch {
	case strings.TrimSpace(rendered) != "":
		w.WriteString(htmlCard.ReplaceAllStringFunc(rendered, func(card string) string {
			return fromhtml.Verbatim(strings.TrimSpace(htmlCard.FindStringSubmatch(card)[1]), "ghost/html")
		}))
	case gjson.Get(lexical, "root").IsObject():
		w.lexical(gjson.Get(lexical, "root"), 0)
	case gjson.Get(mobiledoc, "sections").IsArray():
		w.mobiledoc(gjson.Parse(mobiledoc))
	case get("markdown") != "":
		w.markdown(get("markdown"))
	default:
		w.WriteString("<p>" + strings.ReplaceAll(html.EscapeString(get("plaintext")), "\n\n", "</p><p>") + "</p>")
	}
	return Body{local(w.String()), gated.MatchString(rendered) || gated.MatchString(lexical), len(emailCard.FindAllString(lexical+mobiledoc, -1))}
}

// IsCard reports whether an element's classes are those of a card that only Ghost's own styles make sense of.
func IsCard(classes []string) bool {
	for _, class := range classes {
		switch class {
		case "kg-bookmark-card", "kg-toggle-card", "kg-product-card", "kg-header-card", "kg-signup-card", "kg-cta-card", "kg-nft-card", "kg-file-card", "kg-audio-card", "kg-video-card":
			return true
		}
	}
	return false
}

type writer struct{ strings.Builder }

// open writes a tag. Attributes come as names and values.
func (w *writer) open(name string, attributes ...string) {
	w.WriteString("<" + name)
	for i := 0; i+1 < len(attributes); i += 2 {
		w.WriteString(" " + html.EscapeString(attributes[i]) + `="` + html.EscapeString(attributes[i+1]) + `"`)
	}
	w.WriteString(">")
}

func (w *writer) wrap(name, markup string, attributes ...string) {
	w.open(name, attributes...)
	w.WriteString(markup + "</" + name + ">")
}

func (w *writer) markdown(text string) {
	_ = goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(markdownhtml.WithUnsafe())).Convert([]byte(text), w) // a builder takes anything
}

// card writes what both of Ghost's editors call a card.
func (w *writer) card(name string, card gjson.Result) {
	get := func(key string) string { return card.Get(key).Str }
	text := func(key string) string { return html.EscapeString(get(key)) }
	caption := "<figcaption>" + get("caption") + "</figcaption>"
	switch name {
	case "email", "email-cta", "paywall":
	case "markdown", "card-markdown":
		w.markdown(get("markdown"))
	case "html":
		w.WriteString(fromhtml.Verbatim(get("html"), "ghost/html"))
	case "hr", "horizontalrule":
		w.open("hr")
	case "image":
		w.wrap("figure", `<a href="`+text("href")+`"><img src="`+text("src")+`" alt="`+text("alt")+`"></a>`+caption)
	case "gallery":
		for _, image := range card.Get("images").Array() {
			w.card("image", image)
		}
		w.wrap("figure", caption, "class", "kg-gallery-card")
	case "code", "codeblock":
		w.wrap("pre", text("code"), "class", "language-"+get("language"))
		w.WriteString(caption)
	case "embed", "bookmark":
		w.WriteString(fromhtml.Embed(get("url")) + caption)
	case "video", "audio":
		w.wrap(name, "", "controls", "", "src", get("src"))
		w.WriteString(caption)
	case "file":
		w.wrap("p", `<a href="`+text("src")+`">`+text("fileTitle")+" "+text("fileName")+"</a> "+text("fileCaption"))
	case "button":
		w.wrap("p", `<a href="`+text("buttonUrl")+`">`+text("buttonText")+"</a>", "class", "kg-button-card")
	case "callout":
		w.wrap("blockquote", text("calloutEmoji")+" "+get("calloutText"), "class", "kg-callout-card")
	case "toggle":
		w.wrap("details", "<summary>"+get("heading")+"</summary>"+get("content"))
	default:
		w.WriteString(fromhtml.Verbatim(`<div data-ghost-card="`+html.EscapeString(card.Raw)+`"></div>`, "ghost/"+name))
	}
}
