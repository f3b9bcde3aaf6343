package blogs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

var noMedia = contracts.ImportOptions{NoMedia: true}

// export wraps items, and whatever else a channel holds.
func export(items ...string) string {
	return `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:excerpt="http://wordpress.org/export/1.2/excerpt/" xmlns:content="http://purl.org/rss/1.0/modules/content/"
xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:wp="http://wordpress.org/export/1.2/">
<channel><title>Old blog</title><link>https://old.example</link><language>en-US</language><wp:wxr_version>1.2</wp:wxr_version>
` + strings.Join(items, "\n") + "</channel></rss>"
}

// item is a published post. Its parts are "element=text", "@key=value" for a custom field, or XML.
func item(id int, slug string, parts ...string) string {
	said := map[string]string{
		"title": slug, "wp:post_id": fmt.Sprint(id), "wp:post_name": slug, "wp:post_type": "post", "wp:status": "publish", "wp:post_date_gmt": "2015-03-04 05:06:07",
	}
	var text strings.Builder
	for _, part := range parts {
		switch name, value, _ := strings.Cut(part, "="); part[0] {
		case '<':
			text.WriteString(part)
		case '@':
			fmt.Fprintf(&text, "<wp:postmeta><wp:meta_key>%s</wp:meta_key><wp:meta_value><![CDATA[%s]]></wp:meta_value></wp:postmeta>", name[1:], value)
		default:
			said[name] = value
		}
	}
	for name, value := range said {
		fmt.Fprintf(&text, "<%s><![CDATA[%s]]></%[1]s>", name, value)
	}
	return "<item>" + text.String() + "</item>"
}

// F37.
func TestPostsKeepTheirDatesStatusesAndSlugs(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.Import(export(
			item(1, "old", "title=Fish &amp; chips", "excerpt:encoded=In short", "wp:post_modified_gmt=2016-01-02 03:04:05"),
			item(2, "rough", "wp:status=draft", "wp:post_date_gmt=0000-00-00 00:00:00", "wp:post_date=2017-01-01 10:00:00"),
			item(3, "later", "wp:status=future", "wp:post_date_gmt=2090-01-01 00:00:00"),
			item(4, "gone__trashed", "wp:status=trash"), item(5, "%e6%97%a5%e6%9c%ac"), item(6, "soup", "wp:post_type=Recipe-Card"),
		), noMedia)
		admin := s.Admin()
		admin.OK("GET /api/content/posts/old").Has("item.[status,createdAt,publishedAt,updatedAt,data.title,data.excerpt]",
			`["published","2015-03-04T05:06:07.000Z","2015-03-04T05:06:07.000Z","2016-01-02T03:04:05.000Z","Fish & chips","In short"]`)
		admin.OK("GET /api/content/posts/rough").Has("item.[status,publishedAt,createdAt]", `["draft",null,"2017-01-01T10:00:00.000Z"]`)
		admin.OK("GET /api/content/posts/later").Has("item.[status,scheduledAt]", `["scheduled","2090-01-01T00:00:00.000Z"]`)
		admin.OK("GET /api/content/posts/trash").Has("items.#.slug", `["gone"]`)
		s.Anybody().OK("GET /api/public/content/posts/日本")
		s.Anybody().OK("GET /api/public/content/recipe_card/soup")
	})
}

// F38.
func TestTranslationsThatShareASlugAreLinked(t *testing.T) {
	polylang := func(language string) string {
		return `<category domain="language" nicename="` + language + `">x</category><category domain="post_translations" nicename="pll_1">pll_1</category>`
	}
	for plugin, file := range map[string]string{
		"WPML": export(
			item(1, "hello", "@_wpml_import_language_code=en", "@_wpml_import_translation_group=7"),
			item(2, "hello", "title=مرحبا", "@_wpml_import_language_code=ar", "@_wpml_import_translation_group=7"),
			item(3, "hello", "title=أهلا", "@_wpml_import_language_code=ar", "@_wpml_import_translation_group=7")),
		"Polylang": export(item(1, "hello", polylang("en")), item(2, "hello", "title=مرحبا", polylang("ar")), item(3, "hello", "title=أهلا", polylang("ar"))),
	} {
		t.Run(plugin, func(t *testing.T) {
			apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
				apitest.Says(t, apitest.Omitted(s.Import(file, noMedia)), "links between translations (1)", "hello → hello-3")
				admin := s.Admin()
				admin.OK("GET /api/content/posts/hello/translations").Has("translations.#.[locale,slug]", `[["ar","hello"],["en","hello"]]`)
				s.Anybody().OK("GET /api/public/content/posts/hello?locale=ar").Has("item.data.title", `"مرحبا"`)
				admin.OK("GET /api/content/posts").Has("items.#", "3")
			})
		})
	}
}

