package e2e

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/internal/bintest"
)

func TestMetricsAreAtTheirOwnAddressAndNoClientCanAddLabels(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		token, address := in.ownerToken(), freeAddress(t)
		server := in.start("--metrics-addr", address)
		server.call(token, "POST /api/schema/collections", `{"slug":"posts","label":"Posts"}`)
		server.call(token, "POST /api/content/posts", `{"slug":"chosen","data":{}}`)
		server.call(token, "POST /api/content/posts/chosen/schedule", `{"scheduledAt":"`+time.Now().Add(3*time.Second).Format(time.RFC3339Nano)+`"}`)
		server.eventually("the job is counted", func() bool {
			_, text := fetch(http.DefaultClient, "http://"+address+"/metrics")
			return strings.Contains(text, `pilcrow_job_attempts_total{kind="content.publish",outcome="done"} 1`)
		})
		for range 3 {
			server.call("", "GET /api/public/content/posts/chosen", "")
		}
		for _, path := range []string{"/metrics", `/chosen"`, "/api/public/chosen"} {
			if status := statusOf(server.url + path); status != http.StatusNotFound {
				t.Errorf("%s answers %d", path, status)
			}
		}
		var text string
		server.eventually("the last request is counted", func() bool {
			_, text = fetch(http.DefaultClient, "http://"+address+"/metrics")
			return strings.Contains(text, `pilcrow_http_failures_total{code="NOT_FOUND"} 3`)
		})
		for _, line := range []string{
			`pilcrow_http_requests_total{method="POST",route="/api/content/:collection",status="201"} 1`,
			`pilcrow_http_request_duration_seconds_count{method="GET",route="cache"} 2`, `pilcrow_cache_requests_total{outcome="hit"} 2`,
			"# TYPE pilcrow_http_requests_total counter", "pilcrow_ready 1", "pilcrow_job_delay_seconds 0", "pilcrow_requests_running 0",
		} {
			if !strings.Contains(text, line+"\n") {
				t.Errorf("there is no line %s", line)
			}
		}
		if t.Failed() || strings.Contains(text, "chosen") || !strings.Contains(text, "\ngo_goroutines ") {
			t.Errorf("the metrics are:\n%s", text)
		}
	})
}

func TestTracesJoinTheCallersAndHoldNoContent(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		var received bintest.Log
		collector := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			if body, _ := io.ReadAll(r.Body); r.URL.Path == "/v1/traces" && r.Header.Get("X-Key") == "open sesame" {
				_, _ = received.Write(append(body, '\n'))
			}
		}))
		defer collector.Close()
		token := in.ownerToken()
		server := in.start("--traces-url", collector.URL, "--traces-headers", "X-Key=open%20sesame")
		server.call(token, "POST /api/schema/collections", `{"slug":"posts","label":"Posts"}`)
		const traceID, callerID = "0123456789abcdef0123456789abcdef", "fedcba9876543210"
		request, _ := http.NewRequest(http.MethodPost, server.url+"/api/content/posts", strings.NewReader(`{"slug":"confidential","data":{}}`))
		request.Header = http.Header{"Authorization": {"Bearer " + token}, "Traceparent": {"00-" + traceID + "-" + callerID + "-01"}}
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		response.Body.Close()
		server.stop()

		spans := gjson.Get(received.String(), "..#.resourceSpans.0.scopeSpans.0.spans|@flatten")
		root := spans.Get(`#(parentSpanId=="` + callerID + `")`)
		if root.Get("name").Str != "POST /api/content/:collection" || root.Get("traceId").Str != traceID ||
			root.Get(`attributes.#(key=="pilcrow.request_id").value.stringValue`).Str != response.Header.Get("X-Request-Id") {
			t.Errorf("the request's span is %s", root)
		}
		if statements := spans.Get(`#(parentSpanId=="` + root.Get("spanId").Str + `")#.name`).Raw; !strings.Contains(statements, `"INSERT"`) {
			t.Errorf("its statements are %s", statements)
		}
		if strings.Contains(received.String(), "confidential") || strings.Contains(received.String(), token) {
			t.Errorf("the traces hold %s", &received)
		}
	})
}
