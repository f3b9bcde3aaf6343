package seeds_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
)

func TestFilesComeInThroughTheGuardedClientAndWhatCannotIsReported(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var allowedHits, refusedHits atomic.Int32
		refused := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { refusedHits.Add(1) }))
		defer refused.Close()
		picture := apitest.PNG(5, 4)
		allowed := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			switch allowedHits.Add(1); r.URL.Path {
			case "/photo":
				fmt.Fprint(w, picture)
			case "/away":
				http.Redirect(w, r, refused.URL, http.StatusFound)
			default:
				http.NotFound(w, r)
			}
		}))
		defer allowed.Close()
		s = s.With(apitest.Settings{"outbound-allow": strings.TrimPrefix(allowed.URL, "http://")})

		var entries []string
		for n, source := range []string{
			`"url":"` + allowed.URL + `/photo","alt":"A","filename":"a.jpg"`, `"file":"local.png"`,
			`"url":"` + allowed.URL + `/gone"`, `"url":"` + allowed.URL + `/away"`, `"url":"` + refused.URL + `/a.png"`, `"file":"../outside.png"`,
		} {
			entries = append(entries, fmt.Sprintf(`{"slug":"p%d","data":{"cover":{"$media":{%s}}}}`, n, source))
		}
		seed := `{"version":"1","collections":[{"slug":"posts","label":"P","fields":[{"slug":"cover","label":"C","type":"image"}]}],
			"content":{"posts":[` + strings.Join(entries, ",") + `]}}`
		options := seeds.Options{Folder: fstest.MapFS{"uploads/local.png": {Data: []byte(apitest.PNG(2, 2))}}}

		if _, err := importText(t, s, strings.Replace(seed, `"p5"`, `"p 5"`, 1), options); err == nil || allowedHits.Load() > 0 {
			t.Errorf("a bad seed gave %v after %d fetches", err, allowedHits.Load())
		}
		report := mustImport(t, s, seed, options)
		if report.Media.Created != 2 || len(report.NotImported) != 4 || refusedHits.Load() > 0 {
			t.Errorf("got %+v, after %d requests that the guard should have stopped", report, refusedHits.Load())
		}
		s.Anybody().OK("GET /api/public/content/posts/p0").Has("item.data.cover.[provider,filename,alt,width]", `["local","a.jpg","A",5]`)
		s.Anybody().OK("GET /api/public/content/posts/p2").Has("item.data.cover", `{"provider":"external","src":"`+allowed.URL+`/gone"}`)

		if mustImport(t, s, seed, options); allowedHits.Load() != 3 {
			t.Errorf("%d fetches were made in all, want 3", allowedHits.Load())
		}
	})
}
