package insights

import (
	"errors"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
)

const firefox = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0"

type blog struct {
	*plugintest.Site
	t *testing.T
}

// newBlog begins at noon, so no test crosses midnight by chance.
func newBlog(t *testing.T, posts int) blog {
	b := blog{plugintest.New(t, Plugin()), t}
	for n := range posts {
		b.Entries = append(b.Entries, plugin.Entry{ID: fmt.Sprint(n), Type: "posts", Status: "published", Data: plugin.Data{}.With("title", fmt.Sprint("Post ", n))})
	}
	b.Visitor.Header.Set("User-Agent", firefox)
	b.wait(b.Now().Truncate(24 * time.Hour).Add(36 * time.Hour).Sub(b.Now()))
	return b
}

func (b blog) wait(by time.Duration) {
	b.t.Helper()
	if err := b.Advance(by); err != nil {
		b.t.Fatal(err)
	}
}

func (b blog) try(id any, events string) (receipt, error) {
	return plugintest.Call[receipt](b.Site, "POST track", fmt.Appendf(nil, `{"collection":"posts","id":"%v","events":[%s]}`, id, events))
}

func (b blog) send(visitor, id int, events string) {
	b.t.Helper()
	b.Visitor.IP = fmt.Sprintf("198.51.%d.%d", visitor/256, visitor%256)
	if got, err := b.try(id, events); !got.Counted {
		b.t.Fatalf("%s was not counted: %v", events, err)
	}
}

func ask[T any](b blog, route string) T {
	b.t.Helper()
	b.wait(lag)
	answer, err := plugintest.Call[T](b.Site, "GET "+route, nil)
	if err != nil {
		b.t.Fatal(err)
	}
	return answer
}

func (b blog) stored(collection string) string {
	found, _ := b.Context().Storage(collection).Query(plugin.Query{Limit: 1000})
	return fmt.Sprintf("%s", found.Items)
}

const view = `{"type":"view"}`

func TestEveryKindOfEventIsSummedByDayAndByEntry(t *testing.T) {
	b := newBlog(t, 2)
	b.send(1, 0, view)
	b.wait(24 * time.Hour)
	b.send(1, 0, `{"type":"view","referrer":"https://WWW.News.example/story?user=7"},{"type":"scroll","depth":25},{"type":"scroll","depth":50},{"type":"engaged"}`)
	b.send(1, 0, `{"type":"read"},{"type":"attention","seconds":40},{"type":"click","target":"/next?token=7#top"}`)
	b.wait(time.Minute)
	b.send(1, 1, `{"type":"view","referrer":"https://site.example/"}`)
	b.send(2, 1, view)

	today := ask[figures](b, "stats?days=1")
	if want := (tally{3, 2, 1, 1, 40, 1, [4]int{1, 1}}); today.Totals != want || today.Previous != (tally{Views: 1, Visitors: 1}) || today.Series[0] != (dated{dayOf(b.Now()), want}) {
		t.Errorf("today: %+v", today)
	}
	if !slices.Equal(today.Referrers, []named{{"news.example", 1}}) || !slices.Equal(today.Targets, []named{{"/next", 1}}) {
		t.Errorf("from %v to %v", today.Referrers, today.Targets)
	}
	if one := ask[figures](b, "stats?id=0"); one.Totals.Views != 2 || one.Totals.Visitors != 2 || len(one.Series) != 30 {
		t.Errorf("one entry: %+v", one.Totals)
	}
	if top := ask[plugin.List[post]](b, "top-posts?days=1&limit=1").Items; len(top) != 1 || top[0].Title != "Post 1" || top[0].Views != 2 {
		t.Errorf("top: %+v", top)
	}
	file, err := b.Serve("GET events", nil)
	if text := string(file.Body); err != nil || strings.Count(text, "\n") != 10 || !strings.Contains(text, ",click,/next\n") {
		t.Errorf("the export is %s, %v", text, err)
	}
}

