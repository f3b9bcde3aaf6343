package pluginrun

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// With pauses that double from ten seconds, about an hour and a half.
	maxAttempts = 10
	firstPause  = 10 * time.Second
	leaseMargin = 30 * time.Second
)

// lanes is those that this process is working through. A lane has a goroutine of its own,
// and not a worker of the queue, so a plugin that hangs delays nothing but its own site's plugins.
type lanes struct {
	sync.Mutex
	// again is nil until Start, and is set for one that was woken while it was being worked through.
	again map[contracts.Lane]bool
}

// Start lets this process run tasks. Those that a command leaves wait for a server's Sweep.
func (r *Runner) Start() {
	r.lanes.Lock()
	defer r.lanes.Unlock()
	r.lanes.again = map[contracts.Lane]bool{}
}

// Sweep wakes the lanes that nothing else has: after a crash, a restore or a command.
func (r *Runner) Sweep(ctx context.Context) error {
	due, err := r.Tasks.Due(ctx, r.Now())
	for _, lane := range due {
		err = errors.Join(err, r.Wake(ctx, lane))
	}
	return err
}

// Wake does a WakeJob. It returns at once.
func (r *Runner) Wake(_ context.Context, lane contracts.Lane) error {
	r.lanes.Lock()
	defer r.lanes.Unlock()
	if r.lanes.again == nil {
		return nil
	}
	_, busy := r.lanes.again[lane]
	if r.lanes.again[lane] = busy; !busy {
		r.Background(func(ctx context.Context) {
			for again := true; again; again = r.lanes.rest(lane) {
				if err := r.workThrough(ctx, lane); err != nil && ctx.Err() == nil && !contracts.SiteNotFound.Matches(err) {
					r.Logger.Warn("plugins' tasks will be run later", "site", lane.SiteID, "error", err)
				}
			}
		})
	}
	return nil
}

func (l *lanes) rest(lane contracts.Lane) (again bool) {
	l.Lock()
	defer l.Unlock()
	if again, l.again[lane] = l.again[lane], false; !again {
		delete(l.again, lane)
	}
	return again
}

// turn is a task that this process holds, and who is to handle it.
type turn struct {
	contracts.PluginTask
	handlers []handler
}

// workThrough ends each task and claims the next in one transaction.
func (r *Runner) workThrough(ctx context.Context, lane contracts.Lane) error {
	var last *turn
	for failure := error(nil); ; failure = r.run(*last) {
		err := r.InSite(context.WithoutCancel(ctx), lane.SiteID, func(inTx context.Context) (err error) {
			if last != nil {
				err = r.settle(inTx, last.PluginTask, failure)
			}
			if last = nil; err == nil && ctx.Err() == nil {
				last, err = r.claim(inTx, lane)
			}
			return err
		})
		if err != nil || last == nil {
			return err
		}
	}
}

func (r *Runner) claim(ctx context.Context, lane contracts.Lane) (*turn, error) {
	task, found, err := r.Tasks.Next(ctx, lane, r.Now())
	if !found {
		return nil, err
	}
	plugins, err := r.pluginsOf(ctx, contracts.SiteRef{ID: lane.SiteID})
	if err != nil {
		return nil, err
	}
	all, err := r.rosterOf(ctx, plugins)
	if err != nil || lane.Lane != "" && all.running[lane.Lane] == nil {
		return nil, err // it is still being enabled, or this binary lacks it
	}
	// One that has had its attempts has been ending the process that ran it.
	handlers := contracts.Where(all.byHook[task.Hook], func(h handler) bool {
		return task.Attempts < maxAttempts && (h.Manifest.ID == lane.Lane || lane.Lane == "" && !slices.Contains(deafTo(task.Hook, task.Causes), h.Manifest.ID))
	})
	task.HeldUntil = r.Now().Add(leaseMargin)
	for _, h := range handlers {
		task.HeldUntil = task.HeldUntil.Add(2 * cmp.Or(h.hook.Timeout, plugin.DefaultTimeout))
	}
	task.Attempts++
	return &turn{task, handlers}, r.Tasks.Save(ctx, task)
}

// run returns a failure that calls for another attempt.
func (r *Runner) run(t turn) error {
	event := json.RawMessage(t.Payload)
	if t.Lane != "" {
		event, _ = plugin.Encode(plugin.TaskEvent{Name: t.Name, Data: event, ScheduledAt: t.RunAt.Std(), Attempt: t.Attempts}) // the payload was encoded so
	}
	for _, h := range t.handlers {
		_, err := h.call(causedBy(t.Causes), event)
		if err == nil {
			continue
		}
		r.Failed(h.Running, strings.TrimSpace(t.Hook+" "+t.Name), err)
		_, refused := errors.AsType[*plugin.Error](err)
		switch {
		case errors.Is(err, pluginhost.ErrStopped) && r.isStopped():
			return errInterrupted
		case t.Lane != "" && !refused:
			return err
		case h.hook.OnError == plugin.Abort:
			return nil
		}
	}
	return nil
}

var errInterrupted = errors.New("the process is stopping")

func (r *Runner) isStopped() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.stopped
}

func (r *Runner) settle(ctx context.Context, ran contracts.PluginTask, failure error) error {
	// It may have been replaced or cancelled meanwhile.
	task, found, err := r.Tasks.Get(ctx, ran.SiteID, ran.ID)
	if !found {
		return err
	}
	now := r.Now()
	task.HeldUntil = contracts.Time{}
	switch next, recurs := pluginhost.NextRun(task.Schedule, now.Std()); {
	case errors.Is(failure, errInterrupted):
		return r.Tasks.Save(ctx, task)
	case recurs:
		task.RunAt, task.LastRunAt, task.Attempts = contracts.TimeOf(next), now, 0
	case failure != nil && task.Attempts < maxAttempts:
		task.RunAt = now.Add(firstPause << (task.Attempts - 1))
	default:
		return r.Tasks.Delete(ctx, task.SiteID, task.ID)
	}
	return r.keep(ctx, task)
}
