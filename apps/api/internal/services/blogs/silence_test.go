package blogs_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestHiddenTextIsKeptAndStaysHidden(t *testing.T) {
	s := apitest.OnSQLite(t)
	report := s.Import(export(item(1, "quiz", `title=Quiz<span hidden> zebra</span>`, `excerpt:encoded=Guess <i style="display:none">zebra</i>`,
		`content:encoded=<p>Guess <span hidden>zebra one</span>it</p><div style="color: red; DISPLAY : none !important"><p>zebra two</p></div>
		<table><tr><td>Cell</td><td hidden>zebra three</td></tr></table><dl><dt>Term</dt><dd style="visibility:hidden">zebra four</dd></dl>`)), noMedia)
	apitest.Says(t, apitest.Omitted(report), "hidden markup (2)", "hidden text in titles, excerpts and comments (2)")
	apitest.Says(t, s.Admin().OK("GET /api/content/posts/quiz").Body, "zebra one", "zebra two", "zebra three", "zebra four")
	for _, format := range []string{"html", "markdown"} {
		shown := s.Anybody().OK("GET /api/public/content/posts/quiz?format=" + format).Body
		if apitest.Says(t, shown, "Guess it", "Cell", "Term"); strings.Contains(shown, "zebra") {
			t.Errorf("hidden text is shown: %s", shown)
		}
	}
}

func TestTooltipsAreNamed(t *testing.T) {
	report := apitest.OnSQLite(t).Import(export(item(1, "health",
		`content:encoded=<abbr title="World Health Organization">WHO</abbr> <a href="/a" title="More">here</a> <a href="/b" title="Same">Same</a> <img src="/c" alt="C" title="C">`,
		`<wp:comment><wp:comment_content><![CDATA[<acronym title="In my opinion">IMO</acronym> yes]]></wp:comment_content></wp:comment>`)), noMedia)
	apitest.Says(t, apitest.Omitted(report), "tooltips (3)", "health: World Health Organization", "health: More", "health: In my opinion")
}

func TestLinksThatKeepTheOldHostAreNamed(t *testing.T) {
	report := apitest.OnSQLite(t).Import(export(
		item(1, "linking", `content:encoded=<a href="http://www.Old.example/2015/other/">a</a> <dl><dd><a href="//old.example/?p=2">b</a></dd></dl>`),
		item(2, "other", `content:encoded=<a href="/2015/linking/">a</a> <a href="https://elsewhere.example/">b</a> <a href="https://old.example/wp-content/uploads/a.pdf">c</a>`),
	), noMedia)
	apitest.Says(t, apitest.Omitted(report), "links to the old site (2)", "host [linking]")
}

func TestAFileThatOnlyALaterImportFetchesIsNamedWithItsPosts(t *testing.T) {
	guarded := apitest.OnSQLite(t)
	s, old, _ := oldSite(t, guarded)
	uploads := old + "/wp-content/uploads/"
	file := export(
		item(1, "inline", `content:encoded=<img src="`+uploads+`cat-30x20.png">`), item(2, "featured", "@_thumbnail_id=4"), item(3, "waiting", "@_thumbnail_id=5"),
		item(4, "cat", "wp:post_type=attachment", "wp:attachment_url="+uploads+"cat.png"), item(5, "lost", "wp:post_type=attachment", "wp:attachment_url="+uploads+"lost.png"),
	)
	guarded.Import(file, contracts.ImportOptions{})
	apitest.Says(t, apitest.Omitted(s.Import(file, contracts.ImportOptions{})), "links to files that the library now has (2)", "[inline: cat.png featured: cat.png]")
}
