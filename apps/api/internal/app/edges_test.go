package app_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Each request is a valid one with one thing changed, so that it gets as far as that thing lets it.
func TestNoEdgeValueGetsAServerError(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var document apiDocument
		if err := json.Unmarshal([]byte(s.Anybody().Do("GET /openapi.json").Body), &document); err != nil {
			t.Fatal(err)
		}
		bench := &edgeBench{s: s, owner: s.Owner(), tally: map[int]int{}}
		for _, example := range slices.Concat(tableExamples(document), fullerExamples()) {
			t.Run(example.route, func(t *testing.T) { bench.try(t, example, document.mutationsOf(example)) })
		}
		t.Logf("replies by status: %v, on %d sites", bench.tally, bench.furnished)
	})
}

// example is a request that works.
type example struct {
	route string
	access
	// prepare adds to a furnished site what the example needs.
	prepare func(apitest.Client, things)
	// headers has only those varied that any request may carry.
	headers bool
}

// tableExamples has one for each documented route, the reads first.
func tableExamples(document apiDocument) (examples []example) {
	table := routeTable()
	for path, operations := range document.Paths {
		for method := range operations {
			route := strings.ToUpper(method) + " " + path
			e := example{route: route, access: table[route]}
			e.body = cmp.Or(repeatableBodies[route], e.body)
			examples = append(examples, e)
		}
	}
	slices.SortFunc(examples, func(a, b example) int {
		return cmp.Compare(fmt.Sprint(!a.isRead(), a.route), fmt.Sprint(!b.isRead(), b.route))
	})
	return examples
}

func (e example) isRead() bool { return strings.HasPrefix(e.route, "GET ") }

// edgeBench sends the requests, to a site that it replaces whenever one has used it up.
type edgeBench struct {
	s                     *apitest.Server
	owner, admin, browser apitest.Client
	in                    things
	furnished, sent       int
	tally                 map[int]int
}

func (b *edgeBench) try(t *testing.T, e example, mutations []mutation) {
	if len(mutations) == 0 {
		return
	}
	works := func() bool { return e.isMetBy(b.send(t, e, nil)) }
	if b.in == nil || e.prepare != nil || !works() {
		b.furnish(t, e)
		e.checkAnswer(t, b.send(t, e, nil))
	}
	again := b.send(t, e, nil)
	repeatable, written := e.isMetBy(again), false
	if !repeatable {
		b.furnish(t, e)
	}
	for pending := slices.Concat(mutations, forgedCursors(again)); len(pending) > 0; {
		batch := pending[:min(len(pending), 40)]
		pending = pending[len(batch):]
		wrote, refusedSince := b.sendEach(t, e, batch)
		// A write may have deleted the thing or filled a quota, and what followed been refused for that alone.
		if written = written || wrote; wrote && (!repeatable || !works()) {
			b.furnish(t, e)
			pending = slices.Concat(refusedSince, pending)
		}
	}
	if last := b.send(t, e, nil); !e.isMetBy(last) && (!written || !repeatable) {
		t.Errorf("after the refused requests, the valid one got %d %.200s", last.Status, last.Body)
	}
	if written && repeatable {
		b.readEverything(t)
	}
}

// sendEach reports whether a write got through, and which were refused after that.
func (b *edgeBench) sendEach(t *testing.T, e example, mutations []mutation) (wrote bool, refusedSince []mutation) {
	for _, m := range mutations {
		reply := b.send(t, e, m.apply)
		switch b.tally[reply.Status]++; {
		case reply.Status >= 500:
			t.Errorf("%s: got %d %.200s", m.name, reply.Status, reply.Body)
		case reply.Status < 400:
			wrote = !e.isRead()
		case wrote:
			refusedSince = append(refusedSince, m)
		}
	}
	return wrote, refusedSince
}

func (a access) isMetBy(reply apitest.Reply) bool {
	if a.status == 0 && a.answers == "" {
		return reply.Status/100 == 2
	}
	return reply.Error("code") == a.answers && (a.status == 0 || reply.Status == a.status)
}

func (b *edgeBench) furnish(t *testing.T, e example) {
	if b.in != nil { // SQLite slows with every table
		b.owner.In(t).OK("DELETE /api/sites/" + b.admin.SiteID + "?force=true")
	}
	b.furnished++
	site := fmt.Sprint("edge", b.furnished)
	b.s.AddSite(site)
	maker := b.s.Member(site, contracts.Admin).In(t)
	b.admin, b.browser = b.s.Also(b.owner, site, contracts.Admin), b.s.Session(maker)
	b.in = furnish(b.s, maker, "posts", "ours")
	b.in["{here}"] = site
	if b.furnished == 1 {
		furnish(b.s, maker, "others", "others") // so that lists have a second page
	}
	if e.prepare != nil {
		e.prepare(maker, b.in)
	}
}

// readEverything finds a value that could be stored, and cannot be read.
func (b *edgeBench) readEverything(t *testing.T) {
	table := routeTable()
	for _, route := range slices.Sorted(maps.Keys(table)) {
		if e := (example{route: route, access: table[route]}); e.isRead() {
			if reply := b.send(t, e, nil); reply.Status >= 500 {
				t.Errorf("afterwards, %s got %d %.200s", route, reply.Status, reply.Body)
			}
		}
	}
}

func (b *edgeBench) send(t *testing.T, e example, mutate func(*draft)) apitest.Reply {
	b.sent++
	if b.in["{site}"] == "" && strings.Contains(e.route, "{site}") {
		b.in["{site}"] = b.in["{here}"] + "-spare"
		b.s.AddSite(b.in["{site}"])
	}
	request := e.draft(b.in, b.sent)
	if mutate != nil {
		mutate(&request)
	}
	client := b.admin
	switch {
	case e.ownAccount:
		client = b.browser.With("Origin", apitest.Origin)
	case e.least == anybody:
		client = b.s.Anybody().With("X-Pilcrow-Site", b.in["{here}"])
	}
	if e.route == "GET /api/public/changes" {
		client = client.LeavingAfter(30 * time.Millisecond)
	}
	reply := request.send(client.In(t))
	if reply.Status < 400 {
		b.afterwards(e.route, client.In(t), reply)
	}
	return reply
}
