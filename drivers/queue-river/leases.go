package queueriver

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

// A process stamps the jobs that it is running at each beat. One whose stamp stands still for
// missedBeats has lost its process, or its outcome could not be stored. River alone would wait out jobTimeout.
//
// Beats are counted, and no times compared, so neither the nodes' clocks nor a database that was away count against a job.
const (
	beat        = 2 * time.Second
	missedBeats = 5
)

// stamp is a running job as it was seen.
type stamp struct {
	id      int64
	attempt int
	at      string
}

type leases struct {
	options queue.Options
	// held has the ids of the jobs that this process is running.
	held sync.Map
}

func (l *leases) hold(id int64) (release func()) {
	l.held.Store(id, nil)
	return func() { l.held.Delete(id) }
}

// keep renews this process's leases and takes back those that have run out, until ctx ends.
func (l *leases) keep(ctx context.Context) {
	var missed map[stamp]int
	for {
		var err error
		if missed, err = l.look(ctx, missed); err != nil && ctx.Err() == nil {
			l.options.Logger.WarnContext(ctx, "could not renew the leases of running jobs", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(beat):
		}
	}
}

// look takes and returns how many beats each job of another process has missed.
func (l *leases) look(ctx context.Context, before map[stamp]int) (map[stamp]int, error) {
	running, err := l.running(ctx)
	if err != nil {
		return nil, err
	}
	missed := map[stamp]int{}
	for _, job := range running {
		if _, ours := l.held.Load(job.id); ours {
			err = l.renew(ctx, job)
		} else if missed[job] = before[job] + 1; missed[job] > missedBeats {
			err = l.takeBack(ctx, job)
		}
		if err != nil {
			return nil, err
		}
	}
	return missed, nil
}

// running includes a job on its last attempt, which gets one more so that it is not lost to a crash.
// One that dies in that too may be what ends its process, and River discards it.
func (l *leases) running(ctx context.Context) (jobs []stamp, err error) {
	rows, err := l.options.DB.QueryContext(ctx, "SELECT id, attempt, CAST(attempted_at AS TEXT) FROM river_job WHERE state = 'running' AND attempt <= max_attempts")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var job stamp
		if err := rows.Scan(&job.id, &job.attempt, &job.at); err != nil {
			return nil, err
		}
		jobs = append(jobs, job)
	}
	return jobs, rows.Err()
}

func (l *leases) renew(ctx context.Context, job stamp) error {
	now := l.options.Now().UTC().Format("2006-01-02 15:04:05.000") // as River writes it on SQLite
	if l.options.Dialect == queue.Postgres {
		now += "Z"
	}
	return l.update(ctx, job, "attempted_at = '"+now+"'")
}

func (l *leases) takeBack(ctx context.Context, job stamp) error {
	l.options.Logger.WarnContext(ctx, "a job was interrupted, and will run again", "job", job.id, "attempt", job.attempt)
	return l.update(ctx, job, "state = 'available'")
}

// update changes a job unless something else has since it was seen.
func (l *leases) update(ctx context.Context, job stamp, set string) error {
	statement := fmt.Sprintf("UPDATE river_job SET %s WHERE id = $1 AND attempt = $2 AND CAST(attempted_at AS TEXT) = $3 AND state = 'running'", set)
	_, err := l.options.DB.ExecContext(ctx, statement, job.id, job.attempt, job.at)
	return err
}
