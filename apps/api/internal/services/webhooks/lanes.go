package webhooks

import (
	"sync"
	"sync/atomic"
	"time"
)

const (
	laneWidth = 3
	stuckFor  = 2 * time.Second
)

// lanes keeps a receiver that hangs from holding the workers that mail and schedules need too.
type lanes struct{ byWebhook sync.Map }

type lane struct {
	places    chan struct{}
	lastEntry atomic.Int64
}

// enter waits for a place while the lane is moving, and gives up once it is stuck.
func (all *lanes) enter(webhookID string) (leave func(), entered bool) {
	stored, _ := all.byWebhook.LoadOrStore(webhookID, &lane{places: make(chan struct{}, laneWidth)})
	l := stored.(*lane)
	for {
		patience := stuckFor - time.Since(time.Unix(0, l.lastEntry.Load()))
		select {
		case l.places <- struct{}{}:
			l.lastEntry.Store(time.Now().UnixNano())
			return func() { <-l.places }, true
		case <-time.After(max(patience, 10*time.Millisecond)):
			if patience <= 0 {
				return nil, false
			}
		}
	}
}
