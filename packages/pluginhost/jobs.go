package pluginhost

import (
	"cmp"
	"context"
	"encoding/json"
	"strings"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Task is a job or a schedule, as it is kept.
type Task struct {
	// Hook is the name of RunJob or of Cron.
	Hook string
	// Key, unless it is empty, is unique among a hook's tasks.
	Key, Name string
	Data      json.RawMessage
	// Schedule is empty for a job.
	Schedule string
	RunAt    time.Time
	// KeepWaiting has it give way to one with its key that has not begun.
	KeepWaiting bool
}

// Tasks keeps a plugin's.
type Tasks interface {
	PutTask(ctx context.Context, task Task) error
	CancelSchedule(ctx context.Context, name string) error
	Schedules(ctx context.Context) ([]plugin.Schedule, error)
}

// NextRun is the first time of a cron expression after another. It reports false if there is none, as for a single time.
func NextRun(schedule string, after time.Time) (time.Time, bool) {
	// The parser would read a zone from the disk, and panics at one that nothing follows.
	if strings.Contains(schedule, "TZ=") {
		return time.Time{}, false
	}
	parsed, err := cron.ParseStandard("TZ=UTC " + schedule)
	if err != nil {
		return time.Time{}, false
	}
	next := parsed.Next(after)
	return next.UTC(), !next.IsZero()
}

type jobs struct{ scope }

func (j jobs) Enqueue(job plugin.Job) error {
	return j.put(Task{Hook: plugin.RunJob.Name, Key: job.Key, Name: job.Name, RunAt: j.now().Add(max(job.Delay, 0)), KeepWaiting: job.KeepWaiting && job.Key != ""}, job.Data)
}

func (j jobs) Schedule(name, schedule string, data any) error {
	at, err := time.Parse(time.RFC3339, schedule)
	if next, recurs := NextRun(schedule, j.now()); recurs && len(schedule) <= maxIDBytes {
		at = next
	} else if err != nil {
		return invalid("the schedule %.80q is neither a cron expression, such as */5 * * * *, nor an RFC 3339 time", schedule)
	}
	return j.put(Task{Hook: plugin.Cron.Name, Key: name, Name: name, Schedule: schedule, RunAt: at}, data)
}

func (j jobs) put(task Task, data any) (err error) {
	if _, handled := j.Hook(task.Hook); !handled {
		return invalid("the plugin has no hook %s to run it", task.Hook)
	}
	if data != nil {
		task.Data, err = encode(data)
	}
	if err := cmp.Or(j.begin(), checkID(task.Name), checkID(cmp.Or(task.Key, task.Name)), err); err != nil {
		return err
	}
	return j.backend.PutTask(j.ctx, task)
}

func (j jobs) Cancel(name string) error {
	if err := cmp.Or(j.begin(), checkID(name)); err != nil {
		return err
	}
	return j.backend.CancelSchedule(j.ctx, name)
}

func (j jobs) Schedules() ([]plugin.Schedule, error) {
	if err := j.begin(); err != nil {
		return nil, err
	}
	return j.backend.Schedules(j.ctx)
}
