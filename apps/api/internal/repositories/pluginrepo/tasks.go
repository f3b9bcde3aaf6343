package pluginrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const inLane = "site_id = ?0 AND lane = ?1"

// Tasks holds the calls of hooks that wait.
type Tasks struct{ db.Shelf[contracts.PluginTask] }

// NewTasks opens the shelf.
func NewTasks(d *db.DB) Tasks {
	return Tasks{db.NewShelf[contracts.PluginTask](d, "_pilcrow_plugin_tasks", "lane", "name")}
}

// Next finds the task whose turn it is. There is none while another of the lane is held.
func (r Tasks) Next(ctx context.Context, lane contracts.Lane, now contracts.Time) (task contracts.PluginTask, found bool, err error) {
	if _, held, err := r.One(ctx, inLane+" AND held_until IS NOT NULL AND held_until > ?2", lane.SiteID, lane.Lane, now); held || err != nil {
		return task, false, err
	}
	found, err = db.Found(r.Select(ctx, &task).Where(inLane+" AND run_at <= ?2", lane.SiteID, lane.Lane, now).OrderExpr("run_at, id").Limit(1).Scan(ctx))
	return task, found, err
}

// Keyed finds the task of a hook that has a key.
func (r Tasks) Keyed(ctx context.Context, lane contracts.Lane, hook, key string) (contracts.PluginTask, bool, error) {
	return r.One(ctx, inLane+" AND task_key IS NOT NULL AND task_key = ?2 AND hook = ?3", lane.SiteID, lane.Lane, key, hook)
}

// Schedules returns those of a lane, by name.
func (r Tasks) Schedules(ctx context.Context, lane contracts.Lane) ([]contracts.PluginTask, error) {
	return r.Matching(ctx, lane.SiteID, "lane = ? AND task_key IS NOT NULL AND schedule <> ''", lane.Lane)
}

// Holds reports whether a lane has so many tasks.
func (r Tasks) Holds(ctx context.Context, lane contracts.Lane, count int) (bool, error) {
	return db.Found(r.DB.Conn(ctx).NewSelect().TableExpr(r.Name).ColumnExpr("1").Where(inLane, lane.SiteID, lane.Lane).Limit(1).Offset(int64(count-1)).Scan(ctx, new(int)))
}

// Clear removes a lane's tasks.
func (r Tasks) Clear(ctx context.Context, lane contracts.Lane) error {
	return r.DeleteMatching(ctx, lane.SiteID, "lane = ?", lane.Lane)
}

// Due lists the lanes, of every site, that have a task to run.
func (r Tasks) Due(ctx context.Context, now contracts.Time) (lanes []contracts.Lane, err error) {
	err = r.DB.Background().NewRaw("SELECT DISTINCT site_id, lane FROM "+r.Name+" WHERE run_at <= ?", now).Scan(ctx, &lanes)
	return lanes, err
}
