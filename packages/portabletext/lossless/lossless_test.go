package lossless_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext/lossless"
)

const everyday = "## Title\n\nSome **bold**, _slanted_, ~~struck~~ and `coded` text, with [a link](https://example.com/a).\\\nA second line.\n\n" +
	"- one\n  - under\n- two\n\n> Quoted\n\n1. first\n2. second\n\n```go\n<!--ec:block {\"_type\":\"x\"} -->\n\nfunc f() {}\n```\n\n" +
	"![Alt](/a.png)\n\n---\n\n| a | b |\n| --- | --- |\n| 1 | 2 |"

func read(t *testing.T, markdown, previous string) string {
	t.Helper()
	blocks, err := lossless.Blocks(markdown, []byte(previous))
	if err != nil {
		t.Fatalf("%q %v", markdown, err)
	}
	return string(blocks)
}

func write(t *testing.T, blocks string) string {
	t.Helper()
	text, fits := lossless.Markdown([]byte(blocks))
	if !fits {
		t.Fatalf("%s does not come back from %q", blocks, text)
	}
	return text
}

func TestEverydayMarkdownComesBackAsItWasWritten(t *testing.T) {
	for _, saved := range []string{everyday, "\ufeff" + strings.ReplaceAll(everyday, "\n", "\r\n")} {
		if got := write(t, read(t, saved, "")); got != everyday {
			t.Errorf("got\n%s", got)
		}
	}
	if got := gjson.Get(read(t, "A List<String> of <u>these</u>", ""), "0.children.#.text").Raw; got != `["A List<String> of ","these"]` {
		t.Errorf("got %s", got)
	}
	if got := read(t, "", ""); got != "[]" {
		t.Errorf("got %s", got)
	}
}

func TestAnEditLeavesTheOtherBlocksAlone(t *testing.T) {
	const (
		first  = `{"_type":"block","_key":"a","children":[{"_type":"span","_key":"s","text":"Kept"}]}`
		custom = `{"_type":"map","_key":"b","zoom":1.50,"note":"a --> b"}`
		last   = `{"_type":"block","_key":"c","style":"normal","children":[{"_type":"span","text":"Old","marks":[]}],"markDefs":[]}`
		all    = "[" + first + "," + custom + "," + last + "]"
		fence  = `<!--ec:block {"_type":"map","_key":"b","zoom":1.50,"note":"a --\u003e b"} -->`
	)
	text := write(t, all)
	if text != "Kept\n\n"+fence+"\n\nOld" {
		t.Fatalf("got %s", text)
	}
	edited := read(t, strings.Replace(text, "Old", "New\n"+fence, 1), all)
	if !strings.HasPrefix(edited, "["+first+","+custom+",") || gjson.Get(edited, "2.children.0.text").Str != "New" {
		t.Errorf("got %s", edited)
	}
	if copied := gjson.Get(edited, "3"); copied.Get("zoom").Raw != "1.50" || copied.Get("_key").Str == "b" {
		t.Errorf("a copied block is %s", copied.Raw)
	}
}

func TestWhatWouldBeLostIsRefused(t *testing.T) {
	for name, markdown := range map[string]string{
		"cut short":        `<!--ec:block {"_type":"map" -->`,
		"no type":          `<!--ec:block {"a":1} -->`,
		"in a sentence":    `See <!--ec:block {"_type":"map"} --> here`,
		"in a list":        `- <!--ec:block {"_type":"map"} -->`,
		"on two lines":     "<!--ec:block {\n\"_type\":\"map\"} -->",
		"too long":         strings.Repeat("word ", 1<<19),
		"too deep":         strings.Repeat(">", 1000),
		"too many lines":   strings.Repeat("- a\n", 30_000),
		"an empty table":   strings.Repeat("|a", 500) + "\n" + strings.Repeat("|-", 500) + "\n" + strings.Repeat("a\n", 500),
		"a long reference": "[a]: /" + strings.Repeat("a", 10_000) + strings.Repeat("\n\n[a]", 100),
		"a long link":      `<a href="/` + strings.Repeat("a", 10_000) + `">` + strings.Repeat("\n\na", 1000),
		"tags left open":   strings.Repeat("a<b>", 100),
		"too dense":        strings.Repeat("[a](", 100_000),
	} {
		if blocks, err := lossless.Blocks(markdown, nil); err == nil {
			t.Errorf("%s: got %.200s", name, blocks)
		}
	}
}

func TestAnyBlocksSurviveTheRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	span := func() string {
		text, _ := json.Marshal(pick("word", "two words", "word", " ", "", "a\nb", "*", "1. x", "<b>", "`", "&amp;", "عربي", "<!--ec:block {} -->", "|", "\\"))
		return fmt.Sprintf(`{"_type":"span","text":%s,"marks":[%s]}`, text, pick("", "", `"strong"`, `"em","l"`, `"code"`, `"l"`, `"glow"`, `"underline"`))
	}
	fenced, plain := 0, 0
	for range 500 {
		blocks := make([]string, 1+random.IntN(8))
		for i := range blocks {
			text := fmt.Sprintf(`"_type":"block",%s"children":[%s],"markDefs":[{"_key":"l","_type":"link","href":"/a"%s}]`,
				pick("", `"style":"h2",`, `"style":"blockquote",`, `"style":"lead",`, `"listItem":"bullet","level":1,`, `"listItem":"bullet","level":2,`, `"listItem":"number",`, `"textAlign":"center",`),
				pick(span(), span()+","+span()), pick("", "", `,"blank":true`))
			blocks[i] = fmt.Sprintf(`{"_key":"k%d",%s}`, i, pick(text, text, text, text, `"_type":"break"`, `"_type":"code","code":"a\n\nb\n"`,
				`"_type":"image","asset":{"_ref":"01","url":"/a.png"},"caption":"C"`, `"_type":"chart","points":[1e3,12345678901234567890]`))
		}
		all := "[" + strings.Join(blocks, ",") + "]"
		text := write(t, all)
		if got := read(t, text, all); got != all {
			t.Fatalf("%s\nby way of\n%s\nbecame\n%s", all, text, got)
		}
		// Without the earlier blocks, only keys and the cuts between spans may differ.
		if again := gjson.Parse(read(t, text, "")); len(again.Array()) != len(blocks) || wordsOf(again) != wordsOf(gjson.Parse(all)) {
			t.Fatalf("%s\nby way of\n%s\nbecame\n%s", all, text, again.Raw)
		}
		count := strings.Count("\n"+text, "\n<!--ec:block ")
		fenced, plain = fenced+count, plain+len(blocks)-count
	}
	if fenced < 200 || plain < 200 {
		t.Errorf("%d blocks were fenced and %d plain, so one way was hardly tried", fenced, plain)
	}
}

func wordsOf(blocks gjson.Result) (words string) {
	for _, block := range blocks.Array() {
		for _, span := range block.Get("children").Array() {
			words += span.Get("text").Str
		}
		words += fmt.Sprint("|", block.Get("[_type,listItem,textAlign,code,asset,caption,points]").Raw)
	}
	return words
}

func FuzzBlocks(f *testing.F) {
	f.Add(everyday)
	f.Add("<!--ec:block {\"_type\":\"map\"} -->\n<div><T>a</div>")
	f.Fuzz(func(t *testing.T, markdown string) {
		if blocks, err := lossless.Blocks(markdown, nil); err == nil && !json.Valid(blocks) {
			t.Errorf("got %s", blocks)
		}
	})
}
