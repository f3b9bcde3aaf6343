package monitor

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
)

type watched struct {
	*plugintest.Site
	t      *testing.T
	status int
}

func watch(t *testing.T) *watched {
	w := &watched{plugintest.New(t, Plugin()), t, http.StatusOK}
	w.Internet = http.HandlerFunc(func(reply http.ResponseWriter, _ *http.Request) { reply.WriteHeader(w.status) })
	w.must(w.Context().Settings.Set("pages", "/\r\n/about?a=1 \n/"))
	w.Visitor.Header.Set(tokenHeader, call[issued](w, "POST token", struct{}{}).Token)
	return w
}

func (w *watched) must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

func call[T any](w *watched, route string, body any) T {
	w.t.Helper()
	answer, err := plugintest.Call[T](w.Site, route, body)
	w.must(err)
	return answer
}

func (w *watched) weeks() []week { return call[plugin.List[week]](w, "GET summary", nil).Items }

func TestAColdRequestPassesCachesOnANewConnection(t *testing.T) {
	var connections, cold, all atomic.Int32
	site := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if all.Add(1); r.URL.Query().Has("_cold") && r.URL.Query().Has("a") && r.Header.Get("Cache-Control") == "no-cache" {
			cold.Add(1)
			time.Sleep(20 * time.Millisecond)
			w.Header().Add("Server-Timing", "db;dur=20")
		}
		w.Header().Add("Server-Timing", "app")
	}))
	site.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	site.Start()
	defer site.Close()
	for range 2 {
		m := measure(t.Context(), site.Client(), plan{Origin: site.URL, Samples: 5}, "/?a=1")
		if m.ColdMS < 20 || len(m.WarmMS) != 5 || !slices.Equal(m.ColdTimings, []timing{{"db", 20, ""}, {Name: "app"}}) || len(m.WarmTimings) != 1 {
			t.Errorf("%+v", m)
		}
	}
	if connections.Load() != 2 || cold.Load() != 2 || all.Load() != 14 {
		t.Errorf("%d requests, %d of them cold, on %d connections", all.Load(), cold.Load(), connections.Load())
	}
}

func TestServerTimingIsReadAsItsStandardSays(t *testing.T) {
	got := parseTimings([]string{`cache;desc="Read, \"hot\"; too";dur=23.2, , miss`, `db ; DUR = "5" ; dur=6;other=1`, "odd;dur=NaN;desc"})
	if want := []timing{{"cache", 23.2, `Read, "hot"; too`}, {Name: "miss"}, {"db", 5, ""}, {Name: "odd"}}; !slices.Equal(got, want) {
		t.Errorf("%+v", got)
	}
}

