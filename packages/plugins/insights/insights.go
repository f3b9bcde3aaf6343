// Package insights counts how published entries are read, with no cookie and nothing that follows a visitor past a day.
//
// A request is one insert. A job folds those into each day's sums, and the dashboard reads nothing else.
package insights

import (
	_ "embed"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/internal/script"
)

// The storage collections.
const (
	// pending has a report for each request that is not yet in the sums.
	pending = "pending"
	// raw has those that are, some hundreds to a record.
	raw = "raw"
	// tallies has sums by day, and by day and entry.
	tallies = "tallies"
	// rankings has each day's entries, referrers and links.
	rankings = "rankings"
	// daily has what tells one day's visitors apart, and goes with that day: its salt, and its sketches.
	daily = "daily"
)

const mayLook = "content:edit_any"

//go:embed beacon.js
var beacon string

// Plugin returns it.
func Plugin() plugin.Plugin {
	byDay := plugin.Indexes{Indexes: []plugin.Index{{"day"}}}
	return plugin.Plugin{
		Manifest: plugin.Manifest{
			ID: "insights", Version: "1.0.0", Name: "Insights", Description: "Counts views, visitors and reading of published entries, with no cookies.",
			Capabilities: []plugin.Capability{plugin.ContentRead},
			Storage:      map[string]plugin.Indexes{pending: {}, tallies: {}, rankings: {}, raw: byDay, daily: byDay},
			Settings: []plugin.Setting{{
				Key: "retentionDays", Type: plugin.NumberSetting, Label: "Days to keep raw events", Description: "The daily sums are kept for good.",
				Default: 30, Min: new(0.0), Max: new(400.0),
			}},
			Pages:   []plugin.View{{ID: "/", Title: "Insights"}},
			Widgets: []plugin.View{{ID: "week", Title: "The last 7 days", Size: "half"}},
			Panels:  []plugin.View{{ID: "entry", Title: "The last 30 days"}},
		},
		Hooks: []plugin.Hook{
			plugin.Activate.Handle(func(ctx *plugin.Context, _ struct{}) error { return ctx.Jobs.Schedule(sweepJob, "5 0 * * *", nil) }),
			plugin.Cron.Handle(func(ctx *plugin.Context, _ plugin.TaskEvent) error { return later(ctx, sweepJob, 0) }),
			plugin.RunJob.Handle(work).WithTimeout(plugin.MaxTimeout),
		},
		Routes: []plugin.Route{
			plugin.Post("track", track).AsPublic().WithRate(300),
			script.Route("beacon.js", beacon),
			plugin.Get("stats", stats).WithPermission(mayLook),
			plugin.Get("top-posts", topPosts).WithPermission(mayLook),
			plugin.Get("events", exportEvents).WithPermission(mayLook),
			blocks.Route(admin).WithPermission(mayLook),
		},
	}
}

type settings struct {
	RetentionDays float64 `json:"retentionDays"`
}

func dayOf(at time.Time) string { return at.UTC().Format(time.DateOnly) }
