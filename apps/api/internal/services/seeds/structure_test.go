package seeds_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const wholeSite = `{
  "version": "1",
  "blockTypes": [{"slug": "hero", "label": "Hero", "currentVersion": 2, "versions": [
    {"version": 1, "fields": []}, {"version": 2, "fields": [{"slug": "to", "label": "To", "type": "string"}]}]}],
  "relations": [{"slug": "by", "parentCollection": "books", "childCollection": "people", "parentLabel": "B", "childLabel": "P"}],
  "collections": [
    {"slug": "books", "label": "Books", "fields": [
      {"slug": "title", "label": "T", "type": "string"},
      {"slug": "authors", "label": "A", "type": "reference", "required": true, "validation": {"relation": "by"}},
      {"slug": "body", "label": "B", "type": "blocks", "validation": {"allowedTypes": ["hero"]}}]},
    {"slug": "people", "label": "People", "fields": [
      {"slug": "name", "label": "N", "type": "string"},
      {"slug": "favourite", "label": "F", "type": "reference", "options": {"collection": "books"}}]}],
  "taxonomies": [{"name": "category", "label": "Kinds", "collections": ["books"], "terms": [
    {"slug": "crime", "label": "Crime", "parent": "fiction"}, {"id": "t", "slug": "fiction", "label": "Fiction"},
    {"slug": "roman", "label": "Roman", "locale": "fr", "translationOf": "t"}]}],
  "bylines": [{"id": "desk", "slug": "desk", "displayName": "The Desk"}],
  "menus": [{"name": "main", "label": "Main", "items": [
    {"type": "custom", "label": "Home", "url": "/", "children": [{"type": "page", "ref": "b", "collection": "books"}]}]}],
  "redirects": [{"source": "/old", "destination": "/new", "type": 302}],
  "sections": [{"slug": "cta", "title": "Join", "content": []}],
  "widgetAreas": [{"name": "side", "label": "Side", "widgets": [
    {"type": "component", "componentId": "a", "props": {"n": 1}}, {"type": "component", "componentId": "b", "settings": {"n": 2}}]}],
  "content": {
    "books": [{"id": "b", "taxonomies": {"category": ["crime"]}, "bylines": [{"byline": "desk", "roleLabel": "Notes"}],
      "data": {"title": "Book", "authors": ["$ref:p"], "body": [{"_type": "hero", "to": "$ref:p"}]}}],
    "people": [{"id": "p", "data": {"name": "Writer", "favourite": "$ref:b"}}]
  }
}`

func TestEveryPartOfASeedComesInOnce(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		first := mustImport(t, s, wholeSite, seeds.Options{})
		before := admin.OK("GET /api/audit").Body
		second := mustImport(t, s, wholeSite, seeds.Options{})
		if omissions(first)+omissions(second) != "" || second.Terms != (contracts.Tally{Existing: 3}) || admin.OK("GET /api/audit").Body != before {
			t.Errorf("got %+v\nand then %+v", first, second)
		}
		book := admin.OK("GET /api/public/content/books?term[category]=roman&expand=authors.favourite").
			Has("items.0.[data.authors.0.data.favourite.slug,bylines.0.roleLabel,data.body.0._version]", `["book","Notes",2]`)
		book.Has("items.0.data.body.0.to", book.JSON("items.0.data.authors.0.id"))
		admin.OK("GET /api/taxonomies/category").Has("taxonomy.[label,collections]", `["Categories",["posts","books"]]`)
		admin.OK("GET /api/public/menus/main").Has("item.items.0.children.#.[label,url]", `[["Book","/books/book"]]`)
		admin.OK("GET /api/public/resolve?path=/old").Has("item.status", "302")
		admin.OK("GET /api/sections/cta").Has("source", `"theme"`)
		admin.OK("GET /api/public/widget-areas/side").Has("item.widgets.#.componentProps.n", "[1,2]")
	})
}

func TestWhatASeedNamesAndLacksIsReportedOrRefused(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		rehearse := func(from, to, collection string) (contracts.Report, error) {
			return importText(t, s, strings.Replace(wholeSite, from, to, 1), seeds.Options{DryRun: true, Collection: collection})
		}
		for _, c := range [][4]string{
			{`"$ref:b"`, `"$ref:x"`, "", `the link of entry "writer" to $ref:x (1); `},
			{`"ref": "b"`, `"ref": "x"`, "", "the link of a menu item to x (1); "},
			{`, "options": {"collection": "books"}`, "", "", "the reference people.favourite (1); "},
			{"", "", "people", "the field people.favourite, with its values (1); "},
		} {
			if report, err := rehearse(c[0], c[1], c[2]); err != nil || omissions(report) != c[3] {
				t.Errorf("with %s: got %s, %v", c[1], omissions(report), err)
			}
		}
		for _, c := range [][3]string{
			{`"parent": "fiction"`, `"parent": "crime"`, "taxonomies.0: the parent of the term Crime"},
			{`["crime"]`, `["none"]`, `entry "b": taxonomies.category.0`},
			{`"byline": "desk"`, `"byline": "x"`, "must be the id of a byline in the file"},
			{`"url": "/"`, `"url": "javascript:x"`, "menus.0: items.0: customUrl"},
			{`"/new"`, `"/old"`, "redirects.0: destination would make a loop"},
		} {
			if _, err := rehearse(c[0], c[1], ""); err == nil || !strings.Contains(err.Error(), c[2]) {
				t.Errorf("with %s: got %v, want %q", c[1], err, c[2])
			}
		}
	})
}