func TestWhatWasNotPublicNeverBecomesSo(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		const secret = "content:encoded=zebrafish"
		report := s.Import(export(
			item(1, "open"), item(2, "mine", "wp:status=private", secret, "link=https://old.example/2015/mine/"), item(3, "locked", "wp:post_password=sesame", secret),
			item(4, "locked-later", "wp:status=future", "wp:post_password=sesame", "wp:post_date_gmt=2090-01-01 00:00:00", secret),
			item(5, "locked-overdue", "wp:status=future", "wp:post_password=sesame", secret), item(6, "odd", "wp:status=wc-pending", secret),
			item(7, "pattern", "wp:post_type=wp_block", "wp:status=private", secret), item(8, "uses", `content:encoded=<!-- wp:block {"ref":7} /-->`, "@api_key=zebrafish"),
		), noMedia)
		apitest.Says(t, apitest.Omitted(report), "posts that were not public (3)", "visibility private [mine]")
		s.SetClock("2091-01-01T00:00:00Z")
		admin := s.Admin()
		admin.OK("GET /api/content/posts?status=draft").Has("items.#", "5")
		admin.OK("GET /api/content/posts/locked").Has("item.data.visibility", `"password"`)
		public := s.Anybody().OK("GET /api/public/content/posts").Has("items.#", "2").Body + s.Anybody().OK("GET /api/public/search?q=zebrafish").JSON("items")
		if strings.Contains(public, "zebrafish") || strings.Contains(admin.OK("GET /api/content/posts").Body, "sesame") {
			t.Errorf("a secret got out: %s", public)
		}
		s.Anybody().Do("GET /api/public/resolve?path=/2015/mine/").Missing()
	})
}

func TestWhatPluginsKeptFromReadersStaysSo(t *testing.T) {
	s := apitest.OnSQLite(t)
	report := s.Import(export(
		item(1, "open", "content:encoded=[gallery] for members", "@_jetpack_newsletter_access=everybody",
			"<wp:comment><wp:comment_content>Fix this</wp:comment_content><wp:comment_approved>1</wp:comment_approved><wp:comment_type>note</wp:comment_type></wp:comment>"),
		item(2, "a", "content:encoded=Free<!-- wp:jetpack/paywall /-->Paid"), item(3, "b", `content:encoded=[mepr-show rules="1"]Paid[/mepr-show]`),
		item(4, "c", `content:encoded=<!-- wp:paragraph {"metadata":{"blockVisibility":false}} --><p>Hidden</p><!-- /wp:paragraph -->`), item(5, "d", "@_members_access_role=editor"),
		item(6, "message", "wp:post_type=flamingo_inbound"), item(7, "half-off", "wp:post_type=shop_coupon"), item(8, "soup", "wp:post_type=recipe"),
	), noMedia)
	apitest.Says(t, apitest.Omitted(report), "partly members [a b c]", "notes of editors", "delivery is none", "[flamingo_inbound shop_coupon]", "custom types (1)")
	reader := s.Anybody()
	reader.OK("GET /api/public/content/posts").Has("items.#.slug", `["open"]`)
	reader.OK("GET /api/comments/posts/open").Has("items", "[]")
	reader.Do("GET /api/public/content/shop_coupon").Refused(404, "COLLECTION_NOT_FOUND")
}

func TestALaterExportAddsWhatIsNewAndNamesWhatHasChanged(t *testing.T) {
	const comment = "<wp:comment><wp:comment_id>1</wp:comment_id><wp:comment_content>Good</wp:comment_content></wp:comment>"
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.Import(export(item(1, "one", comment), item(2, "", "title=Rough", "wp:status=draft"), item(3, "three"), item(4, "four")), noMedia)
		report := s.Import(export(
			item(1, "renamed", comment), item(2, "final", "title=Rough", "wp:post_date_gmt=2020-01-01 00:00:00"), item(3, "three", "wp:status=private"),
			item(4, "of-another-site", "wp:post_date_gmt=2021-01-01 00:00:00"),
		), noMedia)
		apitest.Says(t, apitest.Omitted(report), "changes since an earlier import (2)", "published entries (1)")
		if report.Entries != (contracts.Tally{Created: 1, Existing: 3}) || report.Comments.Created > 0 {
			t.Errorf("got %+v, and comments %+v", report.Entries, report.Comments)
		}
	})
}

