package hearts_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/hearts"
)

type state struct {
	Count   int
	Hearted bool
}

func blog(t *testing.T) *plugintest.Site {
	site := plugintest.New(t, hearts.Plugin())
	for id, status := range map[string]string{"1": "published", "2": "published", "3": "draft"} {
		site.Entries = append(site.Entries, plugin.Entry{ID: id, Type: "posts", Slug: "post-" + id, Status: status, Data: plugin.Data{}.With("title", "Post "+id)})
	}
	return site
}

func expect(t *testing.T, site *plugintest.Site, route string, want state) {
	t.Helper()
	if got, err := plugintest.Call[state](site, route, nil); got != want || err != nil {
		t.Errorf("%s: got %+v, %v; want %+v", route, got, err, want)
	}
}

func TestAVisitorHasOneHeartForAnEntry(t *testing.T) {
	site := blog(t)
	const first = " heart?collection=posts&id=1"
	expect(t, site, "GET"+first, state{})
	expect(t, site, "POST"+first+"&hearted=false", state{})
	expect(t, site, "POST"+first, state{1, true})
	expect(t, site, "POST heart?collection=posts&id=post-1", state{1, true})
	expect(t, site, "GET heart?collection=posts&id=2", state{})
	site.Visitor.Header.Set("User-Agent", "another")
	expect(t, site, "GET"+first, state{1, false})
	expect(t, site, "POST"+first, state{2, true})
	expect(t, site, "POST"+first+"&hearted=false", state{1, false})
	expect(t, site, "POST"+first+"&hearted=false", state{1, false})

	for _, id := range []string{"3", "none"} {
		_, err := site.Serve("POST heart?collection=posts&id="+id, nil)
		if refusal, _ := errors.AsType[*plugin.Error](err); refusal == nil || refusal.Status != 404 {
			t.Errorf("a heart for %s: %v", id, err)
		}
	}
}

func TestConcurrentHeartsAreCountedExactlyAndGoWithTheirEntry(t *testing.T) {
	site := blog(t)
	var all sync.WaitGroup
	for worker := range 8 {
		all.Go(func() {
			for n := range 300 {
				// Two workers send each one.
				visitor := plugin.Visitor{IP: fmt.Sprint(worker/2, n), Header: http.Header{}}
				if _, err := site.ServeAs(visitor, "POST heart?collection=posts&id=1", nil); err != nil {
					t.Error(err)
				}
			}
		})
	}
	all.Wait()
	expect(t, site, "POST heart?collection=posts&id=2", state{1, true})
	for _, permanent := range []bool{false, true} {
		expect(t, site, "GET heart?collection=posts&id=1", state{1200, false})
		if err := errors.Join(plugintest.Send(site, plugin.AfterDelete, plugin.DeleteEvent{ID: "1", Permanent: permanent}), site.Advance(0)); err != nil {
			t.Fatal(err)
		}
	}
	if left, _ := site.Context().Storage("hearts").Count(nil); left != 1 {
		t.Errorf("%d hearts are left", left)
	}
}

func TestTheAdminListsTheMostHeartedFirst(t *testing.T) {
	site := blog(t)
	for n, id := range []string{"1", "2", "2"} {
		site.Visitor.IP = fmt.Sprint(n)
		expect(t, site, "POST heart?collection=posts&id="+id, state{max(n, 1), true})
	}
	for i := range site.Entries {
		if site.Entries[i].ID == "1" {
			site.Entries[i].Status = "draft"
		}
	}
	page, err := site.Serve("POST admin", blocks.Interaction{Type: blocks.PageLoad, Page: "/"})
	_, rest, _ := strings.Cut(string(page.Body), `"title":"Post 2","count":2`)
	if err != nil || !strings.Contains(rest, `"title":"Post 1 (not published)","count":1`) {
		t.Errorf("%s, %v", page.Body, err)
	}
}
