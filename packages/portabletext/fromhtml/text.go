package fromhtml

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

var (
	formatting = regexp.MustCompile(`(?i)</?(?:a|abbr|b|cite|code|del|em|font|i|ins|mark|s|small|span|strike|strong|sub|sup|u)(?:\s[^<>]*)?>`)
	lineBreak  = regexp.MustCompile(`(?i)<br\s*/?>`)
	entity     = regexp.MustCompile(`&#?\w{1,32};`)
)

// Label reads a title or a name as one line. Authors type these, so an angle bracket that is no formatting is text.
func Label(markup string) string {
	if strings.ContainsAny(markup, "<&") {
		markup, _ = shown(markup)
		markup = entity.ReplaceAllStringFunc(formatting.ReplaceAllString(lineBreak.ReplaceAllString(markup, " "), ""), html.UnescapeString)
	}
	return strings.Join(strings.FieldsFunc(markup, func(r rune) bool { return r <= ' ' }), " ")
}

// Text reads HTML as paragraphs of plain text. With addresses, those of links and files are written out.
func Text(markup string, addresses bool) string {
	if !strings.ContainsAny(markup, "<&") {
		return strings.TrimSpace(markup)
	}
	markup, _ = shown(markup)
	var paragraphs []string
	for _, block := range Convert(markup, Options{Newlines: true}).Blocks {
		if text := strings.TrimSpace(block.plain(addresses)); text != "" {
			paragraphs = append(paragraphs, text)
		}
	}
	return strings.Join(paragraphs, "\n\n")
}

var anyTag = regexp.MustCompile(`(?is)<script.*?</script>|<style.*?</style>|<[^>]*>`)

func (b Block) plain(addresses bool) string {
	var text strings.Builder
	spans, hrefs := slices.Concat(b.Children, b.Content), map[string]string{}
	for _, link := range b.MarkDefs {
		hrefs[link.Key] = link.Href
	}
	for i, span := range spans {
		text.WriteString(span.Text)
		for _, mark := range span.Marks {
			ends := hrefs[mark] != "" && (i+1 == len(spans) || !slices.Contains(spans[i+1].Marks, mark))
			if addresses && ends && !strings.Contains(hrefs[mark], strings.TrimSpace(span.Text)) {
				text.WriteString(" (" + hrefs[mark] + ")")
			}
		}
	}
	for _, row := range b.Rows {
		text.WriteString(strings.TrimSpace(row.plain(addresses)) + "\n")
	}
	for _, cell := range b.Cells {
		text.WriteString(cell.plain(addresses) + "\t")
	}
	text.WriteString(b.Code + b.Caption + Label(anyTag.ReplaceAllString(b.HTML, " ")))
	if addresses && b.Asset != nil {
		text.WriteString(" " + b.Asset.URL)
	} else if addresses && b.URL != "" {
		text.WriteString(" " + b.URL)
	}
	return text.String()
}
