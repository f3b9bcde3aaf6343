package intake

import (
	"context"
	"errors"
	"io"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// A batch takes about half a second, for which other writers wait. Shorter ones write the same pages of indexes more often.
	batchTasks, batchBytes = 250, 2 << 20
	parallelTasks          = 4
	busyPause              = time.Second
	// Savepoints are a sixth of the cost of a write, so they are used only for this many batches after a refusal.
	carefulBatches = 4
)

// Run is one import under way.
type Run struct {
	*Site
	contracts.ImportOptions
	Who    contracts.Actor
	File   File
	DryRun bool
	Report contracts.Report
	// Position counts the tasks that have been written, by this run or by one that it resumes.
	Position int
	// Checkpoint stores the two in the transaction of a batch, and Tell hears of progress.
	Checkpoint func(ctx context.Context, position int, report contracts.Report) error
	Tell       func(contracts.Progress)

	passed, bytes, careful int
	waiting                []Task
	library                library
}

// Task is one thing to import. A file must give the same tasks in the same order whatever the
// site holds, since a resumed run passes over as many as were done.
type Task struct {
	// What and Name are for the report, should it be refused.
	What, Name string
	Bytes      int
	// Prepare does slow work outside any transaction, beside other tasks'.
	Prepare Step
	// Write is undone alone if it is refused, and may be run again. In a dry run it must change nothing.
	Write Step
}

// Step is a part of a Task. What it adds to notes is reported if the task succeeds.
type Step func(ctx context.Context, notes *contracts.Report) error

// Do has a task done, now or with the next few.
func (r *Run) Do(ctx context.Context, task Task) error {
	if r.passed++; r.passed <= r.Position {
		return ctx.Err()
	}
	if r.waiting, r.bytes = append(r.waiting, task), r.bytes+task.Bytes; len(r.waiting) < batchTasks && r.bytes < batchBytes {
		return nil
	}
	return r.Flush(ctx)
}

// Note adds to the report, once however often the run is resumed.
func (r *Run) Note(ctx context.Context, found contracts.Report) error {
	return r.Do(ctx, Task{Write: func(_ context.Context, notes *contracts.Report) error {
		*notes = found
		return nil
	}})
}

// Flush does the tasks that are waiting.
func (r *Run) Flush(ctx context.Context) error {
	tasks := r.waiting
	if r.waiting, r.bytes = nil, 0; len(tasks) == 0 {
		return ctx.Err()
	}
	prepared, refusals := make([]contracts.Report, len(tasks)), make([]error, len(tasks))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(parallelTasks)
	for i, task := range tasks {
		group.Go(func() error {
			if task.Prepare != nil {
				refusals[i] = task.Prepare(groupCtx, &prepared[i])
			}
			if isOwnFault(refusals[i]) {
				return nil
			}
			return refusals[i]
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for r.careful--; ; {
		switch err := r.write(ctx, tasks, prepared, refusals); {
		case errors.Is(err, errAgainCarefully):
			r.careful = carefulBatches
		case contracts.Busy.Matches(err):
			time.Sleep(busyPause)
		default:
			return err
		}
	}
}

var errAgainCarefully = errors.New("a write was refused, and cannot be undone alone")

// try undoes a write that is refused. Without a savepoint, that takes the whole batch.
func (r *Run) try(ctx context.Context, write func(context.Context) error) error {
	if r.careful > 0 || r.DryRun {
		return r.Try(ctx, write)
	}
	if err := write(ctx); !isOwnFault(err) {
		return err
	}
	return errAgainCarefully
}

func (r *Run) write(ctx context.Context, tasks []Task, prepared []contracts.Report, refusals []error) error {
	var report contracts.Report
	writeAll := func(ctx context.Context) error {
		var all []contracts.Report
		for i, task := range tasks {
			notes, err := contracts.Report{}, refusals[i]
			if err == nil && task.Write != nil {
				err = r.try(ctx, func(ctx context.Context) error { return task.Write(ctx, &notes) })
			}
			if isOwnFault(err) && task.What != "" {
				notes = contracts.Report{}
				notes.Omit(task.What, 1, "skipped: "+err.Error(), task.Name)
			} else if err != nil {
				return err
			}
			all = append(all, prepared[i], notes)
		}
		if report = r.Report.With(all...); r.DryRun {
			return ctx.Err()
		}
		return r.Checkpoint(ctx, r.passed, report)
	}
	var err error
	switch {
	case r.DryRun:
		err = writeAll(ctx)
	case r.careful > 0:
		err = r.InSiteAtLength(ctx, r.Who.SiteID, writeAll)
	default:
		err = r.InSiteAtLength(ctx, r.Who.SiteID, func(ctx context.Context) error { return r.Search.InBulk(ctx, writeAll) })
	}
	if err == nil {
		r.Report, r.Position = report, r.passed
	}
	return err
}

// isOwnFault reports whether err refuses one thing, and says nothing of the next.
func isOwnFault(err error) bool {
	refusal, refused := contracts.AsRefusal(err)
	if !refused || refusal.Code == contracts.SiteNotFound || refusal.Code == contracts.CollectionNotFound {
		return false
	}
	kind := refusal.Code.Kind
	return kind == contracts.KindInvalid || kind == contracts.KindConflict || kind == contracts.KindNotFound || kind == contracts.KindTooLarge
}

// Part does a lesser part of a Write. If that is refused, the rest stands and the report says so.
func (r *Run) Part(ctx context.Context, notes *contracts.Report, what, name string, write func(context.Context) error) (done bool, err error) {
	if err = r.try(ctx, write); isOwnFault(err) {
		notes.Omit(what, 1, "skipped: "+err.Error(), name)
		return false, nil
	}
	return err == nil, err
}

// Add counts a thing and, unless it exists or this is a dry run, creates it.
func (r *Run) Add(tally *contracts.Tally, exists bool, create func() error) error {
	if exists {
		tally.Existing++
		return nil
	}
	if tally.Created++; r.DryRun {
		return nil
	}
	return create()
}

// Reading reads the file from its start, and tells how far it has come as a phase.
func (r *Run) Reading(phase string) io.Reader {
	return &counted{r.File.Open(), contracts.Progress{Phase: phase, Total: r.File.Size}, r.Tell}
}

type counted struct {
	io.Reader
	contracts.Progress
	tell func(contracts.Progress)
}

func (c *counted) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.Done += int64(n)
	c.tell(c.Progress)
	return n, err
}
