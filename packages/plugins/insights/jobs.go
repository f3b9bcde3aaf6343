package insights

import (
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const foldJob, sweepJob = "fold", "sweep"

// shift is how long one job works before it leaves the rest to another.
const shift = 10 * time.Second

func later(ctx *plugin.Context, job string, delay time.Duration) error {
	return ctx.Jobs.Enqueue(plugin.Job{Name: job, Key: job, Delay: delay, KeepWaiting: true})
}

// work folds until it has caught up. A sweep does that first, so it also finds what a crash left with no job.
func work(ctx *plugin.Context, job plugin.TaskEvent) error {
	given, err := plugin.SettingsAs[settings](ctx)
	began := ctx.Now()
	steps := []func() (bool, error){func() (bool, error) { return fold(ctx, given, began) }}
	if job.Name == sweepJob {
		steps = append(steps,
			func() (bool, error) { return sweep(ctx, daily, began) },
			func() (bool, error) { return sweep(ctx, raw, began.AddDate(0, 0, -int(given.RetentionDays))) },
		)
	}
	for len(steps) > 0 && err == nil {
		if ctx.Now().Sub(began) > shift {
			return later(ctx, job.Name, 0)
		}
		var more bool
		if more, err = steps[0](); !more {
			steps = steps[1:]
		}
	}
	return err
}

// sweep deletes some records of the days before one, and reports whether there are more.
func sweep(ctx *plugin.Context, collection string, firstKept time.Time) (bool, error) {
	old, err := ctx.Storage(collection).Query(plugin.Query{Where: plugin.Where{"day": plugin.Range{Lt: dayOf(firstKept)}}, Limit: 200})
	if err == nil {
		_, err = ctx.Storage(collection).Delete(plugin.IDs(old.Items)...)
	}
	return old.Cursor != "", err
}
