package replies_test

import (
	"runtime"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestConcurrentReadersNeverGetWhatAPublishReplaced(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "n integer")
		post := admin.Publish("posts", `{"slug":"a","data":{"n":0}}`)
		var published, hits atomic.Int64
		var readers sync.WaitGroup
		done := make(chan struct{})
		for i := range 4 {
			request, path := "GET /api/public/content/posts/a", "item.data.n"
			if i%2 == 0 {
				request, path = "GET /api/public/content/posts", "items.0.data.n"
			}
			readers.Go(func() {
				for {
					least := published.Load()
					reply := s.Anybody().Do(request)
					if got, err := strconv.ParseInt(reply.Text(path), 10, 64); err != nil || got < least {
						t.Errorf("after %d was published, %s gave %s", least, request, reply.Body)
						return
					}
					if wasHit(reply) {
						hits.Add(1)
					}
					select {
					case <-done:
						return
					default:
						runtime.Gosched()
					}
				}
			})
		}
		defer readers.Wait()
		defer close(done)
		for n := range int64(40) {
			admin.OK("PUT "+post, `{"data":{"n":%d}}`, n+1)
			admin.OK("POST " + post + "/publish")
			published.Store(n + 1)
		}
		if hits.Load() == 0 {
			t.Error("no read came from the cache")
		}
	})
}

func TestConcurrentPublishBetweenAFillsQueryAndItsEnd(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var during atomic.Pointer[func()]
		// The fill has its entry by the time that it asks for the entry's byline.
		s.OnQuery(func(statement string) {
			if strings.Contains(statement, `"_pilcrow_bylines"`) {
				if interrupt := during.Swap(nil); interrupt != nil {
					(*interrupt)()
				}
			}
		})
		admin, reader := s.Admin(), s.Anybody()
		admin.Collection("posts", "title string")
		post := admin.Publish("posts", `{"data":{"title":"Old"}}`)
		admin.OK("PUT "+post, `{"data":{"title":"New"}}`)
		get := "GET " + apitest.Public(post)
		during.Store(new(func() {
			admin.OK("POST " + post + "/publish")
			reader.OK(get).Has("item.data.title", `"New"`)
		}))
		reader.OK(get).Has("item.data.title", `"Old"`)
		reader.OK(get).Has("item.data.title", `"New"`)
	})
}

func TestConcurrentMissesShareOneQuery(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var queries atomic.Int64
		s.OnQuery(func(statement string) {
			if strings.Contains(statement, `e.slug = 'wanted'`) {
				queries.Add(1)
			}
		})
		admin := s.Admin()
		admin.Collection("posts")
		admin.Publish("posts", `{"slug":"wanted","data":{}}`)
		queries.Store(0)
		var readers sync.WaitGroup
		for range 30 {
			readers.Go(func() { s.Anybody().Do("GET /api/public/content/posts/wanted").Has("item.slug", `"wanted"`) })
		}
		if readers.Wait(); queries.Load() != 1 {
			t.Errorf("30 readers made %d queries", queries.Load())
		}
	})
}
