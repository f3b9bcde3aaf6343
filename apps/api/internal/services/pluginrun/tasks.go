package pluginrun

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// WakeJob is the kind of job that has a lane looked at when one of its tasks comes due. Its payload is the lane.
const WakeJob = "plugins.wake"

const (
	maxWaiting   = 10_000
	maxSchedules = 100
	// maxRelays is how often an event may lead to another.
	maxRelays = 8
)

// Tasks holds the calls of hooks that wait.
type Tasks interface {
	Get(ctx context.Context, siteID, id string) (contracts.PluginTask, bool, error)
	Save(ctx context.Context, task contracts.PluginTask) error
	Delete(ctx context.Context, siteID, id string) error
	Next(ctx context.Context, lane contracts.Lane, now contracts.Time) (contracts.PluginTask, bool, error)
	Keyed(ctx context.Context, lane contracts.Lane, hook, key string) (contracts.PluginTask, bool, error)
	Schedules(ctx context.Context, lane contracts.Lane) ([]contracts.PluginTask, error)
	Holds(ctx context.Context, lane contracts.Lane, count int) (bool, error)
	Clear(ctx context.Context, lane contracts.Lane) error
	Due(ctx context.Context, now contracts.Time) ([]contracts.Lane, error)
}

// keep stores a task in the transaction of ctx, and sees to it that its lane wakes in time.
func (r *Runner) keep(ctx context.Context, task contracts.PluginTask) error {
	lane := contracts.Lane{SiteID: task.SiteID, Lane: task.Lane}
	if err := r.Tasks.Save(ctx, task); err != nil {
		return err
	}
	if task.RunAt.After(r.Now()) {
		return r.Jobs.Enqueue(ctx, contracts.Job{Kind: WakeJob, Payload: lane, RunAt: task.RunAt})
	}
	r.Transactions.AfterCommit(ctx, func(ctx context.Context) { _ = r.Wake(ctx, lane) })
	return nil
}

// announce queues the hooks of a name in the transaction of ctx, if the site has any. Only then is the event made.
func (r *Runner) announce(ctx context.Context, plugins *contracts.Plugins, hook string, causes []string, event func() (any, error)) error {
	if handlers, err := r.handlers(ctx, plugins, hook, deafTo(hook, causes)); len(handlers) == 0 {
		return err
	}
	made, err := event()
	if err != nil {
		return err
	}
	payload, err := plugin.Encode(made)
	if err != nil {
		return err
	}
	return r.keep(ctx, contracts.PluginTask{ID: contracts.NewID(), SiteID: plugins.SiteID, Hook: hook, Payload: string(payload), Causes: causes, RunAt: r.Now()})
}

// deafTo is the plugins that a hook passes over. One may hear the event that answers its own.
func deafTo(hook string, causes []string) []string {
	if strings.HasPrefix(hook, "event:") {
		return nil
	}
	return causes
}

func (b *backend) checkRoom(ctx context.Context, lane contracts.Lane) error {
	if full, err := b.Tasks.Holds(ctx, lane, maxWaiting); err != nil || !full {
		return err
	}
	return fmt.Errorf("%w: %d jobs or events are waiting already", plugin.ErrInvalid, maxWaiting)
}

func (b *backend) Emit(ctx context.Context, hook string, event json.RawMessage) error {
	causes := b.actor(ctx).Plugins
	if len(causes) > maxRelays {
		return fmt.Errorf("%w: this event would be the answer to %d others", plugin.ErrInvalid, maxRelays)
	}
	return b.Atomically(ctx, func(ctx context.Context) error {
		plugins, err := b.pluginsOf(ctx, contracts.SiteRef{ID: b.lane.SiteID})
		if err != nil {
			return err
		}
		return b.announce(ctx, plugins, hook, causes, func() (any, error) { return event, b.checkRoom(ctx, contracts.Lane{SiteID: b.lane.SiteID}) })
	})
}

func (b *backend) PutTask(ctx context.Context, task pluginhost.Task) error {
	// Most such calls find one, and then take no lock.
	if kept, err := b.givesWay(ctx, task); kept || err != nil {
		return Outward(b.logger, err)
	}
	return b.Atomically(ctx, func(ctx context.Context) error {
		if kept, err := b.givesWay(ctx, task); kept || err != nil {
			return err
		}
		replaced, err := b.dropTask(ctx, task.Hook, task.Key)
		if err := cmp.Or(err, b.checkRoom(ctx, b.lane)); err != nil {
			return err
		}
		if task.Schedule != "" {
			if all, err := b.Tasks.Schedules(ctx, b.lane); err != nil || len(all) >= maxSchedules {
				return cmp.Or(err, fmt.Errorf("%w: a plugin has at most %d schedules", plugin.ErrInvalid, maxSchedules))
			}
		}
		return b.keep(ctx, contracts.PluginTask{
			ID: contracts.NewID(), SiteID: b.lane.SiteID, Lane: b.lane.Lane, Hook: task.Hook, TaskKey: contracts.NullString(task.Key), Name: task.Name,
			Payload: string(task.Data), Causes: causesOf(ctx), Schedule: task.Schedule, RunAt: contracts.TimeOf(task.RunAt), LastRunAt: replaced.LastRunAt,
		})
	})
}

func (b *backend) givesWay(ctx context.Context, task pluginhost.Task) (bool, error) {
	if !task.KeepWaiting {
		return false, nil
	}
	other, found, err := b.Tasks.Keyed(ctx, b.lane, task.Hook, task.Key)
	return found && !other.HeldUntil.After(b.Now()), err
}

// dropTask leaves one that is running to finish, since its lease holds the lane, but takes its key and its schedule.
func (b *backend) dropTask(ctx context.Context, hook, key string) (dropped contracts.PluginTask, _ error) {
	if key == "" {
		return dropped, nil
	}
	dropped, found, err := b.Tasks.Keyed(ctx, b.lane, hook, key)
	if !found {
		return dropped, err
	}
	if !dropped.HeldUntil.After(b.Now()) {
		return dropped, b.Tasks.Delete(ctx, dropped.SiteID, dropped.ID)
	}
	dropped.TaskKey, dropped.Schedule, dropped.Attempts = "", "", maxAttempts
	return dropped, b.Tasks.Save(ctx, dropped)
}

func (b *backend) CancelSchedule(ctx context.Context, name string) error {
	return b.Atomically(ctx, func(ctx context.Context) error {
		_, err := b.dropTask(ctx, plugin.Cron.Name, name)
		return err
	})
}

func (b *backend) Schedules(ctx context.Context) ([]plugin.Schedule, error) {
	all, err := b.Tasks.Schedules(ctx, b.lane)
	return contracts.Map(all, func(task contracts.PluginTask) plugin.Schedule {
		return plugin.Schedule{Name: task.Name, Schedule: task.Schedule, NextRunAt: task.RunAt.Std(), LastRunAt: task.LastRunAt.Ptr()}
	}), Outward(b.logger, err)
}
