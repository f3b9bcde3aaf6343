package deliveryapi

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/replies"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/changes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// Proxies close a connection that is silent for a minute, and a reader that takes nothing for as long is gone.
	heartbeat    = 25 * time.Second
	writeTimeout = time.Minute
)

type changesInput struct {
	LastEventID string `header:"Last-Event-ID" doc:"The id of the last event that was received."`
	After       string `query:"lastEventId" doc:"The same, for a first connection from EventSource."`
}

// RegisterChanges adds the stream of changes.
func RegisterChanges(api *rest.API, service *changes.Service, readings *reading.Service) {
	g := api.Group("Changes", "Server-sent events that name what went stale.")
	rest.PublicStream(g, rest.On("GET "+replies.StreamPath, "streamChanges", "Follow what goes stale").Gives("text/event-stream").Lasting(),
		func(ctx context.Context, site contracts.SiteRef, in *changesInput) (func(*echo.Response), error) {
			var after *int64
			if id := cmp.Or(in.LastEventID, in.After); id != "" {
				number, err := strconv.ParseUint(id, 10, 62)
				if after = new(int64(number)); err != nil {
					return nil, contracts.Invalid("Last-Event-ID", "must be the id of an event of this stream")
				}
			}
			watcher, err := service.Watch(ctx, site, after)
			return func(w *echo.Response) {
				defer watcher.Close()
				secret, _ := rest.BearerToken(rest.CallOf(ctx).Request())
				stream(ctx, w, watcher, func() bool { return readings.StillOpens(ctx, site, secret) })
			}, err
		})
}

// stream ends without a word: a reader resumes from its last id, and is then told of any refusal.
func stream(ctx context.Context, w *echo.Response, watcher *changes.Watcher, stillAllowed func() bool) {
	w.Header().Set(echo.HeaderContentType, "text/event-stream")
	w.Header().Set(echo.HeaderCacheControl, "no-store")
	w.Header().Set("X-Accel-Buffering", "no")
	control := http.NewResponseController(w.Writer)
	_ = control.SetReadDeadline(time.Time{}) // a test's recorder has none
	out := fmt.Appendf(nil, "retry: 1000\nid: %d\n\n", watcher.Number)
	for beats := time.Tick(heartbeat); ; {
		notices, more, err := watcher.Next(ctx)
		if err != nil || len(notices) > 0 && !stillAllowed() {
			return
		}
		for _, notice := range notices {
			data, _ := contracts.EncodeJSON(notice) // it holds only strings
			out = fmt.Appendf(out, "id: %d\ndata: %s\n\n", notice.Number, data)
		}
		_ = control.SetWriteDeadline(time.Now().Add(writeTimeout))
		if _, err := w.Write(out); err != nil || control.Flush() != nil || rest.IsHead(ctx) {
			return
		}
		select {
		case <-ctx.Done():
			return
		case <-beats:
			out = []byte(":\n\n")
		case <-more:
			out = nil
		}
	}
}
