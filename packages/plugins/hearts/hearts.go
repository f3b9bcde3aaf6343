// Package hearts lets each visitor give a published entry one heart.
package hearts

import (
	_ "embed"
	"errors"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/internal/published"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/internal/script"
)

// The storage collections. Both go by an entry's id, which publishing does not change.
const (
	given  = "hearts"
	totals = "totals"
)

//go:embed heart.js
var component string

// Plugin returns it.
func Plugin() plugin.Plugin {
	return plugin.Plugin{
		Manifest: plugin.Manifest{
			ID: "hearts", Version: "1.0.0", Name: "Hearts", Description: "Lets each visitor give a published entry one heart.",
			Capabilities: []plugin.Capability{plugin.ContentRead},
			Storage:      map[string]plugin.Indexes{given: {Indexes: []plugin.Index{{"entry"}}}, totals: {Indexes: []plugin.Index{{"count"}}}},
			Pages:        []plugin.View{{ID: "/", Title: "Hearts"}},
			Widgets:      []plugin.View{{ID: "top", Title: "Most hearted", Size: "half"}},
		},
		Hooks: []plugin.Hook{plugin.AfterDelete.Handle(afterDelete), plugin.RunJob.Handle(forget)},
		Routes: []plugin.Route{
			plugin.Get("heart", read).AsPublic().WithRate(600), // a list has one for each entry
			plugin.Post("heart", give).AsPublic(),
			script.Route("heart.js", component),
			blocks.Route(showTop).WithPermission("content:edit_any"),
		},
	}
}

type heart struct {
	Entry string `json:"entry"`
}

type total struct {
	plugin.EntryRef
	Count int `json:"count"`
}

type state struct {
	Count   int  `json:"count"`
	Hearted bool `json:"hearted"`
}

// heartID differs for each entry, so what is stored does not show what else a visitor likes.
func heartID(ctx *plugin.Context, entryID string, visitor plugin.Visitor) string {
	return entryID + ":" + ctx.Hash(entryID, visitor.IP, visitor.Header.Get("User-Agent"))
}

func countOf(ctx *plugin.Context, entryID string) (int, error) {
	var sum total
	_, err := ctx.Storage(totals).Get(entryID, &sum)
	return sum.Count, err
}

func read(ctx *plugin.Context, request plugin.Request, ref published.Ref) (state, error) {
	entry, err := ref.Find(ctx)
	if err != nil {
		return state{}, err
	}
	hearted, err := ctx.Storage(given).Get(heartID(ctx, entry.ID, request.Visitor), new(heart))
	count, failure := countOf(ctx, entry.ID)
	return state{count, hearted}, errors.Join(err, failure)
}

type gift struct {
	published.Ref
	// Hearted is false to take it back. It is no toggle, so a request that is sent twice does no harm.
	Hearted *bool `json:"hearted,omitempty"`
}

func give(ctx *plugin.Context, request plugin.Request, input gift) (state, error) {
	entry, err := input.Find(ctx)
	if err != nil {
		return state{}, err
	}
	hearted := input.Hearted == nil || *input.Hearted
	mark := plugin.Write{Collection: given, ID: heartID(ctx, entry.ID, request.Visitor), Data: heart{entry.ID}, IfAbsent: true}
	sum := plugin.Write{Collection: totals, ID: entry.ID, Data: entry.EntryRef, Add: map[string]int64{"count": 1}}
	if !hearted {
		mark.Delete, mark.IfAbsent, mark.IfPresent, sum.Add["count"] = true, false, true, -1
	}
	if err := ctx.Commit(mark, sum); err != nil && !errors.Is(err, plugin.ErrChanged) {
		return state{}, err
	}
	count, err := countOf(ctx, entry.ID)
	return state{count, hearted}, err
}

// An entry in the trash keeps its hearts.
func afterDelete(ctx *plugin.Context, event plugin.DeleteEvent) error {
	if !event.Permanent {
		return nil
	}
	if had, err := ctx.Storage(totals).Delete(event.ID); had == 0 {
		return err
	}
	return ctx.Jobs.Enqueue(plugin.Job{Name: event.ID})
}

// forget deletes the hearts of the entry that names the job, a lot at a time.
func forget(ctx *plugin.Context, job plugin.TaskEvent) error {
	lot, err := ctx.Storage(given).Query(plugin.Query{Where: plugin.Where{"entry": job.Name}, Limit: 1000})
	if err == nil {
		_, err = ctx.Storage(given).Delete(plugin.IDs(lot.Items)...)
	}
	if err != nil || lot.Cursor == "" {
		return err
	}
	return ctx.Jobs.Enqueue(plugin.Job{Name: job.Name})
}
