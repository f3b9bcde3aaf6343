package email

import (
	"strings"
	"unicode"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// textOf reads HTML as plain text, with each link's address after its words.
func textOf(source string) string {
	var text plainText
	for tokens := html.NewTokenizer(strings.NewReader(source)); ; {
		switch tokens.Next() {
		case html.ErrorToken:
			text.endLink()
			return strings.TrimSpace(text.out.String())
		case html.TextToken:
			text.write(string(tokens.Text()))
		case html.StartTagToken, html.SelfClosingTagToken:
			text.open(tokens.Token())
		case html.EndTagToken:
			text.close(tokens.Token())
		}
	}
}

type plainText struct {
	out strings.Builder
	// breaks and space are owed before the next character.
	breaks int
	space  bool

	hidden, preformatted bool
	link                 string
	linkStart            int
}

func (t *plainText) open(tag html.Token) {
	t.separate(tag)
	switch tag.DataAtom {
	case atom.Script, atom.Style, atom.Title:
		t.hidden = true
	case atom.Pre:
		t.preformatted = true
	case atom.Br:
		t.breaks++
	case atom.Li:
		t.write("- ")
	case atom.Img:
		t.write(attribute(tag, "alt"))
	case atom.A:
		t.endLink()
		t.link, t.linkStart = strings.TrimSpace(attribute(tag, "href")), t.out.Len()
	}
}

func (t *plainText) close(tag html.Token) {
	t.separate(tag)
	switch tag.DataAtom {
	case atom.Script, atom.Style, atom.Title:
		t.hidden = false
	case atom.Pre:
		t.preformatted = false
	case atom.A:
		t.endLink()
	}
}

func (t *plainText) separate(tag html.Token) {
	switch tag.DataAtom {
	case atom.P, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Ul, atom.Ol, atom.Table, atom.Blockquote, atom.Pre, atom.Hr:
		t.breaks = max(t.breaks, 2)
	case atom.Div, atom.Tr, atom.Li, atom.Dt, atom.Dd, atom.Section, atom.Article, atom.Header, atom.Footer, atom.Figcaption, atom.Center:
		t.breaks = max(t.breaks, 1)
	case atom.Td, atom.Th:
		t.space = true
	}
}

func (t *plainText) endLink() {
	words := strings.TrimSpace(t.out.String()[t.linkStart:])
	if t.link != "" && !strings.HasPrefix(t.link, "#") && words != strings.TrimPrefix(t.link, "mailto:") {
		// Angle brackets keep the punctuation that follows out of the address.
		t.write(" <" + t.link + ">")
	}
	t.link = ""
}

func (t *plainText) write(text string) {
	if t.hidden {
		return
	}
	for _, r := range text {
		if unicode.IsSpace(r) && !t.preformatted {
			t.space = true
			continue
		}
		if t.breaks > 0 {
			t.out.WriteString("\n\n"[:min(t.breaks, 2)])
		} else if t.space {
			t.out.WriteByte(' ')
		}
		t.breaks, t.space = 0, false
		t.out.WriteRune(r)
	}
}

func attribute(tag html.Token, name string) string {
	for _, attr := range tag.Attr {
		if attr.Key == name {
			return attr.Val
		}
	}
	return ""
}
