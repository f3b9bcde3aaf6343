package delivery_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestReadersFilterAndChooseFieldsButNotPrivateOnes(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		const list = "GET /api/public/content/posts?"
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts", "title string", "rank number", "done boolean", "day date", "extra json", `cost integer "private":true,"indexed":true`)
		admin.Publish("posts", `{"slug":"a","data":{"title":"100% Été","rank":5,"done":true,"day":"2030-01-01"}}`)
		admin.Publish("posts", `{"slug":"b","data":{"title":"7","rank":300}}`)
		admin.Collection("tags", "title string")
		admin.Publish("tags", `{"data":{"title":"a,b\\"}}`)
		reader.OK("GET /api/public/content/tags?filter[title][in]=a%5C,b%5C%5C,c").Has("items.#", "1")
		admin.OK("PUT "+admin.Publish("posts", `{"slug":"c","data":{"rank":20,"done":false}}`), `{"data":{"rank":1}}`)
		for query, want := range map[string]string{
			"filter[rank][gte]=20&sort=rank": "c b", "filter[rank][gt]=5&filter[rank][lt]=300": "c", "filter[rank][in]=5,300&sort=-slug": "b a",
			"filter[title]=7": "b", "filter[done][ne]=true&sort=slug": "b c", "filter[title][null]=true": "c", "filter[day][null]=false": "a",
			"filter[title][contains]=0%25+%C3%89": "a", "filter[title][contains]=_": "", "filter[day][lte]=2030-01-01": "a", "filter[slug]=b": "b",
			"filter[day]=2030-01-01T23:00:00Z": "a",
		} {
			if got := strings.Join(reader.OK(list+query).Texts("items.#.slug"), " "); got != want {
				t.Errorf("%s gave %q, want %q", query, got, want)
			}
		}
		reader.OK(list+"fields=done&sort=rank&limit=1").Has("items.0.data", `{"done":true}`)
		reader.OK("GET /api/public/content/posts/b?fields=rank").Has("item.data", `{"rank":300}`)
		for query, path := range map[string]string{
			"filter[cost]=1": "filter[cost]", "sort=cost": "sort", "fields=cost": "fields", "filter[extra]=1": "filter[extra]", "filter[rank]=x": "filter[rank]",
			"filter[rank][like]=1": "filter[rank][like]", "filter[rank][contains]=1": "filter[rank][contains]", "filter[rank]=null": "filter[rank]", "format=pdf": "format",
		} {
			reader.Do(list + query).Invalid(path)
		}
	})
}

func TestPagesOfAnyOrderHaveEachEntryOnceWithNullsLast(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, random := s.Admin(), rand.New(rand.NewPCG(3, 3))
		admin.Collection("posts", "a integer", "b integer")
		type row struct {
			id   string
			a, b int
		}
		var rows []row
		for range 30 {
			r := row{a: random.IntN(3), b: random.IntN(3)}
			r.id = apitest.ID(admin.Publish("posts", strings.ReplaceAll(fmt.Sprintf(`{"slug":"p%d","data":{"a":%d,"b":%d}}`, len(rows), r.a, r.b), ":0", ":null")))
			rows = append(rows, r)
		}
		for sort, sign := range map[string][2]int{"a,b": {1, 1}, "-a,b": {-1, 1}, "a,-b": {1, -1}, "-a,-b": {-1, -1}} {
			place := func(value, sign int) int { return cmp.Or(value*sign, 9) }
			slices.SortFunc(rows, func(x, y row) int {
				return cmp.Or(place(x.a, sign[0])-place(y.a, sign[0]), place(x.b, sign[1])-place(y.b, sign[1]), strings.Compare(x.id, y.id)*sign[1])
			})
			got := s.Anybody().Walk("/api/public/content/posts?limit=4&sort="+sort, "id")
			if !slices.EqualFunc(got, rows, func(id string, r row) bool { return id == r.id }) {
				t.Errorf("%s gave %v, want %v", sort, got, rows)
			}
		}
	})
}
