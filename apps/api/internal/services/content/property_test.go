package content_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestRandomOperationsAgreeWithTheModel(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		for seed := range uint64(8) {
			t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
				w := walk{t: t, admin: s.Admin().In(t), collection: fmt.Sprint("walk", seed), random: rand.New(rand.NewPCG(seed, 0))}
				w.admin.Collection(w.collection, "title string", `rank integer "indexed":true`, "done boolean")
				for step := 0; step < 120 && !t.Failed(); step++ {
					w.step()
				}
			})
		}
	})
}

// walk sends random requests to the server and to the model.
type walk struct {
	t          *testing.T
	admin      apitest.Client
	collection string
	random     *rand.Rand
	model      model
}

func pick[T any](w *walk, choices ...T) T { return choices[w.random.IntN(len(choices))] }

func toJSON(value any) string {
	text, _ := json.Marshal(value)
	return string(text)
}

func (w *walk) changes() map[string]any {
	changes := map[string]any{"title": pick[any](w, "A", "b", "[1]", nil), "rank": pick[any](w, 1, 2, 3, nil), "done": pick[any](w, true, false, nil)}
	delete(changes, pick(w, "title", "rank", "done"))
	return changes
}

func (w *walk) step() {
	if len(w.model) == 0 || w.random.IntN(14) == 0 {
		w.create()
	} else {
		e := pick(w, w.model[max(0, len(w.model)-4):]...)
		w.operate(e)
		w.checkEntry(e)
	}
	w.checkLists()
}

func (w *walk) create() {
	e := &modelEntry{slug: pick(w, "a", "b", "c", "d"), locale: pick(w, "en", "en", "fr"), settled: merged(nil, w.changes())}
	reply := w.admin.Do("POST /api/content/"+w.collection, toJSON(map[string]any{"slug": e.slug, "locale": e.locale, "data": e.settled}))
	if w.model.taken(e, e.slug) {
		reply.Refused(409, "SLUG_CONFLICT")
		return
	}
	e.path = "/api/content/" + w.collection + "/" + reply.OK().Text("item.id")
	w.model = append(w.model, e)
}

func (w *walk) operate(e *modelEntry) {
	op := operation{
		name:    pick(w, "edit", "edit", "edit", "edit", "publish", "publish", "unpublish", "discard", "revert", "schedule", "unschedule", "trash", "restore"),
		changes: w.changes(), slug: pick(w, "", "", "a", "b", "e"), replace: w.random.IntN(3) == 0, stale: w.random.IntN(10) == 0,
	}
	if e.inTrash {
		op.name = pick(w, "restore", "restore", "restore", "destroy", op.name)
	}
	revisionID := "none"
	if op.name == "revert" && len(e.history) == 0 {
		op.name = "destroy"
	} else if op.name == "revert" {
		op.revision = w.random.IntN(len(e.history))
		if history := w.admin.Do("GET " + e.path + "/revisions"); history.Status == 200 {
			revisionID = history.Text(fmt.Sprint("items.", len(e.history)-1-op.revision, ".id"))
		}
	}
	body := map[string]any{"data": op.changes, "skipRevision": op.replace, "scheduledAt": "2090-01-01T00:00:00Z"}
	if op.slug != "" {
		body["slug"] = op.slug
	}
	query := ""
	if body["_rev"] = w.admin.Do("GET " + e.path).Text("_rev"); op.stale {
		body["_rev"], query = "stale", "?_rev=stale"
	}
	request := map[string]string{
		"edit": "PUT " + e.path, "publish": "POST " + e.path + "/publish", "unpublish": "POST " + e.path + "/unpublish",
		"discard": "POST " + e.path + "/discard-draft", "revert": "POST /api/revisions/" + revisionID + "/restore",
		"schedule": "POST " + e.path + "/schedule", "unschedule": "DELETE " + e.path + "/schedule",
		"trash": "DELETE " + e.path, "restore": "POST " + e.path + "/restore", "destroy": "DELETE " + e.path + "/permanent",
	}[op.name]

	reply, want := w.admin.Do(request+query, toJSON(body)), w.model.apply(e, op)
	w.t.Logf("%s %+v: %d", e.path, op, reply.Status)
	if reply.Status != want {
		w.t.Errorf("got %d %s, want %d", reply.Status, reply.Body, want)
	}
	// A write answers with what a read then finds.
	if reply.JSON("item") != "" {
		w.admin.OK("GET "+e.path).Has("[item,_rev]", reply.JSON("[item,_rev]"))
	}
}

func (w *walk) checkEntry(e *modelEntry) {
	if e.inTrash {
		w.admin.Do("GET " + e.path).Missing()
		return
	}
	read := w.admin.OK("GET "+e.path).Has("item.[slug,status,data]", toJSON([]any{e.slug, e.status(), e.shown().data}))
	if got := read.JSON("item.scheduledAt") != "null"; got != e.scheduled || read.Text("item.draftSlug") != e.shown().slug {
		w.t.Errorf("got %s, want %+v", read.Body, e)
	}
	if e.draft != nil {
		read.Has("item.liveData", toJSON(e.settled))
	} else {
		read.Has("item.draftRevisionId", "null")
	}
	history := []any{}
	for _, past := range slices.Backward(e.history) {
		if history = append(history, past.data); past.slug != "" {
			history[len(history)-1] = merged(past.data, map[string]any{"_slug": past.slug})
		}
	}
	w.admin.OK("GET "+e.path+"/revisions").Has("items.#.data", toJSON(history))
}

func (w *walk) checkLists() {
	listed, trashed, delivered, topRanked := []any{}, 0, map[string]bool{}, []string{}
	for _, e := range slices.Backward(w.model) {
		data := e.shown().data
		switch {
		case e.destroyed:
			continue
		case e.inTrash:
			trashed++
			continue
		case e.live:
			data = e.settled
			delivered[toJSON([]any{e.slug, e.locale, data})] = true
		}
		if listed = append(listed, []any{e.slug, e.status(), data}); data["rank"] == 3 {
			topRanked = append(topRanked, apitest.ID(e.path))
		}
	}
	list := "/api/content/" + w.collection
	w.admin.OK("GET "+list).Has("items.#.[slug,status,data]", toJSON(listed))
	w.admin.OK("GET "+list+`?fieldFilters={"rank":3}`).Has("items.#.id", toJSON(topRanked))
	w.admin.OK("GET "+list+"/trash").Has("total", toJSON(trashed))
	got := w.admin.Walk(apitest.Public(list)+"?limit=2", "[slug,locale,data]")
	if len(got) != len(delivered) || slices.ContainsFunc(got, func(item string) bool { return !delivered[item] }) {
		w.t.Errorf("delivery shows %v, want %v", got, delivered)
	}
}
