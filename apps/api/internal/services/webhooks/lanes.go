package webhooks

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// Of the queue's ten workers, one webhook may hold three, and one site's webhooks five.
	webhookWidth = 3
	siteWidth    = 5
	stuckFor     = 2 * time.Second
)

// lanes keeps a receiver that hangs from holding the workers that mail and schedules need too.
type lanes struct{ byKey sync.Map }

type lane struct {
	places    chan struct{}
	lastEntry atomic.Int64
}

// enter takes a place in a webhook's lane and one in its site's.
func (all *lanes) enter(hook contracts.Webhook) (leave func(), entered bool) {
	leaveOwn, entered := all.take(hook.ID, webhookWidth)
	if !entered {
		return nil, false
	}
	leaveSites, entered := all.take(hook.SiteID, siteWidth)
	if !entered {
		leaveOwn()
		return nil, false
	}
	return func() {
		leaveSites()
		leaveOwn()
	}, true
}

// take waits for a place while the lane is moving, and gives up once it is stuck.
func (all *lanes) take(key string, width int) (leave func(), entered bool) {
	stored, _ := all.byKey.LoadOrStore(key, &lane{places: make(chan struct{}, width)})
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
