package lossless

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"regexp"
	"strings"
	"sync"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"golang.org/x/net/html/atom"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
)

var (
	errBrokenFence = errors.New("has an ec:block comment that is damaged; each must be the JSON of one block, unindented on a line of its own")

	converter = sync.OnceValue(func() goldmark.Markdown {
		return goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough), goldmark.WithRendererOptions(html.WithUnsafe()))
	})
	anyFence = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<!--\s*ec:block`) })
)

type block struct {
	json   string
	fenced bool
}

// Blocks reads Markdown as an array of blocks. One that says the same as a block of previous is that block, byte for byte.
// The text of an error follows the name of what was read.
func Blocks(markdown string, previous []byte) (json.RawMessage, error) {
	read, err := parse(strings.TrimPrefix(markdown, "\ufeff"))
	if err != nil {
		return nil, err
	}
	known := map[string][]string{}
	for _, old := range gjson.ParseBytes(previous).Array() {
		said := meaning(old)
		known[said] = append(known[said], old.Raw)
	}
	blocks, keys := make([]string, len(read)), map[string]bool{}
	for i, b := range read {
		said, hasKey := meaning(gjson.Parse(b.json)), b.fenced
		if same := known[said]; len(same) > 0 {
			if known[said], hasKey = same[1:], true; !b.fenced || b.json == unescape(gjson.Get(same[0], "@ugly").Raw) {
				b.json = same[0]
			}
		}
		key := gjson.Get(b.json, "_key").Str
		if !hasKey || key != "" && keys[key] {
			key = strings.ToLower(rand.Text()[:12])
			b.json, _ = sjson.Set(b.json, "_key", key) // it is an object
		}
		blocks[i], keys[key] = b.json, true
	}
	return json.RawMessage("[" + strings.Join(blocks, ",") + "]"), nil
}

func parse(markdown string) (blocks []block, err error) {
	if err := checkLimits(markdown); err != nil {
		return nil, err
	}
	source := []byte(markdown)
	document := converter().Parser().Parse(text.NewReader(source))
	if addressBytes(document) > maxAddressGrowth*len(source) {
		return nil, errGrows
	}
	keepUnknownTags(document, source)
	var markup bytes.Buffer
	for node := document.FirstChild(); node != nil; node = node.NextSibling() {
		inside, fenced := fenceOf(node, source)
		if !fenced {
			_ = converter().Renderer().Render(&markup, source, node) // a buffer takes anything
			continue
		}
		if !json.Valid([]byte(inside)) || gjson.Get(inside, "_type").Str == "" {
			return nil, errBrokenFence
		}
		if blocks, err = appendHTML(blocks, markup.String()); err != nil {
			return nil, err
		}
		blocks = append(blocks, block{json: inside, fenced: true})
		markup.Reset()
	}
	return appendHTML(blocks, markup.String())
}

func fenceOf(node ast.Node, source []byte) (inside string, fenced bool) {
	if node.Kind() != ast.KindHTMLBlock {
		return "", false
	}
	inside, starts := strings.CutPrefix(strings.TrimSpace(string(node.Lines().Value(source))), fenceStart)
	inside, ends := strings.CutSuffix(inside, commentEnd)
	return unescape(strings.TrimSpace(inside)), starts && ends
}

func unescape(inside string) string { return strings.ReplaceAll(inside, escapedCommentEnd, commentEnd) }

func appendHTML(blocks []block, markup string) ([]block, error) {
	// As a mere comment it would be dropped, and its block with it.
	if anyFence().MatchString(markup) {
		return nil, errBrokenFence
	}
	if err := checkOpenTags(markup); err != nil {
		return nil, err
	}
	// A link around many paragraphs is repeated in each.
	room := min(maxBlocksBytes, maxBlocksGrowth*len(markup))
	for _, converted := range fromhtml.Convert(markup, fromhtml.Options{}).Blocks {
		var encoded strings.Builder
		encoder := json.NewEncoder(&encoded)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(converted); err != nil {
			return nil, err
		}
		if room -= encoded.Len(); room < 0 {
			return nil, errGrows
		}
		blocks = append(blocks, block{json: strings.TrimSpace(encoded.String())})
	}
	return blocks, nil
}

func addressBytes(node ast.Node) (size int) {
	switch link := node.(type) {
	case *ast.Link:
		size = len(link.Destination) + len(link.Title)
	case *ast.Image:
		size = len(link.Destination) + len(link.Title)
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		size += addressBytes(child)
	}
	return size
}

// keepUnknownTags leaves as text what only looks like HTML, as in List<String>.
func keepUnknownTags(node ast.Node, source []byte) {
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		raw, isRaw := child.(*ast.RawHTML)
		if !isRaw {
			keepUnknownTags(child, source)
			continue
		}
		tag := raw.Segments.Value(source)
		name := bytes.FieldsFunc(bytes.ToLower(tag), func(r rune) bool { return strings.ContainsRune("</> \t\r\n", r) })
		if len(name) > 0 && name[0][0] != '!' && atom.Lookup(name[0]) == 0 {
			child = ast.NewString(tag)
			node.ReplaceChild(node, raw, child)
		}
	}
}
