package content_test

import (
	"fmt"
	"maps"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

// race sends twelve requests at once through two processes, and counts the statuses.
func race(t *testing.T, nodes [2]apitest.Client, want map[int]int, send func(client apitest.Client, n int) apitest.Reply) {
	t.Helper()
	statuses := make([]int, 12)
	var running sync.WaitGroup
	for n := range statuses {
		running.Go(func() { statuses[n] = send(nodes[n%2], n).Status })
	}
	running.Wait()
	got := map[int]int{}
	for _, status := range statuses {
		got[status]++
	}
	if !maps.Equal(got, want) {
		t.Errorf("got the statuses %v, want %v", got, want)
	}
}

func TestConcurrentWritersLoseNothingAndBreakNoRule(t *testing.T) {
	withPosts(t, []string{`code string "unique":true`}, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		nodes := [2]apitest.Client{admin, admin.At(s.Node())}
		entry := admin.Create("posts", `{"data":{"title":"Start"}}`)
		rev := admin.OK("GET " + entry).Text("_rev")
		race(t, nodes, map[int]int{200: 1, 409: 11}, func(c apitest.Client, n int) apitest.Reply {
			return c.Do("PUT "+entry, `{"_rev":%q,"data":{"title":"%d"}}`, rev, n)
		})

		for body, want := range map[string]map[int]int{
			`{"slug":"one","data":{}}`:  {201: 1, 409: 11},
			`{"data":{"code":"one"}}`:   {201: 1, 409: 11},
			`{"data":{"title":"Same"}}`: {201: 12},
		} {
			race(t, nodes, want, func(c apitest.Client, _ int) apitest.Reply { return c.Do("POST /api/content/posts", body) })
		}

		race(t, nodes, map[int]int{200: 12}, func(c apitest.Client, n int) apitest.Reply {
			c.Field("posts", fmt.Sprintf("f%d integer", n))
			return c.Do("PUT "+entry, `{"data":{"f%d":%[1]d}}`, n)
		})
		admin.OK("GET "+entry).Has("item.data.@keys.#", "13")
	})
}

func TestConcurrentSchemaChangesNeverFailAReadOrAWrite(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		entry, other := admin.Publish("posts", `{"data":{"title":"Steady"}}`), admin.At(s.Node())
		var running sync.WaitGroup
		done := make(chan struct{})
		for _, request := range []string{"GET " + apitest.Public(entry), "GET /api/content/posts", "PUT " + entry} {
			running.Go(func() {
				for {
					select {
					case <-done:
						return
					default:
						if reply := other.Do(request, edit); reply.Status != 200 {
							t.Errorf("%s: got %d %s", request, reply.Status, reply.Body)
							return
						}
					}
				}
			})
		}
		defer running.Wait()
		defer close(done)
		for n := range 10 {
			admin.Field("posts", "passing "+[]string{`integer "defaultValue":1`, `json "defaultValue":{}`}[n%2]).OK()
			admin.OK("DELETE /api/schema/collections/posts/fields/passing")
		}
	})
}
