package seeds_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const sample = `{
  "version": "1",
  "settings": {"title": "Café", "theme": "dark"},
  "plugins": [{"name": "one"}, {"name": "two"}],
  "redirects": [],
  "collections": [{
    "slug": "pages", "label": "Pages", "titleField": "heading",
    "fields": [
      {"slug": "heading", "label": "Heading", "type": "string", "required": true},
      {"slug": "body", "label": "Body", "type": "portableText"},
      {"slug": "parent", "label": "Parent", "type": "reference", "options": {"collection": "pages"}}
    ]
  }],
  "content": {"pages": [
    {"id": "fr", "slug": "about", "locale": "fr", "translationOf": "en", "data": {"heading": "À propos"}},
    {"id": "en", "slug": "about", "data": {"heading": "About", "parent": "$ref:fr", "body": [
      {"_type": "image", "z": 1.50, "asset": {"$media": {"url": "https://example.com/a.jpg?w=1&h=2", "alt": "A"}}, "note": "\"$media\""}
    ]}},
    {"status": "draft", "data": {"heading": "Notes"}},
    {"status": "draft", "data": {"heading": "Notes"}}
  ]}
}`

func importText(t *testing.T, s *apitest.Server, text string, options seeds.Options) (contracts.Report, error) {
	options.NoMedia = options.Folder == nil
	return s.Seeds.Import(t.Context(), s.Operator("default"), strings.NewReader(text), options)
}

func mustImport(t *testing.T, s *apitest.Server, text string, options seeds.Options) contracts.Report {
	t.Helper()
	report, err := importText(t, s, text, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func omissions(report contracts.Report) (text string) {
	for _, omission := range report.NotImported {
		text += fmt.Sprintf("%s (%d); ", omission.What, omission.Count)
	}
	return text
}

func TestASeedComesInAndTheReportNamesTheRest(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		rehearsal := mustImport(t, s, sample, seeds.Options{DryRun: true})
		admin.OK("GET /api/schema/collections").Has("items", "[]")

		report := mustImport(t, s, sample, seeds.Options{})
		const want = "plugins (2); the setting theme (1); media files (1); "
		if omissions(report) != want || omissions(rehearsal) != want || report.Entries.Created != 4 || rehearsal.Entries != report.Entries {
			t.Errorf("got %+v\nafter the dry run %+v", report, rehearsal)
		}
		admin.OK("GET /api/settings").Has("@this", `{"title":"Café"}`)
		admin.OK("GET /api/content/pages/about/translations").Has("translations.#.[locale,status]", `[["en","published"],["fr","published"]]`)
		admin.OK("GET /api/content/pages?status=draft").Has("items.#.slug", `["notes-1","notes"]`)
		admin.OK("GET /api/public/content/pages/about").Has("item.data.body",
			`[{"_type":"image","z":1.50,"asset":{"provider":"external","src":"https://example.com/a.jpg?w=1&h=2","alt":"A"},"note":"\"$media\""}]`)
	})
}

func TestImportingAgainOverwritesNothingAndRespectsTheTrash(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		mustImport(t, s, sample, seeds.Options{})
		admin.OK("POST /api/settings", `{"title":"Mine"}`)
		admin.OK("PUT /api/content/pages/notes", `{"data":{"heading":"Edited"}}`)
		trashed := admin.OK("DELETE /api/content/pages/about").Text("id")

		report := mustImport(t, s, sample, seeds.Options{})
		if report.Entries != (contracts.Tally{Existing: 3}) || !strings.Contains(fmt.Sprint(report.NotImported), trashed+", which is in the trash") {
			t.Errorf("got %+v", report)
		}
		admin.OK("GET /api/settings").Has("title", `"Mine"`)
		admin.OK("GET /api/content/pages/notes").Has("item.data.heading", `"Edited"`)
		admin.OK("POST /api/content/pages/"+trashed+"/restore").Has("item.slug", `"about"`)
	})
}

func TestASeedReadsTheSameHoweverItWasSaved(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
		if err != nil {
			t.Fatal(err)
		}
		want := fmt.Sprint(mustImport(t, s, sample, seeds.Options{DryRun: true}))
		for _, text := range []string{"\ufeff" + sample, strings.ReplaceAll(sample, "\n", "\r\n") + "\r\n", utf16} {
			if got := fmt.Sprint(mustImport(t, s, text, seeds.Options{DryRun: true})); got != want {
				t.Errorf("got %s\nwant %s", got, want)
			}
		}
	})
}

func TestABadSeedIsRefusedWholeAndTheCauseNamed(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		for _, c := range [][3]string{
			{sample, "", "empty"},
			{sample, `{"name":"a package"}`, "not an EmDash seed"},
			{`"redirects": [],`, `"redirects": [,`, "line 5"},
			{"Café", "Caf\xe9", "settings.title is not valid UTF-8"},
			{"Café", "\xe9", "settings.title is not valid UTF-8"},
			{`"required": true`, `"required": "yes"`, "collections.fields.required must be true or false"},
			{`"portableText"`, `"richtext"`, `collection "pages": field "body": type must be one of`},
			{`"À propos"`, `7`, `content.pages: entry "about": heading must be a string`},
			{`"translationOf": "en"`, `"translationOf": "xx"`, "translationOf must be the id of another entry"},
			{`"locale": "fr", "translationOf": "en",`, ``, "is in the file twice"},
			{`"status": "draft"`, `"status": "private"`, "status must be published or draft"},
			{`{"pages": [`, `{"posts": [`, `no collection "posts"`},
		} {
			for _, mark := range []string{"", "\ufeff"} {
				if _, err := importText(t, s, mark+strings.Replace(sample, c[0], c[1], 1), seeds.Options{}); err == nil || !strings.Contains(err.Error(), c[2]) {
					t.Errorf("with %s: got %v, want %q", c[1], err, c[2])
				}
			}
		}
		if _, err := importText(t, s, sample, seeds.Options{Collection: "posts"}); err == nil {
			t.Error("a collection that the file lacks was imported")
		}
		admin := s.Admin()
		admin.OK("GET /api/schema/collections").Has("items", "[]")
		admin.OK("GET /api/settings").Has("@this", "{}")
	})
}
