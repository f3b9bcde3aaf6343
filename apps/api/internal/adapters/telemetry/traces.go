package telemetry

import (
	"context"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/sdk/resource"
	sdk "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/packages/otlpjson"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Traces makes a span of each request and job, and of each SQL statement in them.
type Traces struct {
	provider *sdk.TracerProvider
	tracer   trace.Tracer
}

// NewTraces sends in the background, and drops spans rather than make a request wait.
func NewTraces(settings config.Telemetry, version string, logger *slog.Logger) *Traces {
	exporter := &otlpjson.Exporter{URL: settings.TracesURL, Headers: settings.TracesHeaders, Client: http.Client{Timeout: 10 * time.Second}}
	if address, err := url.Parse(exporter.URL); err == nil && strings.Trim(address.Path, "/") == "" {
		exporter.URL = address.JoinPath("v1/traces").String()
	}
	// The variables of OpenTelemetry, such as OTEL_SERVICE_NAME, come last and so win.
	service, _ := resource.Merge(resource.NewSchemaless(attribute.String("service.name", "pilcrow"), attribute.String("service.version", version)), resource.Environment())
	// A stranger's traceparent names the trace, but is not what decides whether it is kept.
	share := sdk.TraceIDRatioBased(float64(settings.TracesPercent) / 100)
	provider := sdk.NewTracerProvider(sdk.WithBatcher(logging{exporter, logger}), sdk.WithResource(service), sdk.WithSampler(share))
	return &Traces{provider: provider, tracer: provider.Tracer("pilcrow")}
}

// logging keeps a failure from the SDK, which would print it outside our log.
type logging struct {
	sdk.SpanExporter
	logger *slog.Logger
}

func (l logging) ExportSpans(ctx context.Context, spans []sdk.ReadOnlySpan) error {
	if err := l.SpanExporter.ExportSpans(ctx, spans); err != nil {
		l.logger.Warn("traces could not be sent", "spans", len(spans), "error", err)
	}
	return nil
}

// Request implements middleware.Watcher.
func (t *Traces) Request(ctx context.Context, header http.Header) (context.Context, func(contracts.Served)) {
	ctx, span := t.tracer.Start(propagation.TraceContext{}.Extract(ctx, propagation.HeaderCarrier(header)), "", trace.WithSpanKind(trace.SpanKindServer))
	return ctx, func(s contracts.Served) {
		span.SetName(strings.TrimSpace(s.Method + " " + s.Route))
		span.SetAttributes(
			attribute.String("http.request.method", s.Method), attribute.String("http.route", s.Route), attribute.Int("http.response.status_code", s.Status),
			attribute.String("pilcrow.request_id", s.ID), attribute.String("pilcrow.site", s.SiteID), attribute.String("pilcrow.cache", s.Cache),
		)
		if s.Status >= http.StatusInternalServerError {
			span.SetStatus(codes.Error, s.Code)
		}
		span.End()
	}
}

// Job traces one attempt. An error's text stays in the log, since it may quote users' data.
func (t *Traces) Job(ctx context.Context, kind, siteID string) (context.Context, func(error)) {
	ctx, span := t.tracer.Start(ctx, kind, trace.WithNewRoot(), trace.WithSpanKind(trace.SpanKindConsumer), trace.WithAttributes(attribute.String("pilcrow.site", siteID)))
	return ctx, func(err error) {
		if err != nil {
			span.SetStatus(codes.Error, "the attempt failed")
		}
		span.End()
	}
}

// Statement implements db.Trace.
func (t *Traces) Statement(ctx context.Context, operation string, began time.Time) {
	if trace.SpanFromContext(ctx).IsRecording() {
		_, span := t.tracer.Start(ctx, operation, trace.WithTimestamp(began), trace.WithSpanKind(trace.SpanKindClient), trace.WithAttributes(attribute.String("db.operation.name", operation)))
		span.End()
	}
}

// Close sends what is left.
func (t *Traces) Close(ctx context.Context) error { return t.provider.Shutdown(ctx) }
