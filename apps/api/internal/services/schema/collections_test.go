package schema_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const collections = "/api/schema/collections"

func TestACollectionIsATableWithATypedColumnPerField(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("second")
		admin := s.Member("second", contracts.Admin)
		admin.Collection("posts", "title string", "rank integer")
		admin.Create("posts", `{"data":{"title":"Real","rank":41}}`)

		var title string
		var rank int
		row := s.Database().Conn(t.Context()).QueryRowContext(t.Context(), "SELECT f_title, f_rank + 1 FROM ec_posts_2")
		if err := row.Scan(&title, &rank); err != nil || title != "Real" || rank != 42 {
			t.Errorf("got %q, %d, %v", title, rank, err)
		}
	})
}

func TestTheLongestNamesStayDistinct(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, stem := s.Admin(), strings.Repeat("x", 62)
		for _, collection := range []string{stem + "a", stem + "b"} {
			admin.Collection(collection, stem+`a integer "indexed":true`, stem+`b integer "indexed":true`)
			data := `{"` + stem + `a":1,"` + stem + `b":2}`
			admin.Create(collection, `{"data":`+data+`}`)
			admin.OK("GET /api/content/"+collection+"?orderBy="+stem+"b").Has("items.#.data", "["+data+"]")
		}
		admin.Do("POST "+collections, `{"slug":"%sab","label":"Long"}`, stem).Invalid("slug")
	})
}

func TestCollectionOptions(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Do("POST "+collections, `{"slug":"a","label":" ","supports":["magic"],"urlPattern":"/{slug"}`).Invalid("label", "urlPattern", "supports.0")
		admin.OK("POST "+collections, `{"slug":"a","label":"A","supports":["seo"],"group":"G","sortOrder":0,"editLocking":false}`).
			Has("item.[hasSeo,group,sortOrder,editLocking,routable,fields]", `[true,"G",0,false,true]`)
		admin.OK("PUT "+collections+"/a", `{"group":null,"sortOrder":null,"admin":{"listColumns":["x"]}}`)
		admin.OK("GET "+collections+"/a?includeFields=true").Has("item.[label,group,sortOrder,admin,fields]", `["A",{"listColumns":["x"]},[]]`)
		admin.Do("PUT "+collections+"/a", `{"slug":"B"}`).Invalid("slug")
	})
}

func TestReordering(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "a string", "b string", "c string")
		admin.Collection("pages")
		admin.Collection("zines")
		for _, c := range [][2]string{{`["zines","posts"]`, `["zines","posts","pages"]`}, {`["posts"]`, `["posts","pages","zines"]`}} {
			admin.OK("POST "+collections+"/reorder", `{"slugs":%s}`, c[0])
			admin.OK("GET "+collections).Has("items.#.slug", c[1])
		}
		admin.Do("POST "+collections+"/reorder", `{"slugs":["pages","pages"]}`).Invalid("slugs.1")

		admin.OK("POST "+fields+"/reorder", `{"fieldSlugs":["c"]}`)
		admin.Do("POST "+fields+"/reorder", `{"fieldSlugs":["b","nope"]}`).Invalid("fieldSlugs.1")
		admin.Field("posts", "d string").OK()
		admin.OK("GET "+fields).Has("items.#.slug", `["c","a","b","d"]`)
	})
}

func TestOrphanedTablesAreShownAndNeverTakenOver(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		owner := s.Owner()
		owner.Collection("posts")
		owner.Collection("gone")
		owner.OK("DELETE " + collections + "/gone")
		s.Exec(`CREATE TABLE ec_lost_1 (id TEXT); INSERT INTO ec_lost_1 VALUES ('a'), ('b'); CREATE TABLE "ec_odd ""?" (id TEXT); CREATE TABLE echo (id TEXT)`)

		owner.OK("GET /api/schema/orphans").Has("items", `[{"name":"ec_lost_1","rowCount":2},{"name":"ec_odd \"?","rowCount":0}]`)
		owner.Do("POST "+collections, `{"slug":"lost","label":"Lost"}`).Refused(409, "COLLECTION_EXISTS")
		owner.OK("GET "+collections).Has("items.#.slug", `["posts"]`)
	})
}

func TestTypeScriptKeepsUsersTextOutOfCode(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("array")
		admin.Collection("blog_posts", `title string "required":true`, `kind select "validation":{"options":["a\"b","c"]}`,
			`rows repeater "validation":{"subFields":[{"slug":"n","label":"N","type":"integer","required":true}]}`)
		admin.OK("PUT "+collections+"/blog_posts", `{"label":"Posts */ alert(1)\n/*"}`)

		_, got, _ := strings.Cut(admin.Do("GET /api/schema?format=typescript").Body, "\n\n")
		const want = `/** array */
export interface Array_ {
}

/** Posts *\/ alert(1) /* */
export interface BlogPosts {
  /** title */
  title: string;
  /** kind */
  kind?: "a\"b" | "c";
  /** rows */
  rows?: Array<{ n: number }>;
}

/** The data of each collection, by slug. */
export interface Collections {
  array: Array_;
  blog_posts: BlogPosts;
}
`
		if got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	})
}
