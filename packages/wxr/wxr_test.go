package wxr_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/pilcrow-cms/pilcrow/packages/wxr"
)

const clean = `<?xml version="1.0" encoding="UTF-8"?>
<rss xmlns:wp="http://wordpress.org/export/1.2/" xmlns:excerpt="http://wordpress.org/export/1.2/excerpt/"><channel><title>Blog</title>
<image><title>Logo</title></image><wp:wxr_version>1.2</wp:wxr_version>
<item><title>Café &amp; bar</title><content:encoded><![CDATA[<p>a &amp; b
c</p>]]]]><![CDATA[>]]></content:encoded><excerpt:encoded>Short</excerpt:encoded><wp:post_id>7</wp:post_id>
<wp:post_name>%e6%9d%b1</wp:post_name><wp:post_date>2015-03-01 09:00:00</wp:post_date><wp:post_date_gmt>2015-03-01 08:00:00</wp:post_date_gmt>
<category domain="post_tag" nicename="go">Go</category><wp:postmeta><wp:meta_key>k</wp:meta_key><wp:meta_value>v</wp:meta_value></wp:postmeta></item>
</channel></rss>`

func items(source io.Reader) (all []*wxr.Item, reader *wxr.Reader, err error) {
	for reader, err = wxr.NewReader(source, ""); err == nil; {
		var record any
		if record, err = reader.Next(); record != nil && err == nil {
			if item, ok := record.(*wxr.Item); ok {
				all = append(all, item)
			}
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return all, reader, err
}

func TestRealExportsReadLikeACleanOne(t *testing.T) {
	want := []*wxr.Item{{
		ID: "7", Slug: "東", Title: "Café & bar", Content: "<p>a &amp; b\nc</p>]]>", Excerpt: "Short", Date: time.Date(2015, 3, 1, 8, 0, 0, 0, time.UTC),
		Terms: []wxr.Term{{Taxonomy: "post_tag", Slug: "go", Name: "Go"}}, Meta: []wxr.Meta{{Key: "k", Value: "v"}},
	}}
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	western, _ := charmap.Windows1252.NewEncoder().String(clean)
	for name, file := range map[string]string{
		"clean": clean, "UTF-16": wide, "Windows-1252 that claims to be UTF-8": western, "a mark and CRLF": "\ufeff" + with("\n", "\r\n"),
		"UTF-8 that claims to be Latin-1": with("UTF-8", "ISO-8859-1"),
		"a bare ampersand":                with("Café &amp; bar", "Caf&#xE9; & bar"),
		"control characters":              with("Café", "Ca\x00f\x1bé", "<p>", "<p>\x08", "Short", "Sh&#1;ort"),
		"https and another prefix":        with("http://", "https://", "wp:", "w:", "xmlns:wp", "xmlns:w"),
		"a warning of PHP's":              "\n<br />\n<b>Warning</b>: headers sent<br />\n" + clean + "<!-- cached -->\nnotice",
		"a doctype":                       with("<rss", "<!DOCTYPE rss><rss"),
		"version 1.0's terms":             with(`<category domain="post_tag"`, `<category domain="tag">Go</category><category domain='tag'`),
		"no time in UTC":                  with("<wp:post_date_gmt>2015-03-01 08:00:00", "<pubDate>Sun, 01 Mar 2015 09:00:00 +0100</pubDate><wp:post_date_gmt>0000-00-00 00:00:00"),
		"space around a section":          with("<content:encoded><", "<content:encoded>\n\t<", "></content:encoded>", ">\n</content:encoded >"),
	} {
		got, reader, err := items(strings.NewReader(file))
		if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(wxr.Item{}, "Line")); err != nil || diff != "" || reader.Blog.Title != "Blog" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestMarkupThatWasNotEscapedIsText(t *testing.T) {
	got, _, err := items(strings.NewReader(`<channel><item><title>1 < 2 <b>ok</b> &nbsp;</title>
		<content:encoded><![CDATA[<script>//<![CDATA[ x //]]></script> after]]></content:encoded></item></channel>`))
	if err != nil || got[0].Title != "1 < 2 <b>ok</b> &nbsp;" || got[0].Content != "<script>//<![CDATA[ x //</script> after" {
		t.Errorf("got %+v, %v", got[0], err)
	}
}

type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(e), len(p)/len(e))), nil
}

func TestWhatCannotBeReadIsRefusedWithItsLine(t *testing.T) {
	for want, source := range map[string]io.Reader{
		"line 2: it declares entities":  strings.NewReader("<?xml version=\"1.0\"?>\n<!DOCTYPE a [<!ENTITY a \"aa\"><!ENTITY b \"&a;&a;\">]><rss>&b;</rss>"),
		"line 4: the file is cut short": strings.NewReader(clean[:strings.Index(clean, "a &amp; b")]),
		"<title> is not closed":         strings.NewReader("<item><title>a</item>"),
		"is inside an element":          io.MultiReader(strings.NewReader("<item>"), endless("<wp:comment>")),
		"at most 32 MB":                 io.MultiReader(strings.NewReader("<item><title>"), endless("long ")),
		"must be at most 32":            io.MultiReader(strings.NewReader("<item>"), endless("<a/>")),
		"no known encoding":             strings.NewReader(`<?xml version="1.0" encoding="x-none"?>`),
	} {
		if _, _, err := items(source); !errors.As(err, new(*wxr.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzAnyFileGivesStorableTextOrAFault(f *testing.F) {
	f.Add(clean)
	f.Add("<item><category nicename='%00&#0;'>&#xD800;</category><wp:post_name>%ff</wp:post_name></item></channel>")
	f.Fuzz(func(t *testing.T, file string) {
		all, _, err := items(strings.NewReader(file))
		if err != nil && !errors.As(err, new(*wxr.Error)) {
			t.Fatal(err)
		}
		for _, item := range all {
			text := item.Title + item.Content + item.Slug
			for _, term := range item.Terms {
				text += term.Slug + term.Name + term.Taxonomy
			}
			if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
				t.Fatalf("got %q", text)
			}
		}
	})
}