func TestAllThatSurroundsAPostComesWithItOnce(t *testing.T) {
	comment := func(id, parent int, approved string) string {
		return fmt.Sprintf(`<wp:comment><wp:comment_id>%d</wp:comment_id><wp:comment_author>Reader</wp:comment_author><wp:comment_content>Said %[1]d</wp:comment_content>
			<wp:comment_date_gmt>2016-01-0%[1]d 00:00:00</wp:comment_date_gmt><wp:comment_parent>%d</wp:comment_parent><wp:comment_approved>%s</wp:comment_approved></wp:comment>`, id, parent, approved)
	}
	link := func(id int, parts ...string) string {
		return item(id, "", append(parts, "wp:post_type=nav_menu_item", fmt.Sprint("wp:menu_order=", id), `<category domain="nav_menu" nicename="main">Main</category>`)...)
	}
	file := export(
		`<wp:author><wp:author_login>desk@old.example</wp:author_login><wp:author_display_name>News desk</wp:author_display_name></wp:author>`,
		`<wp:category><wp:term_id>2</wp:term_id><wp:category_nicename>soup</wp:category_nicename><wp:category_parent>food</wp:category_parent><wp:cat_name>Soup</wp:cat_name></wp:category>`,
		`<wp:category><wp:term_id>1</wp:term_id><wp:category_nicename>food</wp:category_nicename><wp:cat_name>Food</wp:cat_name></wp:category>`,
		item(1, "leek", "dc:creator=desk@old.example", "link=https://old.example/2015/03/leek/", "@_wp_old_slug=potato", "@serves=4", "wp:comment_status=open",
			"@_yoast_wpseo_title=%%title%% %%sep%% %%sitename%%", "@_yoast_wpseo_metadesc=Warming", "@_yoast_wpseo_meta-robots-noindex=1",
			`<category domain="category" nicename="soup">Soup</category><category domain="post_tag" nicename="undeclared">Undeclared</category>`,
			comment(2, 1, "1"), comment(1, 0, "1"), comment(3, 2, "1"), comment(4, 0, "0"), comment(5, 0, "spam")),
		item(3, "team", "wp:post_type=page", "wp:post_parent=2"), item(2, "about", "wp:post_type=page"),
		link(11, "@_menu_item_type=custom", "title=Away", "@_menu_item_url=https://away.example/", "@_menu_item_menu_item_parent=10"),
		link(10, "@_menu_item_type=post_type", "@_menu_item_object=page", "@_menu_item_object_id=2"),
		link(12, "@_menu_item_type=taxonomy", "@_menu_item_object=category", "@_menu_item_object_id=1"),
	)
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		rehearsed, err := s.TryImport(contracts.DefaultSite, file, noMedia, true)
		admin.OK("GET /api/schema/collections").Has("items", "[]")
		report := s.Import(file, noMedia)
		for i, tally := range report.Tallies() {
			if foretold := rehearsed.Tallies()[i]; err != nil || *foretold.Tally != *tally.Tally {
				t.Errorf("%s: the dry run said %v (%v), and the import %v", tally.Name, foretold.Tally, err, tally.Tally)
			}
		}
		apitest.Says(t, apitest.Omitted(report), "replies to replies (1)", "custom fields (1)")

		reader.OK("GET /api/public/content/posts/leek").Has("item.[bylines.#.displayName,bylines.0.slug,seo.title,seo.description,seo.noIndex]", `[["News desk"],"desk","leek - Old blog","Warming",true]`)
		admin.OK("GET /api/content/posts/leek").Has("item.data.custom_fields", `{"serves":"4"}`)
		admin.OK("GET /api/content/posts/leek/terms/tag").Has("terms.#.label", `["Undeclared"]`)
		admin.OK("GET /api/taxonomies/category/terms").Has("terms.#.[slug,children.#.slug]", `[["food",["soup"]]]`)
		reader.OK("GET /api/comments/posts/leek?threaded=true").Has("items.#.[body,createdAt,replies.#.body]", `[["Said 1","2016-01-01T00:00:00.000Z",["Said 2","Said 3"]]]`)
		admin.OK("GET /api/admin/comments/counts").Has("[pending,spam]", "[1,1]")
		reader.OK("GET /api/public/menus/main").Has("item.items.#.[label,children.#.url]", `[["about",["https://away.example/"]],["Food",[]]]`)
		apitest.Says(t, reader.OK("GET /api/public/content/pages/team?expand=parent").Body, `"about"`)
		for _, old := range []string{"/2015/03/leek/", "/2015/03/potato/", "/%3Fp=1"} {
			apitest.Says(t, reader.OK("GET /api/public/resolve?path="+old).Body, `"/posts/leek"`)
		}

		admin.OK("PUT /api/content/posts/leek", `{"slug":"renamed","data":{"title":"Edited"}}`)
		admin.OK("POST /api/content/posts/leek/publish")
		admin.OK("DELETE /api/content/pages/team")
		for _, tally := range new(s.Import(file, noMedia)).Tallies() {
			if tally.Created > 0 {
				t.Errorf("a second import made %d %s", tally.Created, tally.Name)
			}
		}
		admin.OK("GET /api/content/posts").Has("items.#.data.title", `["Edited"]`)
	})
}

