package monitor

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	daysKept = 90
	// What a measurement was made for.
	scheduled, deployed, byHand = "schedule", "deploy", "manual"
)

// occasion is why and where pages were measured.
type occasion struct {
	Source string `json:"source,omitempty"`
	Region string `json:"region"`
	Commit string `json:"commit,omitempty"`
}

type result struct {
	measurement
	occasion
	At time.Time `json:"at"`
}

// stamp has whole seconds, so times sort as their text does.
func stamp(at time.Time) time.Time { return at.Truncate(time.Second) }

// counts is false for one made by hand, since people measure when they suspect something.
func (r result) counts() bool { return r.Source != byHand && r.Error == "" }

// store keeps one result for a page, region and source in each minute, so a report that is sent again counts once.
func store(ctx *plugin.Context, on occasion, all ...measurement) error {
	at := stamp(ctx.Now())
	writes := []plugin.Write{{Collection: regions, ID: on.Region, Data: map[string]time.Time{"at": at}}}
	for _, m := range all {
		id := at.Format("20060102T1504 ") + on.Source + on.Commit + " " + on.Region + " " + ctx.Hash(m.Path)[:12]
		writes = append(writes, plugin.Write{Collection: results, ID: id, Data: result{m, on, at}})
	}
	return ctx.Commit(writes...)
}

func since(at time.Time) plugin.Range { return plugin.Range{Gte: stamp(at).Format(time.RFC3339)} }

// resultsOf has the oldest first.
func resultsOf(ctx *plugin.Context, path, region string, days int) (all []result, _ error) {
	query := plugin.Query{Where: plugin.Where{"path": path, "region": region, "at": since(ctx.Now().AddDate(0, 0, -days))}, OrderBy: []string{"at"}, Limit: 1000}
	for r, err := range plugin.Every[result](ctx.Storage(results), query) {
		if err != nil {
			return nil, err
		}
		all = append(all, r)
	}
	return all, nil
}

// regionsOf has the server's own first.
func regionsOf(ctx *plugin.Context) ([]string, error) {
	known, err := ctx.Storage(regions).Query(plugin.Query{})
	others := slices.DeleteFunc(plugin.IDs(known.Items), func(name string) bool { return name == home })
	return append([]string{home}, others...), err
}

func onSchedule(ctx *plugin.Context, _ plugin.TaskEvent) error {
	err := enqueue(ctx, occasion{Source: scheduled, Region: home})
	// A region that has been silent for a week has no figures left to show.
	for collection, days := range map[string]int{results: daysKept, deploys: daysKept, regions: 7} {
		before := plugin.Range{Lt: stamp(ctx.Now().AddDate(0, 0, -days)).Format(time.RFC3339)}
		old, notFound := ctx.Storage(collection).Query(plugin.Query{Where: plugin.Where{"at": before}, Limit: 1000})
		_, notDeleted := ctx.Storage(collection).Delete(plugin.IDs(old.Items)...)
		err = errors.Join(err, notFound, notDeleted)
	}
	return err
}

// enqueue leaves a job for each page, since one call has not the time for all.
func enqueue(ctx *plugin.Context, on occasion) error {
	given, err := plugin.SettingsAs[settings](ctx)
	for _, path := range given.paths() {
		err = cmp.Or(err, ctx.Jobs.Enqueue(plugin.Job{Name: path, Key: on.Source + " " + path, Data: on}))
	}
	return err
}

func measureForJob(ctx *plugin.Context, job plugin.TaskEvent) error {
	var on occasion
	current, err := planOf(ctx, plugin.Request{}, struct{}{})
	if err := cmp.Or(err, json.Unmarshal(job.Data, &on)); err != nil || !slices.Contains(current.Paths, job.Name) {
		return err
	}
	return store(ctx, on, measure(ctx, ctx.HTTP, current, job.Name))
}

type order struct {
	Path  string `json:"path"`
	Store bool   `json:"store,omitempty"`
}

func measureByHand(ctx *plugin.Context, request plugin.Request, asked order) (result, error) {
	if err := checkPath(asked.Path); err != nil {
		return result{}, plugin.Invalid("Pages %v.", err)
	}
	current, err := planOf(ctx, request, struct{}{})
	if err != nil {
		return result{}, err
	}
	made := result{measure(ctx, ctx.HTTP, current, asked.Path), occasion{Source: byHand, Region: home}, stamp(ctx.Now())}
	if asked.Store {
		err = store(ctx, made.occasion, made.measurement)
	}
	return made, err
}
