package portabletext

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	inlineSign = regexp.MustCompile("[\\\\`*_\\[\\]<~|]|!$|&#?\\w+;")
	entity     = regexp.MustCompile(`&(#?\w+;)`)
	inAddress  = strings.NewReplacer(" ", "%20", "(", "%28", ")", "%29", "<", "%3C", ">", "%3E", `\`, "%5C", "|", "%7C", "`", "%60")
)

func escapeText(text string) string { return inlineSign.ReplaceAllString(text, `\$0`) }

// escapeAddress keeps an entity from being decoded into a scheme.
func escapeAddress(address string) string {
	return entity.ReplaceAllString(inAddress.Replace(address), "&amp;$1")
}

// markdownInlines writes a line break as a bare newline, which each kind of block spells in its own way.
func markdownInlines(nodes []node) string {
	var out strings.Builder
	for i, n := range nodes {
		switch n.tag {
		case plainText:
			out.WriteString(escapeText(n.text))
		case "br":
			out.WriteString("\n")
		case "img":
			out.WriteString("![" + escapeText(strings.Join(strings.Fields(n.get("alt")), " ")) + "](" + escapeAddress(n.get("src")) + ")")
		default:
			// A sign next to white space is no sign, so that goes outside.
			whole := markdownInlines(n.children)
			inner := strings.TrimSpace(whole)
			before, after, _ := strings.Cut(whole, inner)
			if out.WriteString(before); inner != "" {
				previous, _ := utf8.DecodeLastRuneInString(out.String())
				following := after
				if following == "" && i+1 < len(nodes) {
					following = nodes[i+1].text
				}
				next, _ := utf8.DecodeRuneInString(following)
				out.WriteString(n.enclose(inner, previous, next))
			}
			out.WriteString(after)
		}
	}
	return out.String()
}

// enclose uses a mark's sign where its neighbours let that be read as one, and else its tag.
func (n node) enclose(inner string, previous, next rune) string {
	first, _ := utf8.DecodeRuneInString(inner)
	last, _ := utf8.DecodeLastRuneInString(inner)
	flanked := (endsWord(previous) || inWord(first)) && (endsWord(next) || inWord(last))
	switch {
	case n.tag == "a":
		return "[" + inner + "](" + escapeAddress(n.get("href")) + ")"
	case n.tag == "code" && previous != '`' && !strings.ContainsAny(n.children[0].text, "`|"):
		return "`" + strings.TrimSpace(n.children[0].text) + "`"
	case n.tag == "strong" && flanked && previous != '*':
		return "**" + inner + "**"
	case n.tag == "s" && flanked && previous != '~' && last != '~':
		return "~~" + inner + "~~"
	case n.tag == "em" && endsWord(previous) && endsWord(next) && previous != '_':
		return "_" + inner + "_"
	}
	return "<" + n.tag + ">" + inner + "</" + n.tag + ">"
}

func inWord(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// endsWord leaves out symbols, on which versions of CommonMark differ. RuneError stands for no neighbour.
func endsWord(r rune) bool { return r == utf8.RuneError || unicode.IsSpace(r) || unicode.IsPunct(r) }
