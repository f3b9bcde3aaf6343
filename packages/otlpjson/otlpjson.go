// Package otlpjson exports OpenTelemetry spans as OTLP over HTTP, in JSON. The official exporter would
// link gRPC and protobuf into every binary, whether or not it traces.
package otlpjson

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	sdk "go.opentelemetry.io/otel/sdk/trace"
)

// Exporter sends the spans of one tracer, without their events and links. A batch that fails is dropped.
type Exporter struct {
	// URL is whole, and usually ends in /v1/traces.
	URL     string
	Headers map[string]string
	Client  http.Client
}

type object = map[string]any

// ExportSpans implements sdk.SpanExporter.
func (e *Exporter) ExportSpans(ctx context.Context, spans []sdk.ReadOnlySpan) error {
	if len(spans) == 0 {
		return nil
	}
	encoded := make([]object, len(spans))
	for i, span := range spans {
		encoded[i] = encodeSpan(span)
	}
	body, err := json.Marshal(object{"resourceSpans": []object{{
		"resource":   object{"attributes": encodeAttributes(spans[0].Resource().Attributes())},
		"scopeSpans": []object{{"scope": object{"name": spans[0].InstrumentationScope().Name}, "spans": encoded}},
	}}})
	if err != nil {
		return err
	}
	return e.post(ctx, body)
}

// Shutdown implements sdk.SpanExporter.
func (e *Exporter) Shutdown(context.Context) error { return nil }

func (e *Exporter) post(ctx context.Context, body []byte) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, e.URL, bytes.NewReader(body))
	if err != nil {
		return err
	}
	for name, value := range e.Headers {
		request.Header.Set(name, value)
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := e.Client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if _, _ = io.CopyN(io.Discard, response.Body, 64<<10); response.StatusCode/100 != 2 {
		return fmt.Errorf("the collector answered %s", response.Status)
	}
	return nil
}

// encodeSpan has ids in hex and 64-bit numbers as text, as the protocol wants.
func encodeSpan(span sdk.ReadOnlySpan) object {
	encoded := object{
		"traceId": span.SpanContext().TraceID().String(), "spanId": span.SpanContext().SpanID().String(),
		"name": span.Name(), "kind": int(span.SpanKind()), "attributes": encodeAttributes(span.Attributes()),
		"startTimeUnixNano": strconv.FormatInt(span.StartTime().UnixNano(), 10), "endTimeUnixNano": strconv.FormatInt(span.EndTime().UnixNano(), 10),
	}
	if span.Parent().IsValid() {
		encoded["parentSpanId"] = span.Parent().SpanID().String()
	}
	if status := span.Status(); status.Code == codes.Error {
		const failed = 2 // the SDK numbers it otherwise
		encoded["status"] = object{"code": failed, "message": status.Description}
	}
	return encoded
}

func encodeAttributes(all []attribute.KeyValue) []object {
	encoded := make([]object, len(all))
	for i, one := range all {
		value := object{"stringValue": one.Value.String()}
		if one.Value.Type() == attribute.INT64 {
			value = object{"intValue": one.Value.String()}
		}
		encoded[i] = object{"key": one.Key, "value": value}
	}
	return encoded
}
