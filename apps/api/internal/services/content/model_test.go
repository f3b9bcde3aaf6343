package content_test

import (
	"cmp"
	"maps"
	"slices"
)

// version is an entry's values at one time, with the rename that goes with them.
type version struct {
	data map[string]any
	slug string
}

// modelEntry is what the manual promises of an entry, with no tables behind it.
type modelEntry struct {
	path, slug, locale          string
	settled                     map[string]any
	draft                       *version
	history                     []version
	live, scheduled, inTrash    bool
	settledInHistory, destroyed bool
}

type model []*modelEntry

func (e *modelEntry) shown() version {
	if e.draft != nil {
		return *e.draft
	}
	return version{data: e.settled}
}

func (e *modelEntry) status() string {
	switch {
	case e.live:
		return "published"
	case e.scheduled:
		return "scheduled"
	default:
		return "draft"
	}
}

func (m model) taken(e *modelEntry, slug string) bool {
	return slices.ContainsFunc(m, func(other *modelEntry) bool {
		return other != e && !other.destroyed && other.slug == slug && other.locale == e.locale
	})
}

func (e *modelEntry) recordSettled() {
	if !e.settledInHistory {
		e.history, e.settledInHistory = append(e.history, version{data: e.settled}), true
	}
}

func (e *modelEntry) stage(draft version, replace bool) {
	e.recordSettled()
	if draft.slug == e.slug {
		draft.slug = ""
	}
	if replace && e.draft != nil {
		e.history = e.history[:len(e.history)-1]
	}
	e.draft, e.history = &draft, append(e.history, draft)
}

func merged(base, changes map[string]any) map[string]any {
	data := map[string]any{}
	maps.Copy(data, base)
	maps.Copy(data, changes)
	maps.DeleteFunc(data, func(_ string, value any) bool { return value == nil })
	return data
}

// operation is one request on an entry.
type operation struct {
	name     string
	changes  map[string]any
	slug     string
	replace  bool
	stale    bool
	revision int
}

// apply changes the model and returns the status that the server must answer.
func (m model) apply(e *modelEntry, op operation) int {
	switch {
	case e.destroyed, e.inTrash && op.name != "restore" && op.name != "destroy", !e.inTrash && op.name == "destroy":
		return 404
	case !e.inTrash && op.name == "restore", op.stale && op.name != "restore" && op.name != "destroy":
		return 409
	}
	nextSlug := cmp.Or(e.shown().slug, e.slug)
	if (op.name == "publish" || op.name == "schedule") && m.taken(e, nextSlug) {
		return 409
	}
	switch op.name {
	case "edit":
		e.stage(version{merged(e.shown().data, op.changes), cmp.Or(op.slug, nextSlug)}, op.replace)
	case "revert":
		e.stage(e.history[op.revision], false)
	case "publish":
		e.settled, e.slug, e.draft, e.live, e.scheduled = e.shown().data, nextSlug, nil, true, false
		e.recordSettled()
	case "unpublish":
		if e.live && e.draft == nil {
			e.stage(e.shown(), false)
		}
		e.live, e.scheduled = false, false
	case "discard":
		e.scheduled = e.scheduled && (!e.live || e.draft == nil)
		e.draft = nil
	case "schedule", "unschedule":
		e.scheduled = op.name == "schedule"
	case "trash":
		e.inTrash, e.live, e.scheduled = true, false, false
	case "restore":
		e.inTrash = false
	case "destroy":
		e.destroyed = true
	}
	return 200
}