func TestExportsAreTakenAsWordPressWritesThem(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		file := export(
			`<item><title>Salt & pep`+"\x08"+`per</title><wp:post_id>1</wp:post_id><wp:post_name>salt</wp:post_name><wp:post_type>post</wp:post_type></item>`,
			item(1, "other"), item(1, "other"), item(1, "other", "content:encoded=Not the same"), item(2, "kept", "wp:status=draft"), item(3, "kept"),
		)
		report := s.Import("\n<b>Warning</b>: from PHP\n"+strings.ReplaceAll(file, "http://wordpress.org", "https://wordpress.org"), noMedia)
		apitest.Says(t, apitest.Omitted(report), "control characters (1)", "repeated items (1)", "kept → kept-2")
		admin := s.Admin()
		admin.OK("GET /api/content/posts?orderBy=slug&order=asc").Has("items.#.slug", `["kept","kept-2","other","other-1","salt"]`)
		admin.OK("GET /api/content/posts/salt").Has("item.data.title", `"Salt & pepper"`)
		s.Anybody().OK("GET /api/public/content/posts/kept")
	})
}

func TestAFileThatCannotBeTrustedIsRefusedBeforeAnythingIsWritten(t *testing.T) {
	s := apitest.OnSQLite(t)
	whole := export(item(1, "first"), item(2, "second"))
	cutShort := whole[:strings.LastIndex(whole, "</item>")]
	for cause, file := range map[string]string{
		"Export it again":     cutShort,
		"entities":            strings.Replace(whole, "<rss", `<!DOCTYPE rss [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><rss`, 1),
		"no WordPress export": `<?xml version="1.0"?><rss><channel><item><title>A feed</title></item></channel></rss>`,
		"32 MB":               export(item(1, "first"), item(2, "huge", "content:encoded="+strings.Repeat("x", 33<<20))),
	} {
		_, err := s.TryImport(contracts.DefaultSite, file, noMedia, false)
		apitest.Says(t, err, cause)
	}
	admin := s.Admin()
	admin.OK("GET /api/schema/collections").Has("items", "[]")

	admin.Collection("posts", "content integer")
	_, err := s.TryImport(contracts.DefaultSite, whole, noMedia, false)
	apitest.Says(t, err, "posts.content", "portableText")
	admin.OK("DELETE /api/schema/collections/posts/fields/content")
	apitest.Says(t, apitest.Omitted(s.Import(cutShort, contracts.ImportOptions{SkipInvalid: true})), "the end of the file")
	admin.OK("GET /api/content/posts").Has("items.#.slug", `["first"]`)
}

func TestAPostThatIsRefusedTakesNoOtherWithIt(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.Admin().Collection("posts", `title string "validation":{"maxLength":10},"searchable":true`)
		items := []string{}
		for id := range 120 {
			items = append(items, item(id+1, fmt.Sprint("p", id), "title="+map[bool]string{true: "Far too long a title", false: "Short"}[id == 70]))
		}
		report := s.Import(export(items...), noMedia)
		apitest.Says(t, apitest.Omitted(report), "posts (1): skipped", "Far too long")
		if found := s.Anybody().Walk("/api/public/search?q=short", "id"); report.Entries.Created != 119 || len(found) != 119 {
			t.Errorf("the report has %d entries, and a search finds %d", report.Entries.Created, len(found))
		}
	})
}
