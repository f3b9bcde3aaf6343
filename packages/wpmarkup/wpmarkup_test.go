package wpmarkup_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
	"github.com/pilcrow-cms/pilcrow/packages/wpmarkup"
)

var site = wpmarkup.Site{
	Pictures: func(ids []string) (all []wpmarkup.Picture) {
		for _, id := range ids {
			all = append(all, wpmarkup.Picture{URL: "/" + id + ".jpg", Caption: "No. " + id})
		}
		return all
	},
	Pattern: func(id string) (string, bool) {
		return map[string]string{"1": "<p>Shared</p>", "2": strings.Repeat(`<!-- wp:block {"ref":2} /-->`, 100)}[id], id < "3"
	},
	Footnotes: `[{"id":"a","content":"A <em>note</em>"}]`,
}

// outline has a line for each block.
func outline(content string) string {
	var lines []string
	expanded := wpmarkup.Expand(content, site)
	for _, b := range fromhtml.Convert(expanded.HTML, fromhtml.Options{Newlines: expanded.Classic}).Blocks {
		text := cmp.Or(b.URL, b.HTML, b.Language+b.Code, b.Caption)
		for _, span := range b.Children {
			text += span.Text
		}
		lines = append(lines, cmp.Or(b.ListItem, b.Style, b.Type)+" "+text)
	}
	return strings.Join(lines, " | ")
}

func TestBlocksAndShortcodes(t *testing.T) {
	for content, want := range map[string]string{
		`<!-- wp:columns --><div><!-- wp:column --><div><p>a` + "\n" + `b</p></div><!-- /wp:column --></div><!-- /wp:columns -->`: "normal a b",
		`<!-- wp:html --><p CLASS=x>as is</p><!-- /wp:html --><!-- wp:latest-posts {"n":1} /-->`:                                  `htmlBlock <p CLASS=x>as is</p> | htmlBlock <!-- wp:latest-posts {"n":1} /-->`,
		`<!-- wp:acme/box --><div><!-- wp:acme/stars --><i>5</i><!-- /wp:acme/stars --><p>in</p></div><!-- /wp:acme/box -->`:      "htmlBlock <!-- wp:acme/stars --><i>5</i><!-- /wp:acme/stars --> | normal in",
		`<!-- wp:embed {"url":"https://v.example/1"} --><figure>x<figcaption>Seen</figcaption></figure><!-- /wp:embed -->`:        "embed https://v.example/1 | normal Seen",
		`<!-- wp:block {"ref":1} /--><!-- wp:block {"ref":9} /--><!-- wp:footnotes /-->`:                                          `normal Shared | htmlBlock <!-- wp:block {"ref":9} /--> | number A note`,
		`<!-- wp:paragraph --><p>never closed</p><!-- /wp:quote -->`:                                                              "normal never closed",
		`[caption id="a" align="alignleft"]<a href="/b"><img src="/a.jpg" /></a> Under it[/caption] then`:                         "image Under it | normal then",
		`[gallery ids="4, 5"]` + "\n\n[gallery]":                                                                                  "image No. 4 | image No. 5 | htmlBlock [gallery]",
		"one<!--more-->two\n\nhttps://youtu.be/x\n\nhttps://example.com/x":                                                        "normal one | htmlBlock <!--more--> | normal two | embed https://youtu.be/x | normal https://example.com/x",
		"[contact-form id=\"1\"]\n\nHe [sic] saw [video] and [icon name=x]":                                                       `htmlBlock [contact-form id="1"] | normal He [sic] saw [video] and [icon name=x]`,
		"[code lang=\"c\"]a <b> c[/code]<pre>[gallery ids=1]</pre>[[gallery]]":                                                    "code ca <b> c | code [gallery ids=1] | normal [[gallery]]",
		`[audio mp3="https://a.example/1.mp3"][embed]https://v.example/2[/embed]`:                                                 "embed https://a.example/1.mp3 | embed https://v.example/2",
	} {
		if got := outline(content); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", content, got, want)
		}
	}
}

func TestAPatternThatHoldsItselfStopsGrowing(t *testing.T) {
	if size := len(wpmarkup.Expand(`<!-- wp:block {"ref":2} /-->`, site).HTML); size == 0 || size > 64<<20 {
		t.Errorf("it grew to %d bytes", size)
	}
}

func FuzzAWordAfterAnythingIsKept(f *testing.F) {
	f.Add(`<!-- wp:cover {"url":"a"} --><!-- wp:x/y /--><!-- /wp:cover -->[caption][video src=http://a]<pre>`)
	f.Fuzz(func(t *testing.T, content string) {
		if strings.Contains(content, `"ref"`) {
			t.Skip()
		}
		if got := wpmarkup.Expand(content+"\nKept", site).HTML; !strings.Contains(got, "Kept") {
			t.Fatalf("got %q", got)
		}
	})
}
