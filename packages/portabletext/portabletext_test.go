package portabletext_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	markup "github.com/yuin/goldmark/renderer/html"
	"golang.org/x/net/html"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext"
)

type object = map[string]any

func span(text string, marks ...string) object {
	return object{"_type": "span", "text": text, "marks": marks}
}

func block(style string, spans ...object) object {
	return object{"_type": "block", "style": style, "children": spans, "markDefs": []object{{"_type": "link", "_key": "l", "href": "/a(b)?c=1&d"}}}
}

func item(kind string, level int, b object) object {
	b["listItem"], b["level"] = kind, level
	return b
}

func table(header bool, rows ...[]object) object {
	var all []object
	for _, cells := range rows {
		all = append(all, object{"cells": cells})
	}
	return object{"_type": "table", "hasHeaderRow": header, "rows": all}
}

func cell(spans ...object) object { return object{"content": spans} }

func encode(blocks ...object) []byte {
	text, _ := json.Marshal(blocks)
	return text
}

// reread is what an independent parser makes of Markdown, with its own guards off.
func reread(t *testing.T, markdown string) string {
	var out strings.Builder
	parser := goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough), goldmark.WithRendererOptions(markup.WithUnsafe()))
	if err := parser.Convert([]byte(markdown), &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func parse(t *testing.T, text string) *html.Node {
	page, err := html.Parse(strings.NewReader("<body>" + text))
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func TestEachKindOfBlock(t *testing.T) {
	line := func(text string) object { return block("normal", span(text)) }
	for _, c := range []struct {
		blocks         []byte
		html, markdown string
	}{
		{encode(block("h2", span("C#")), line(" "), line("1. a < b\nc")), "<h2>C#</h2><p>1. a &lt; b<br>c</p>", "## C\\#\n\n1\\. a \\< b\\\nc"},
		{
			encode(block("blockquote", span("one ", "strong", "l"), span("two", "l"), span(" "), span("x*", "code"), span(" so", "em", "unknown"))),
			`<blockquote><p><a href="/a(b)?c=1&amp;d"><strong>one </strong>two</a> <code>x*</code><em> so</em></p></blockquote>`, "> [**one** two](/a%28b%29?c=1&d) `x*` _so_",
		},
		{
			encode(item("bullet", 1, line("a")), item("number", 3, line("b")), item("number", 2, line("c")), item("bullet", 1, line("d"))),
			"<ul><li>a<ol><li>b</li><li>c</li></ol></li><li>d</li></ul>", "- a\n  1. b\n  2. c\n- d",
		},
		{
			encode(object{"_type": "image", "caption": "Dawn", "asset": object{"url": "/a.png", "alt": `A "hill"`, "width": 4}}),
			`<figure><img src="/a.png" alt="A &#34;hill&#34;" width="4"><figcaption>Dawn</figcaption></figure>`, "![A \"hill\"](/a.png)\n\nDawn",
		},
		{encode(object{"_type": "code", "language": "md", "code": "```\n<b>"}), "<pre><code class=\"language-md\">```\n&lt;b&gt;</code></pre>", "````md\n```\n<b>\n````"},
		{
			encode(table(true, []object{cell(span("a|b"))}, []object{cell(span("c\nd"))})),
			"<table><tr><th>a|b</th></tr><tr><td>c<br>d</td></tr></table>", "| a\\|b |\n| --- |\n| c<br>d |",
		},
		{
			encode(table(false, []object{{"colspan": 2, "content": []object{span("a")}}})),
			`<table><tr><td colspan="2">a</td></tr></table>`, `<table><tr><td colspan="2">a</td></tr></table>`,
		},
		{
			encode(object{"_type": "columns", "columns": []object{{"_type": "column", "content": []object{{"_type": "break"}, {"_type": "embed", "url": "https://a.example"}}}}}),
			`<hr><p data-type="embed"><a href="https://a.example">https://a.example</a></p>`, "---\n\n[https://a.example](https://a.example)",
		},
		{encode(object{"_type": "htmlBlock", "html": "</div><b onclick=x>a\n\nb"}), "<div><b>a\n\nb</b></div>", "<div><b>a&#10;&#10;b</b></div>"},
		{encode(object{"_type": "weather", "_key": "w"}), `<div data-type="weather" data-key="w"></div>`, `<div data-type="weather" data-key="w"></div>`},
		{[]byte(`[{"_type":"block","children":7},{"_type":"table","rows":null},{"_type":"image"}]`), "", ""},
	} {
		if got := portabletext.HTML(c.blocks); got != c.html {
			t.Errorf("HTML is\n%s\nwant\n%s", got, c.html)
		}
		if got := portabletext.Markdown(c.blocks); got != c.markdown {
			t.Errorf("Markdown is\n%s\nwant\n%s", got, c.markdown)
		}
	}
}

func TestNoValueBecomesAScript(t *testing.T) {
	for _, value := range []string{
		"javascript:x()", " JaVa\tscript:x()", "\x01javascript:x()", "&#106;avascript:x()", "javascript&colon;x()", `javascript\:x()`, "data:text/html,x",
		`"><script>x()</script>`, `" onload="x()`, "<img src=x onerror=x()>", `<a href="javascript:x()">a</a>`, "a\n\n[b](javascript:x())", "a) [b](javascript:x()",
		"```\n<script>x()</script>", "`<script>x()</script>", "<svg><style><iframe>", strings.Repeat("<div>", 600) + "<script>",
	} {
		linked := block(value, span(value, "l"), span(value, "code"), span(value, value))
		linked["markDefs"] = []object{{"_type": "link", "_key": "l", "href": value}}
		blocks := []object{linked, table(true, []object{cell(span(value, "code"))}), table(false, []object{cell(span(value))})}
		for _, kind := range []string{"image", "code", "embed", "button", "file", "pullquote", "htmlBlock", value} {
			b := object{"_type": kind}
			for key := range strings.FieldsSeq("_key url alt caption link width code language text filename citation html") {
				b[key] = value
			}
			blocks = append(blocks, b)
		}
		for _, text := range []string{portabletext.HTML(encode(blocks...)), reread(t, portabletext.Markdown(encode(blocks...)))} {
			for n := range parse(t, text).Descendants() {
				active := func(a html.Attribute) bool {
					scheme, _, _ := strings.Cut(strings.ToLower(strings.TrimFunc(strings.ReplaceAll(a.Val, "\t", ""), func(r rune) bool { return r <= ' ' })), ":")
					return strings.HasPrefix(a.Key, "on") || (a.Key == "href" || a.Key == "src") && (scheme == "javascript" || scheme == "data")
				}
				if n.Type == html.ElementNode && (slices.Contains([]string{"script", "style", "svg", "iframe"}, n.Data) || slices.ContainsFunc(n.Attr, active)) {
					t.Errorf("%.40q gave <%s %v>", value, n.Data, n.Attr)
				}
			}
		}
	}
}

// letters lists each visible character of a page with the elements around it.
func letters(t *testing.T, text string) (found []string) {
	for n := range parse(t, text).Descendants() {
		var around []string
		for parent := range n.Ancestors() {
			if tag := strings.Replace(parent.Data, "del", "s", 1); !slices.Contains([]string{"p", "thead", "tbody"}, tag) {
				around = append(around, tag)
			}
		}
		slices.Sort(around)
		for _, letter := range n.Data {
			if n.Type == html.TextNode && !unicode.IsSpace(letter) {
				found = append(found, fmt.Sprint(string(letter), around))
			}
		}
	}
	return found
}

func TestMarkdownReadsBackAsTheHTMLDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	pick := func(all ...string) string { return all[random.IntN(len(all))] }
	spans := func() (all []object) {
		for range 1 + random.IntN(4) {
			var text string
			var marks []string
			for range 1 + random.IntN(3) {
				text += pick("a", "字", "1", " ", " ", "\n", "\u00a0", "    ", "€", "“", "&amp;", pick(strings.Split("*_`~[]()<>#+-=:.!|\\&\"", "")...))
			}
			for range random.IntN(3) {
				marks = append(marks, pick("strong", "em", "code", "strike-through", "underline", "l"))
			}
			all = append(all, span(text, marks...))
		}
		return all
	}
	for range 3000 {
		var blocks []object
		for range 1 + random.IntN(3) {
			b := block(pick("normal", "normal", "h3", "blockquote"), spans()...)
			switch kind := pick("", "", "bullet", "number", "table"); kind {
			case "table":
				b = table(true, []object{cell(spans()...)}, []object{cell(spans()...)})
			case "bullet", "number":
				b = item(kind, 1+random.IntN(3), b)
			}
			blocks = append(blocks, b)
		}
		page, markdown := portabletext.HTML(encode(blocks...)), portabletext.Markdown(encode(blocks...))
		if back := reread(t, markdown); !slices.Equal(letters(t, back), letters(t, page)) {
			t.Fatalf("%q\nreads as %q\nand not  %q", markdown, back, page)
		}
	}
}
