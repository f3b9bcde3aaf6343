package fromhtml_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
)

// again is HTML as delivery writes it once it has been read.
func again(markup string, options fromhtml.Options) string {
	blocks, _ := json.Marshal(fromhtml.Convert(markup, options).Blocks)
	return portabletext.HTML(blocks)
}

func TestWhatHasACounterpartComesBackAsItWas(t *testing.T) {
	for _, markup := range []string{
		`<h2>Title</h2><p>Some <strong>bold <em>and</em></strong> <a href="https://example.com/?a=1&amp;b=2">a <code>link</code></a><br>below, 1 &lt; 2</p>`,
		`<ul><li>One<ol><li>Two<ul><li>Three</li></ul></li></ol></li><li>Four</li></ul><hr><blockquote><p>Said</p></blockquote>`,
		"<pre><code class=\"language-go\">if a &lt; b {\n\treturn\n}</code></pre>",
		`<figure><a href="/big"><img src="/a.png" alt="A" width="3" height="2"></a><figcaption>Under it</figcaption></figure>`,
		`<table><tr><th colspan="2">H</th></tr><tr><td><u>a</u></td><td></td></tr></table>`,
	} {
		if got := again(markup, fromhtml.Options{}); got != markup {
			t.Errorf("got  %s\nwant %s", got, markup)
		}
	}
}

func TestOtherMarkupBecomesTheNearestThing(t *testing.T) {
	for markup, want := range map[string]string{
		"<div>\n  one\n  <b> two </b> </div><p>&nbsp;</p>three":             "<p>one <strong>two</strong></p><p>three</p>",
		`<p>before <img src="/a.png"> after</p>`:                            `<p>before</p><figure><img src="/a.png" alt=""></figure><p>after</p>`,
		"<ul><li><p>one</p><p>two</p></li></ul>":                            "<ul><li>one<br>two</li></ul>",
		`<p><a href=" java&#9;script:alert(1)">x</a></p>`:                   "<p>x</p>",
		`<p>hi <img class="wp-smiley" alt="🙂" src="/s.png"></p>`:            "<p>hi 🙂</p>",
		`<img src="data:," data-src="/late.png">`:                           `<figure><img src="/late.png" alt=""></figure>`,
		"<dl><dt>a</dt><dd>b</dd></dl>":                                     "<div><dl><dt>a</dt><dd>b</dd></dl></div>",
		`<iframe src="https://maps.example/x"></iframe>`:                    `<p data-type="embed"><a href="https://maps.example/x">https://maps.example/x</a></p>`,
		`<figure><img src="/a"><figcaption><a href="/b">c</a></figcaption>`: `<figure><img src="/a" alt=""></figure><p><a href="/b">c</a></p>`,
		"<table><tr><td><ul><li>a</li></ul></td></tr></table>":              "<div><table><tbody><tr><td><ul><li>a</li></ul></td></tr></tbody></table></div>",
	} {
		if got := again(markup, fromhtml.Options{}); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", markup, got, want)
		}
	}
}

func TestClassicLineEndsAreParagraphsAndBreaks(t *testing.T) {
	const markup = "one\ntwo<br />\nthree\n\n<em>four\n\nfive</em>\n<ul>\n<li>six</li>\n</ul>\n"
	if got, want := again(markup, fromhtml.Options{Newlines: true}), "<p>one<br>two<br>three</p><p><em>four</em></p><p><em>five</em></p><ul><li>six</li></ul>"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestFilesAreLocatedInHTMLBlocksToo(t *testing.T) {
	locate := func(address string, _ bool) (fromhtml.Asset, bool) {
		return fromhtml.Asset{Ref: "id", URL: "/new"}, address == "https://old/a?x&y"
	}
	got := fromhtml.Convert(fromhtml.Verbatim(`<img srcset="https://old/a?x&amp;y 2x, https://old/b 3x"> https://old/a?x&y`, "test"), fromhtml.Options{Locate: locate})
	if want := `<img srcset="/new 2x, https://old/b 3x"> https://old/a?x&y`; got.Blocks[0].HTML != want || got.Changes[fromhtml.KeptAsHTML] != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestTextThatIsNestedTooDeeplyIsKeptWhole(t *testing.T) {
	markup := strings.Repeat("<div>", 5000) + "deep"
	if got := fromhtml.Convert(markup, fromhtml.Options{}).Blocks; len(got) != 1 || got[0].HTML != markup {
		t.Errorf("got %d blocks", len(got))
	}
}

func TestLabelsAndPlainText(t *testing.T) {
	if got := fromhtml.Label("<em>R&D</em> &amp; Vec<T>&#8217;s\n a&copy=1"); got != "R&D & Vec<T>’s a&copy=1" {
		t.Errorf("got %q", got)
	}
	if got := fromhtml.Text("See <a href=\"https://a.example/\">this</a>.\n\nI <3 it<script>x</script>", true); got != "See this (https://a.example/).\n\nI <3 it" {
		t.Errorf("got %q", got)
	}
}

func FuzzNoWordIsLostAndKeysAreDistinct(f *testing.F) {
	f.Add("<table><caption>a</caption><tr><td>", "</td></tr></table>")
	f.Add("<figure><img src=a><figcaption><li><h1>", "<pre><q>")
	f.Fuzz(func(t *testing.T, before, after string) {
		// A word inside a tag, a comment or a player was never text.
		if strings.Count(before, "<") != strings.Count(before, ">") || !strings.HasSuffix(before, ">") || strings.ContainsAny(before, `"'!?`) || strings.Contains(before, "<<") {
			t.Skip()
		}
		blocks, err := json.Marshal(fromhtml.Convert(before+" Kept "+after, fromhtml.Options{Newlines: true}).Blocks)
		if err != nil || !strings.Contains(string(blocks), "Kept") && strings.LastIndex(before, "<") < strings.LastIndex(before, ">") {
			t.Fatalf("got %s, %v", blocks, err)
		}
		seen := map[string]bool{}
		for _, key := range gjson.GetBytes(blocks, "#._key").Array() {
			if seen[key.Str] {
				t.Fatalf("%s is there twice in %s", key, blocks)
			}
			seen[key.Str] = true
		}
	})
}
