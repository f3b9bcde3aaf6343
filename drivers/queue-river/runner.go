package queueriver

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

// cancelGrace is how long cancelled jobs get to return and be put back.
const cancelGrace = 5 * time.Second

// runner is the part of a queue that exists between Start and Close.
type runner struct {
	sync.Mutex
	client *river.Client[*sql.Tx]
	// listener supplies the connection that waits for PostgreSQL's notifications.
	listener *pgxpool.Pool
	// endLeases returns once they are no longer kept.
	endLeases func()
}

func (q *riverQueue) Start(ctx context.Context, handlers map[string]queue.Handler) error {
	if len(handlers) == 0 {
		return nil
	}
	q.runner.Lock()
	defer q.runner.Unlock()
	if q.runner.client != nil {
		return errors.New("the queue is already started")
	}
	// River stops when the context it started with ends.
	if err := q.start(context.WithoutCancel(ctx), handlers); err != nil {
		q.runner.release()
		return fmt.Errorf("start the queue: %w", err)
	}
	return nil
}

func (q *riverQueue) start(ctx context.Context, handlers map[string]queue.Handler) (err error) {
	config := q.config()
	config.Queues = map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: maxWorkers}}
	config.Workers = river.NewWorkers()
	leases := &leases{options: q.options}
	for kind, handler := range handlers {
		river.AddWorkerArgs(config.Workers, arguments{kind: kind}, &worker{handler: handler, logger: q.options.Logger, leases: leases})
	}
	database := q.database
	if q.options.Dialect == queue.Postgres && q.options.URL != "" {
		if q.runner.listener, err = pgxpool.New(ctx, q.options.URL); err != nil {
			return err
		}
		database = riverdatabasesql.NewWithPgxListener(q.options.DB, q.runner.listener)
	}
	if q.runner.client, err = river.NewClient(database, config); err != nil {
		return err
	}
	keeping, stop := context.WithCancel(ctx)
	var keeper sync.WaitGroup
	keeper.Go(func() { leases.keep(keeping) })
	q.runner.endLeases = func() {
		stop()
		keeper.Wait()
	}
	return q.runner.client.Start(ctx)
}

func (q *riverQueue) Close(ctx context.Context) error {
	q.runner.Lock()
	defer q.runner.Unlock()
	defer q.runner.release()
	if q.runner.client == nil || q.runner.client.Stop(ctx) == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), cancelGrace)
	defer cancel()
	if err := q.runner.client.StopAndCancel(ctx); err != nil {
		return fmt.Errorf("wait for cancelled jobs: %w", err)
	}
	return nil
}

func (r *runner) release() {
	if r.listener != nil {
		r.listener.Close()
	}
	if r.endLeases != nil {
		r.endLeases()
	}
	r.client, r.listener, r.endLeases = nil, nil, nil
}