func TestBotsAndThoseWhoAskAreNotCounted(t *testing.T) {
	b := newBlog(t, 1)
	for _, header := range []http.Header{
		{"User-Agent": {firefox}, "Dnt": {"1"}}, {"User-Agent": {firefox}, "Sec-Gpc": {"1"}}, {"User-Agent": {firefox}, "Sec-Purpose": {"prefetch;prerender"}},
		{}, {"User-Agent": {"curl/8.5.0"}}, {"User-Agent": {"Mozilla/5.0 (compatible; Googlebot/2.1)"}}, {"User-Agent": {"Mozilla/5.0 HeadlessChrome/140.0"}},
	} {
		b.Visitor.Header = header
		if got, err := b.try(0, view); got.Counted || err != nil {
			t.Errorf("%v: %v, %v", header, got, err)
		}
	}
	b.Visitor.Header = http.Header{"User-Agent": {"Mozilla/5.0 (Linux; Android 10; CUBOT X30) Chrome/140.0 Mobile"}}
	b.send(1, 0, view)
	if got := ask[figures](b, "stats").Totals.Views; got != 1 {
		t.Errorf("%d views", got)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	b := newBlog(t, 2)
	b.Entries[1].Status = "draft"
	for events, cause := range map[string]string{
		``: "1 to 20", strings.Repeat(view+",", 20) + view: "1 to 20", `{"type":"hover"}`: "type must", view + `,{"type":"scroll","depth":30}`: "events.1: depth",
		`{"type":"attention","seconds":-1}`: "seconds must", `{"type":"click","target":"javascript:1"}`: "target must",
	} {
		if _, err := b.try(0, events); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", events, err)
		}
	}
	_, err := b.try(1, view)
	if refusal, _ := errors.AsType[*plugin.Error](err); refusal == nil || refusal.Status != 404 {
		t.Errorf("a draft: %v", err)
	}
	for _, route := range []string{"stats?days=367", "stats?days=-1", "top-posts?limit=101", "events?day=today", "events?hour=24"} {
		if _, err := b.Serve("GET "+route, nil); err == nil {
			t.Errorf("%s was taken", route)
		}
	}
}

func TestNothingFollowsAVisitorPastADay(t *testing.T) {
	b := newBlog(t, 1)
	if err := b.Context().Settings.Set("retentionDays", 2); err != nil {
		t.Fatal(err)
	}
	seen, first := map[string]bool{}, dayOf(b.Now())
	for range 3 {
		b.send(1, 0, view)
		b.wait(lag)
		today, _ := plugin.Find[lot](b.Context().Storage(raw), plugin.Query{Where: plugin.Where{"day": dayOf(b.Now())}})
		seen[today.Items[0].Reports[0].Visitor] = true
		if kept := b.stored(raw) + b.stored(daily); strings.Contains(kept, "198.51") || strings.Contains(kept, "Firefox") || !strings.Contains(kept, first) {
			t.Errorf("it keeps %s", kept)
		}
		if b.wait(24 * time.Hour); b.stored(daily) != "[]" {
			t.Errorf("a day later there is still %s", b.stored(daily))
		}
	}
	if len(seen) != 3 || strings.Contains(b.stored(raw), first) || ask[figures](b, "stats").Totals.Views != 3 {
		t.Errorf("%d names for one visitor in 3 days, and the raw events %s", len(seen), b.stored(raw))
	}
}

func TestMuchTrafficIsCountedOnceInRecordsThatStopGrowing(t *testing.T) {
	const visitors, posts = 3000, 400
	b := newBlog(t, posts)
	for n := range visitors {
		b.send(n, n%posts, fmt.Sprintf(`{"type":"view","referrer":"//%d.example"}`, n))
		if n%1000 == 999 {
			b.wait(lag)
		}
	}
	// It has not been among the leaders, and must come back with all its views.
	b.send(0, posts-1, view+","+view)
	got, top := ask[figures](b, "stats"), ask[plugin.List[post]](b, "top-posts").Items
	if got.Totals.Views != visitors+2 || math.Abs(float64(got.Totals.Visitors)/visitors-1) > 0.1 || got.Referrers[0] != (named{otherNames, visitors - maxNames}) {
		t.Errorf("%+v from %v", got.Totals, got.Referrers)
	}
	ranked, _ := rankingOf(b.Context(), 1)
	if top[0].ID != "399" || top[0].Views != 9 || len(ranked.Posts) != maxLeaders || b.stored(pending) != "[]" {
		t.Errorf("%+v leads %d", top[0], len(ranked.Posts))
	}
}

func TestTheBeaconIsSmall(t *testing.T) {
	script, err := newBlog(t, 0).Serve("GET beacon.js", nil)
	if size := len(script.Body); err != nil || size >= 2000 || !strings.Contains(string(script.Body), "sendBeacon") {
		t.Errorf("it has %d bytes: %v", size, err)
	}
}

func TestInputOfTheWrongTypeIsNamed(t *testing.T) {
	_, err := plugintest.New(t, Plugin()).Serve("POST track", []byte(`{"collection":"posts","id":"a","events":[{"type":"attention","seconds":12.5}]}`))
	if err == nil || !strings.Contains(err.Error(), "not valid: events.seconds: type") {
		t.Errorf("got %v", err)
	}
}
