package redirects_test

import (
	"fmt"
	"net/url"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func add(admin apitest.Client, source, destination string) apitest.Reply {
	return admin.Do("POST /api/redirects", `{"source":%q,"destination":%q}`, source, destination)
}

func resolve(s *apitest.Server, path string) apitest.Reply {
	return s.Anybody().Do("GET /api/public/resolve?path=" + url.QueryEscape(path))
}

func TestAPathLeadsByAnExactSourceOrAPatternAndKeepsItsQuery(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		add(admin, "/blog/[year]/[slug]", "/posts/[slug]?y=[year]#top").OK().Has("isPattern", "true")
		add(admin, "/old/[...rest]", "/[...rest]").OK()
		add(admin, "/blog/2020/special", "/special").OK()
		add(admin, "/%e6%9d%b1%e4%ba%ac/", "/tokyo").OK()
		add(admin, "/?p=12", "/twelve").OK()
		for path, want := range map[string]string{
			"/blog/2021/hello?utm=a": "/posts/hello?y=2021&utm=a#top", "/blog/2020/special/": "/special", "/東京": "/tokyo", "/%E6%9D%B1%E4%BA%AC?a=1": "/tokyo?a=1",
			"/?p=12": "/twelve", "/?utm=a&p=12": "/twelve?utm=a", "/blog/a&b/c": "/posts/c?y=a%26b#top",
			"/old/a/b c": "/a/b%20c", "/old//evil.example": "/evil.example", `/old/%5Cevil.example`: "/%5Cevil.example", "/old/%2Fevil.example": "/%2Fevil.example",
		} {
			if got := resolve(s, path).OK().Has("item.[kind,status]", `["redirect",301]`).Text("item.destination"); got != want {
				t.Errorf("%s leads to %s, want %s", path, got, want)
			}
		}
		admin.OK("POST /api/redirects", `{"source":"/gone","type":410}`)
		resolve(s, "/gone").Has("item", `{"kind":"gone","status":410}`)
		resolve(s, "/blog/2021").Missing()
		resolve(s, "https://evil.example").Invalid("path")
	})
}

func TestLoopsAndAddressesOfOtherSitesAreRefused(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		add(admin, "/a", "/b").OK()
		add(admin, "/b", "/c?x=1").OK()
		add(admin, "/y/one", "/x/one").OK()
		for _, loop := range [][2]string{{"/c", "/a/"}, {"/d", "/d#x"}, {"/x/[s]", "/y/[s]"}, {"/g/[...r]", "/g/more/[r]"}, {"/[s]", "/a"}} {
			add(admin, loop[0], loop[1]).Invalid("destination")
		}
		off := admin.OK("POST /api/redirects", `{"source":"/c","destination":"/a","enabled":false}`).Text("id")
		admin.Do("PUT /api/redirects/"+off, `{"enabled":true}`).Invalid("destination")
		for _, destination := range []string{"//evil.example", `/\evil.example`, "https://evil.example", "/a\r\nSet-Cookie: x", "/a/%2e%2e/b", "/[none]", ""} {
			add(admin, "/new", destination).Invalid("destination")
		}
		add(admin, "/[...all]/x", "/").Invalid("source")
		add(admin, "/a/", "/z").Refused(409, "CONFLICT")
	})
}

func TestARenamedEntryIsRedirectedOnceTheRenameIsLive(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string")
		admin.OK("PUT /api/schema/collections/posts", `{"urlPattern":"/{year}/{slug}.html"}`)
		admin.OK("PUT "+admin.Create("posts", `{"slug":"never-seen","data":{}}`), `{"slug":"still-unseen"}`)
		post := admin.Publish("posts", `{"slug":"one","publishedAt":"2020-05-01T00:00:00Z","data":{}}`)
		rename := func(slug, want string) {
			t.Helper()
			admin.OK("PUT "+post, `{"slug":%q}`, slug)
			admin.OK("POST " + post + "/publish")
			admin.OK("GET /api/redirects?auto=true").Has("items.#.[source,destination]", want)
		}
		resolve(s, "/2020/one.html").OK().Has("item.[kind,entry.slug]", `["entry","one"]`)
		resolve(s, "/2021/one.html").Missing()
		rename("二", `[["/2020/one.html","/2020/%E4%BA%8C.html"]]`)
		rename("three", `[["/2020/one.html","/2020/three.html"],["/2020/二.html","/2020/three.html"]]`)
		rename("one", `[["/2020/二.html","/2020/one.html"],["/2020/three.html","/2020/one.html"]]`)

		admin.OK("PUT "+post, `{"publishedAt":"2019-05-01T00:00:00Z"}`)
		resolve(s, "/2020/one.html").Has("item.destination", `"/2019/one.html"`)
		admin.OK("PUT "+post, `{"slug":"uno"}`)
		admin.OK("POST "+post+"/publish", `{"publishedAt":"2018-05-01T00:00:00Z"}`)
		resolve(s, "/2019/one.html").Has("item.destination", `"/2018/uno.html"`)
		resolve(s, "/2018/one.html").Missing()

		admin.Publish("posts", `{"slug":"three","publishedAt":"2020-06-01T00:00:00Z","data":{}}`)
		resolve(s, "/2020/three.html").Has("item.kind", `"entry"`)
		admin.OK("PUT /api/schema/collections/posts", `{"delivery":"token"}`)
		resolve(s, "/2018/uno.html").Missing()
	})
}

func TestConcurrentHitsAndMissesAreCountedAndBounded(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		redirect := "GET /api/redirects/" + add(admin, "/a", "/b").Text("id")
		for round := 1; round <= 2; round++ {
			var running sync.WaitGroup
			for range 5 {
				running.Go(func() { resolve(s, "/a") })
				running.Go(func() { resolve(s, "/nope?x=1") })
			}
			running.Wait()
			for range 2 {
				admin.OK(redirect).Has("hits", fmt.Sprint(5*round))
				admin.OK("GET /api/redirects/404s").Has("items.#.[path,count,ip]", fmt.Sprintf(`[["/nope",%d,null]]`, 5*round))
				if err := s.Redirects.SaveVisits(t.Context()); err != nil {
					t.Fatal(err)
				}
			}
		}
		for n := range 250 {
			resolve(s, fmt.Sprint("/scan", n))
		}
		if paths := admin.Walk("/api/redirects/404s/summary?limit=100", "path"); len(paths) != 201 || paths[0] != "/nope" {
			t.Errorf("the log has %d paths, from %s", len(paths), paths[0])
		}
		admin.OK("DELETE /api/redirects/404s")
		admin.OK("GET /api/redirects/404s").Has("items", "[]")
	})
}

func TestStraySpacesAroundAPathAreDropped(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.Admin().OK("POST /api/redirects", `{"source":" /old ","destination":"/new\n"}`)
		s.Anybody().OK("GET /api/public/resolve?path=/old").Has("item.destination", `"/new"`)
	})
}
