package app

import (
	"context"
	"math"
	"net/http"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/adapters/telemetry"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/middleware"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

// watcher is metrics, or traces.
type watcher interface {
	middleware.Watcher
	Job(ctx context.Context, kind, siteID string) (_ context.Context, done func(error))
}

// openTelemetry needs the database. What is not configured costs a request nothing.
func (in *infrastructure) openTelemetry(options Options) {
	settings := options.Config.Telemetry
	if settings.MetricsAddr != "" {
		in.metrics = telemetry.NewMetrics(options.Version)
		in.watchers = append(in.watchers, in.metrics)
	}
	if settings.TracesURL != "" {
		traces := telemetry.NewTraces(settings, options.Version, options.Logger)
		in.db.TraceWith(traces.Statement)
		in.watchers, in.closers = append(in.watchers, traces), append(in.closers, traces.Close)
	}
}

// MetricsRoutes is for a listener of its own, since the figures are nobody's business but the operator's.
func (a *App) MetricsRoutes() http.Handler {
	count := func(name string, read func() int) { a.metrics.Gauge(name, func() float64 { return float64(read()) }) }
	flag := func(name string, read func() bool) { count(name, func() int { return map[bool]int{true: 1}[read()] }) }
	flag("pilcrow_ready", func() bool { return a.Readiness.Check() == nil })
	count("pilcrow_requests_running", func() int { running, _ := a.Admission.Load(); return running })
	count("pilcrow_requests_waiting", func() int { _, waiting := a.Admission.Load(); return waiting })
	count("pilcrow_db_connections_open", func() int { pool, _ := a.db.Stats(); return pool.OpenConnections })
	count("pilcrow_db_connections_in_use", func() int { pool, _ := a.db.Stats(); return pool.InUse })
	count("pilcrow_db_reads_waiting", func() int { _, waiting := a.db.Stats(); return waiting })
	count("pilcrow_change_streams", a.Changes.Watchers)
	count("pilcrow_plugin_sandboxes", a.sandboxes.Live)
	a.metrics.Gauge("pilcrow_change_log_age_seconds", func() float64 { return a.Changes.Age().Seconds() })
	if jobs, tells := a.queue.(queue.Delayer); tells {
		a.metrics.Gauge("pilcrow_job_delay_seconds", func() float64 { return a.secondsOfDelay(jobs) })
	}
	if a.Limits.Shared != nil {
		flag("pilcrow_redis_up", a.Limits.Shared.Answers)
	}
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", a.metrics)
	return routes
}

func (a *App) secondsOfDelay(jobs queue.Delayer) float64 {
	ctx, cancel := context.WithTimeout(a.background, 2*time.Second)
	defer cancel()
	delay, err := jobs.Delay(ctx)
	if err != nil {
		return math.NaN()
	}
	return delay.Seconds()
}
