package rest

import (
	"context"
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"sync"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	eventStream = "text/event-stream"
	// Proxies close a connection that is silent for a minute.
	heartbeat         = 15 * time.Second
	eventWriteTimeout = time.Minute
)

// Narrated is Staff for a route that takes long. A client that accepts text/event-stream gets a text event for each
// call of say, and then the usual envelope as a result event. A refusal that comes before any of that has its usual status.
func Narrated[I, O any](g Group, route Route, handle func(ctx context.Context, who contracts.Actor, input *I, say func(text string)) (O, error)) {
	route.operation.Responses = map[string]*huma.Response{"200": {Description: "OK", Content: map[string]*huma.MediaType{
		echo.MIMEApplicationJSON: {Schema: g.api.schemaOf(reflect.TypeFor[Envelope[O]]())},
		eventStream:              {Schema: &huma.Schema{Type: huma.TypeString, Description: `Events called text, with {"text"}, and last one called result, with the envelope of a success or a failure.`}},
	}}}
	register(g, route.forStaff(), g.api.staffGate, func(ctx context.Context, call *Call, input *I) (*huma.StreamResponse, error) {
		events := eventWriter{response: call.echo.Response()}
		data, err := func() (O, error) {
			if !strings.Contains(call.Request().Header.Get(echo.HeaderAccept), eventStream) {
				return handle(ctx, *call.Actor, input, nil)
			}
			defer events.keepAlive()()
			return handle(ctx, *call.Actor, input, func(text string) { events.send("text", map[string]string{"text": text}) })
		}()
		if err != nil && !events.response.Committed {
			return nil, err
		}
		return &huma.StreamResponse{Body: func(ctx huma.Context) {
			switch result := (Envelope[O]{Success: true, Data: data}); {
			case err != nil:
				events.send("result", call.Fail(err))
			case events.response.Committed:
				events.send("result", result)
			default:
				_ = humaecho.UnwrapV4(ctx).JSON(http.StatusOK, result) // the client has gone
			}
		}}, nil
	})
}

type eventWriter struct {
	mutex    sync.Mutex
	response *echo.Response
}

func (w *eventWriter) send(name string, value any) {
	data, _ := contracts.EncodeJSON(value) // replies always encode
	w.write(fmt.Sprintf("event: %s\ndata: %s\n\n", name, data))
}

// write reports nothing: the request's context ends when its client has gone.
func (w *eventWriter) write(text string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if header := w.response.Header(); !w.response.Committed {
		header.Set(echo.HeaderContentType, eventStream)
		header.Set(echo.HeaderCacheControl, "no-store")
		header.Set("X-Accel-Buffering", "no")
	}
	control := http.NewResponseController(w.response.Writer)
	_ = control.SetWriteDeadline(time.Now().Add(eventWriteTimeout))
	_, _ = w.response.Write([]byte(text))
	_ = control.Flush()
	_ = control.SetWriteDeadline(time.Time{})
}

func (w *eventWriter) keepAlive() (stop func()) {
	done := make(chan struct{})
	var beating sync.WaitGroup
	beating.Go(func() {
		for beats := time.Tick(heartbeat); ; {
			select {
			case <-done:
				return
			case <-beats:
				w.write(":\n\n")
			}
		}
	})
	return func() {
		close(done)
		beating.Wait()
	}
}
