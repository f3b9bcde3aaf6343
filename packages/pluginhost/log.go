package pluginhost

import (
	"context"
	"log/slog"
	"sync/atomic"
)

// maxLogLines is for one call.
const maxLogLines = 100

// limitedLog keeps what a plugin logs under its own key, so that it cannot pose as the server.
func limitedLog(to *slog.Logger) *slog.Logger {
	return slog.New(limited{to.Handler(), new(atomic.Int32)}).WithGroup("data")
}

type limited struct {
	slog.Handler
	lines *atomic.Int32
}

func (l limited) Handle(ctx context.Context, record slog.Record) error {
	switch line := l.lines.Add(1); {
	case line == maxLogLines+1:
		record = slog.NewRecord(record.Time, slog.LevelWarn, "the rest of this call's log is left out", 0)
	case line > maxLogLines:
		return nil
	}
	return l.Handler.Handle(ctx, record)
}

func (l limited) WithAttrs(attrs []slog.Attr) slog.Handler {
	return limited{l.Handler.WithAttrs(attrs), l.lines}
}

func (l limited) WithGroup(name string) slog.Handler {
	return limited{l.Handler.WithGroup(name), l.lines}
}
