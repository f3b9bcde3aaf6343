// Package telemetry reports to Prometheus and to OpenTelemetry.
package telemetry

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// The library is configured through a global.
var describeTypes = sync.OnceFunc(func() { metrics.ExposeMetadata(true) })

// Metrics is one process's figures. None is by site, since a thousand sites would swamp the scraper.
type Metrics struct {
	set     *metrics.Set
	seconds []float64
}

// NewMetrics starts at zero.
func NewMetrics(version string) *Metrics {
	describeTypes()
	m := &Metrics{set: metrics.NewSet(), seconds: []float64{.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10, 60}}
	m.Gauge(fmt.Sprintf("pilcrow_build_info{version=%q}", version), func() float64 { return 1 })
	return m
}

// Gauge adds a figure that is read at each scrape.
func (m *Metrics) Gauge(name string, read func() float64) { m.set.NewGauge(name, read) }

// Request implements middleware.Watcher.
func (m *Metrics) Request(ctx context.Context, _ http.Header) (context.Context, func(contracts.Served)) {
	return ctx, m.served
}

func (m *Metrics) served(s contracts.Served) {
	labels := `method="` + s.Method + `",route="` + cmp.Or(s.Route, "none") + `"`
	m.set.GetOrCreateCounter(fmt.Sprintf(`pilcrow_http_requests_total{%s,status="%d"}`, labels, s.Status)).Inc()
	m.set.GetOrCreatePrometheusHistogramExt("pilcrow_http_request_duration_seconds{"+labels+"}", m.seconds).Update(s.Took.Seconds())
	if s.Code != "" {
		m.set.GetOrCreateCounter(fmt.Sprintf("pilcrow_http_failures_total{code=%q}", s.Code)).Inc()
	}
	if s.Cache != "" {
		m.set.GetOrCreateCounter(`pilcrow_cache_requests_total{outcome="` + s.Cache + `"}`).Inc()
	}
}

// Job times one attempt.
func (m *Metrics) Job(ctx context.Context, kind, _ string) (context.Context, func(error)) {
	began := time.Now()
	return ctx, func(err error) {
		outcome := "done"
		if err != nil {
			outcome = "failed"
		}
		m.set.GetOrCreateCounter(fmt.Sprintf("pilcrow_job_attempts_total{kind=%q,outcome=%q}", kind, outcome)).Inc()
		m.set.GetOrCreatePrometheusHistogramExt(fmt.Sprintf("pilcrow_job_duration_seconds{kind=%q}", kind), m.seconds).UpdateDuration(began)
	}
}

// ServeHTTP answers a scrape.
func (m *Metrics) ServeHTTP(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	m.set.WritePrometheus(w)
	metrics.WriteProcessMetrics(w)
	metrics.WriteFDMetrics(w)
}
