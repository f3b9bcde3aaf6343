package wpmarkup

import (
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/net/html"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
)

var (
	// special finds what is read apart from the text around it: literal elements, dividers and the shortcodes that are known.
	special = regexp.MustCompile(`(?i)<(pre|code|script|style|textarea)[\s>]|<!--(more|nextpage)[^<>]*-->|` +
		`\[?\[(caption|wp_caption|gallery|embed|audio|video|youtube|vimeo|code|sourcecode)([\s=][^\[\]]*)?\]`)
	// Brackets in prose have none of a shortcode's signs: an attribute, an underscore, or a slash.
	shortcode = regexp.MustCompile(`\[(?:/[a-z][\w-]*|[a-z][\w-]*\s[^\[\]=]*=[^\[\]]*|[a-z]+_\w+(?:\s[^\[\]]*)?)\]`)
	setting   = regexp.MustCompile(`([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))`)
	address   = regexp.MustCompile(`https?://[^\s"'<>\]]+`)
	captioned = regexp.MustCompile(`(?is)^(.*?<img[^>]*>(?:\s*</a>)?)(.*)$`)
	provider  = regexp.MustCompile(`^https?://(?:[\w-]+\.)*(?:youtube\.com|youtu\.be|vimeo\.com|twitter\.com|x\.com|instagram\.com|facebook\.com|tiktok\.com|` +
		`wordpress\.tv|videopress\.com|soundcloud\.com|spotify\.com|flickr\.com|dailymotion\.com|slideshare\.net|ted\.com|bsky\.app)/[^\s<>"]+$`)
)

// prose writes the HTML between blocks' delimiters.
func (e *expander) prose(text string) {
	if !strings.Contains(text, "[") && !strings.Contains(text, "<!--") {
		e.lines(text)
		return
	}
	unclosed := map[string]bool{}
	for at := special.FindStringSubmatchIndex(text); at != nil; at = special.FindStringSubmatchIndex(text) {
		group := func(n int) string { return text[max(at[2*n], 0):max(at[2*n+1], 0)] }
		e.lines(text[:at[0]])
		found, rest, name := group(0), text[at[1]:], strings.ToLower(group(3))
		var inside string
		var length int
		switch {
		case group(1) != "":
			// An end that is not there is looked for only once.
			if end := "</" + group(1) + ">"; !unclosed[end] {
				_, length = upTo(rest, end)
				unclosed[end] = length == 0
			}
			e.out.WriteString(found + rest[:length])
		case group(2) != "":
			e.out.WriteString(fromhtml.Verbatim(found, "core/"+group(2)))
		case strings.HasPrefix(found, "[["):
			e.out.WriteString(found)
		default:
			own, _, _ := strings.Cut(rest, "["+group(3)) // an end after that is the next one's
			inside, length = upTo(own, "[/"+group(3)+"]")
			e.out.WriteString(cmp.Or(e.known(name, group(4), inside), found+rest[:length]))
		}
		text = rest[length:]
	}
	e.lines(text)
}

// upTo returns what comes before an end, and its length with the end. Without one both are empty.
func upTo(text, end string) (inside string, length int) {
	if inside, _, found := strings.Cut(text, end); found {
		return inside, len(inside) + len(end)
	}
	return "", 0
}

// known returns the HTML of a shortcode, or "" if it is more likely a word in brackets.
func (e *expander) known(name, attributes, inside string) string {
	said := map[string]string{}
	for _, match := range setting.FindAllStringSubmatch(attributes, -1) {
		said[strings.ToLower(match[1])] = match[2] + match[3] + match[4]
	}
	source := html.UnescapeString(address.FindString(said["src"] + " " + inside + " " + attributes))
	switch {
	case name == "gallery":
		return cmp.Or(e.gallery(strings.FieldsFunc(cmp.Or(said["ids"], said["include"]), func(r rune) bool { return r == ',' || r == ' ' })),
			fromhtml.Verbatim("["+name+attributes+"]", "core/shortcode"))
	case name == "caption" || name == "wp_caption":
		parts := captioned.FindStringSubmatch(inside)
		if parts == nil {
			return inside
		}
		return `<figure class="` + html.EscapeString(said["align"]) + `">` + parts[1] + "<figcaption>" + said["caption"] + " " + parts[2] + "</figcaption></figure>"
	case (name == "code" || name == "sourcecode") && inside != "":
		return `<pre class="language-` + html.EscapeString(cmp.Or(said["language"], said["lang"])) + `">` + html.EscapeString(html.UnescapeString(inside)) + "</pre>"
	case source == "":
		return ""
	case name == "audio" || name == "video":
		return "<" + name + ` controls src="` + html.EscapeString(source) + `"></` + name + ">"
	}
	return fromhtml.Embed(source)
}

func (e *expander) gallery(ids []string) string {
	var figures strings.Builder
	for _, picture := range e.Pictures(ids) {
		figure := `<figure><img src="` + html.EscapeString(picture.URL) + `" alt="` + html.EscapeString(picture.Alt) + `"><figcaption>` + html.EscapeString(picture.Caption) + "</figcaption></figure>"
		if !e.mayAdd(figure) {
			return ""
		}
		figures.WriteString(figure)
	}
	if figures.Len() == 0 {
		return ""
	}
	return `<div class="gallery">` + figures.String() + "</div>"
}

// lines sets apart a line that is only a shortcode, or only the address of something to embed.
func (e *expander) lines(text string) {
	for line := range strings.Lines(text) {
		bare := strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(line), "<p>"), "</p>")
		var codes []string
		if strings.Contains(line, "[") {
			codes = shortcode.FindAllString(line, -1)
		}
		switch {
		case len(codes) > 0 && strings.Join(codes, "") == strings.ReplaceAll(bare, "] [", "]["):
			e.out.WriteString(fromhtml.Verbatim(bare, "core/shortcode") + "\n")
		case strings.HasPrefix(bare, "http") && provider.MatchString(bare):
			e.out.WriteString(fromhtml.Embed(html.UnescapeString(bare)) + "\n")
		default:
			e.shortcodes += len(codes)
			e.out.WriteString(line)
		}
	}
}
