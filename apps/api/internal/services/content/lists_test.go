package content_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/cursor"
)

func TestTiedAndMissingSortValuesArePagedOnceEach(t *testing.T) {
	withPosts(t, []string{`rank integer "indexed":true`}, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		var tied, unranked []string
		for range 30 {
			tied = append(tied, apitest.ID(admin.Create("posts", `{"data":{"rank":1}}`)))
		}
		for range 9 {
			unranked = append(unranked, apitest.ID(admin.Create("posts", `{"data":{}}`)))
		}
		for _, order := range []string{"asc", "desc"} {
			if got := admin.Walk("/api/content/posts?orderBy=rank&limit=7&order="+order, "id"); !slices.Equal(got, slices.Concat(tied, unranked)) {
				t.Errorf("%s: got %v\nwant %v, then %v", order, got, tied, unranked)
			}
			slices.Reverse(tied)
			slices.Reverse(unranked)
		}
	})
}

func TestEveryIndexableTypeSortsAndPagesAlikeOnBothDatabases(t *testing.T) {
	ascending := map[string][]string{
		"string":   {`""`, `"B"`, `"a b"`, `"ab"`, `"z"`, `"é"`, `"東"`},
		"number":   {`-1.5`, `0.1`, `0.30000000000000004`, `20`, `100`},
		"integer":  {`-3`, `5`, `20`, `9007199254740992`, `9007199254740993`},
		"boolean":  {`false`, `true`},
		"datetime": {`"1969-12-31T23:59:59.999Z"`, `"2030-03-01T00:00:00.000Z"`, `"2030-03-01T00:00:00.001Z"`},
		"date":     {`"0999-01-01"`, `"2030-03-01"`},
	}
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		for typeName, values := range ascending {
			admin.Collection(typeName, "v "+typeName+` "indexed":true`)
			ids := make([]string, len(values))
			for i, value := range slices.Backward(values) {
				ids[i] = apitest.ID(admin.Create(typeName, `{"data":{"v":%s}}`, value))
			}
			list := "/api/content/" + typeName + "?orderBy=v&order=asc&limit=1"
			for filter, want := range map[string][]string{
				`{}`: ids, `{"v":` + values[1] + `}`: ids[1:2], `{"v":{"gt":` + values[0] + `}}`: ids[1:], `{"v":null}`: nil,
				`{"v":{"gte":` + values[0] + `,"lt":` + values[1] + `}}`: ids[:1], `{"v":{"in":[` + strings.Join(values[:2], ",") + `]}}`: ids[:2],
			} {
				if got := admin.Walk(list+"&fieldFilters="+url.QueryEscape(filter), "id"); !slices.Equal(got, want) {
					t.Errorf("%s %s: got %v, want %v", typeName, filter, got, want)
				}
			}
		}
	})
}

func TestListFilters(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		other := s.Admin()
		admin.Publish("posts", `{"slug":"a","createdAt":"2020-01-01T23:30:00Z","data":{"title":"zebra 100%"}}`)
		other.Create("posts", `{"slug":"B-side","createdAt":"2020-01-02T00:00:00Z","locale":"fr","data":{"title":"ÉCOLE Straße"}}`)
		edited := admin.Create("posts", `{"slug":"c","createdAt":"2020-01-03T00:00:00Z","data":{"title":"Before"}}`)
		admin.OK("PUT "+edited, `{"data":{"title":"Zulu"}}`)
		admin.OK("POST "+edited+"/schedule", `{"scheduledAt":"2090-01-01T00:00Z"}`)
		for query, want := range map[string]string{
			"status=all": `["c","B-side","a"]`, "status=scheduled": `["c"]`, "status=draft": `["B-side"]`, "locale=FR": `["B-side"]`,
			"authorId=" + other.ID: `["B-side"]`, "q=%C3%A9cole+STRASSE": `["B-side"]`, "q=b-s": `["B-side"]`,
			"q=%25": `["a"]`, "q=_": `[]`, "q=zulu": `["c"]`, "q=before": `[]`,
			"dateTo=2020-01-01": `["a"]`, "dateFrom=2020-01-02&dateTo=2020-01-02T00:00Z": `["B-side"]`,
			"dateField=publishedAt&dateFrom=2021-01-01": `["a"]`,
			"orderBy=title&order=asc":                   `["a","c","B-side"]`, "orderBy=publishedAt&order=asc": `["a","B-side","c"]`,
		} {
			admin.OK("GET /api/content/posts?"+query).Has("items.#.slug", want).Has("total", fmt.Sprint(strings.Count(want, `"`)/2))
		}
		admin.OK("GET /api/content/posts?limit=1&page=2").Has("[items.#.slug,total,nextCursor]", `[["B-side"],3]`)
	})
}

func TestBadListParametersAreNamed(t *testing.T) {
	withPosts(t, []string{`rank integer "indexed":true`, "note string"}, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		const list = "GET /api/content/posts?"
		for _, query := range []string{
			"limit=0", "limit=101", "page=0", "page=1&cursor=x", "status=gone", "order=up", "orderBy=note", "orderBy=id)--",
			"dateField=x", "dateFrom=soon", "locale=x_y", "fieldFilters=[", "fieldFilters=[]",
		} {
			name, _, _ := strings.Cut(query, "=")
			admin.Do(list + query).Invalid(name)
		}
		for filter, path := range map[string]string{
			`{"note":"x"}`: "note", `{"rank":"1"}`: "rank", `{"rank":{}}`: "rank", `{"rank":{"like":1}}`: "rank.like",
			`{"rank":{"in":[]}}`: "rank.in", `{"rank":{"in":[null]}}`: "rank.in", `{"rank":{"gt":null}}`: "rank.gt",
		} {
			admin.Do(list + "fieldFilters=" + url.QueryEscape(filter)).Invalid("fieldFilters." + path)
		}

		id := apitest.ID(admin.Create("posts", `{"data":{}}`))
		admin.Create("posts", `{"data":{}}`)
		good := admin.OK(list + "limit=1").Text("nextCursor")
		forged, err := cursor.Encode(admin.OK("GET /api/schema/collections/posts").Text("item.id")+"title-", cursor.Position{Value: json.RawMessage(`"\u0000"`), ID: id})
		if err != nil {
			t.Fatal(err)
		}
		for _, query := range []string{"cursor=garbage", "cursor=%ff", "cursor=" + good[1:], "order=asc&cursor=" + good, "orderBy=title&cursor=" + forged} {
			admin.Do(list+query).Refused(400, "INVALID_CURSOR", "cursor")
		}
	})
}