func FuzzWhatIsReadCanBeReported(f *testing.F) {
	f.Add(`a;desc="\`)
	f.Add(strings.Repeat("\xff;dur=1e999,", 30))
	f.Fuzz(func(t *testing.T, header string) {
		made := report{occasion{Region: "eu"}, []measurement{{WarmMS: []float64{1}, ColdTimings: parseTimings([]string{header})}}}
		if _, err := json.Marshal(made); err != nil || made.Validate() != nil {
			t.Errorf("%+v: %v, %v", made, err, made.Validate())
		}
	})
}

func TestPagesAreMeasuredEveryHalfHourAndAfterADeploy(t *testing.T) {
	w := watch(t)
	w.must(w.Advance(time.Hour + time.Minute))
	for range 2 {
		call[deploy](w, "POST deploy", notice{"ABCDEF1234", "Mend it\n\nAt length."})
		w.must(w.Advance(2 * time.Minute))
	}
	call[result](w, "POST measure", order{Path: "/"})
	if stored, _ := w.Context().Storage(results).Count(nil); stored != 6 {
		t.Errorf("%d results are stored", stored)
	}
	w.status = http.StatusMovedPermanently
	if made := call[result](w, "POST measure", order{"/", true}); !strings.Contains(made.Error, "301") || w.weeks()[0].Status != "ok" {
		t.Errorf("by hand: %+v, and then %+v", made, w.weeks())
	}
	w.must(w.Advance(30 * time.Minute))
	if got := w.weeks(); len(got) != 2 || got[0].Measurements != 4 || got[0].Failures != 1 || got[1].Status != "failing" {
		t.Errorf("%+v", got)
	}
	page, err := w.Serve("POST admin", blocks.Interaction{Type: blocks.PageLoad})
	if text := string(page.Body); err != nil || strings.Count(text, `"label":"abcdef1"`) != 2 || !strings.Contains(text, `"source":"manual"`) {
		t.Errorf("%s, %v", text, err)
	}
}

func TestAWeeksMediansAreOfEveryRequest(t *testing.T) {
	w := watch(t)
	w.must(w.Context().Jobs.Cancel("measure"))
	send := func(wait time.Duration, source string, cold float64, warm ...float64) {
		call[receipt](w, "POST results", report{occasion{Source: source, Region: "eu"}, []measurement{{Path: "/", ColdMS: cold, WarmMS: warm}, {Path: "/gone", Error: "no"}}})
		w.must(w.Advance(wait))
	}
	send(2*24*time.Hour, scheduled, 9000, 9000)
	send(5*24*time.Hour, scheduled, 100, 1, 2, 3, 4, 5, 6, 7)
	send(0, scheduled, 300, 800)
	send(time.Hour, scheduled, 300, 800)
	send(time.Hour, scheduled, 8000, 900)
	send(time.Hour, byHand, 9000, 9000)
	if got := w.weeks()[1]; got != (week{"/", "eu", 3, 0, 300, 5, 900, "ok"}) {
		t.Errorf("%+v", got)
	}
	w.must(w.Context().Settings.Set("coldMs", 299))
	if got := w.weeks(); got[1].Status != "slow" || got[0].Status != "waiting" {
		t.Errorf("%+v", got)
	}
	all, _ := resultsOf(w.Context(), "/", "eu", 7)
	if chart, _ := json.Marshal(settings{}.charts(all, nil)); len(all) != 4 || strings.Contains(string(chart), ",9000]") {
		t.Errorf("of %d results it charts %s", len(all), chart)
	}

	w.must(w.Context().Settings.Set("pages", nil))
	w.must(w.Advance((daysKept + 1) * 24 * time.Hour))
	w.must(plugintest.Send(w.Site, plugin.Cron, plugin.TaskEvent{}))
	if left, _ := w.Context().Storage(results).Count(nil); left != 0 {
		t.Errorf("%d results outlive their time", left)
	}
}

func TestReportsNeedTheTokenAndMustMakeSense(t *testing.T) {
	w := watch(t)
	const one = `[{"path":"/","coldMs":1,"warmMs":[1]}]`
	for sent, cause := range map[string]string{
		`deploy {"commit":"main"}`: "hexadecimal", `deploy {"commit":"abcxdef1"}`: "hexadecimal", `measure {"path":"@other.example"}`: "paths such as",
		`results {"region":"server","results":` + one + `}`: "region must", `results {"region":"eu","source":"deploy","results":` + one + `}`: "commit must",
		`results {"region":"eu","results":[{"path":"/","coldMs":-1,"warmMs":[1]}]}`: "results.0", `results {"region":"eu","results":[{"path":"/","coldMs":1}]}`: "results.0",
	} {
		route, body, _ := strings.Cut(sent, " ")
		if _, err := w.Serve("POST "+route, []byte(body)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", sent, err)
		}
	}
	for n := range maxRegions {
		if _, err := w.Serve("POST results", fmt.Appendf(nil, `{"region":"r%d","results":%s}`, n, one)); (err == nil) != (n < maxRegions-1) {
			t.Errorf("region %d: %v", n, err)
		}
	}
	call[issued](w, "POST token", struct{}{})
	for _, site := range []*plugintest.Site{w.Site, plugintest.New(t, Plugin())} {
		if _, err := site.Serve("GET plan", nil); err == nil {
			t.Error("an old token, or none, was taken")
		}
	}
}
