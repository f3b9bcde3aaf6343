package pluginrun

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// The same failure is stored again only after this.
	keepEvery      = 5 * time.Second
	maxReasonBytes = 500
)

// latestFailure is a plugin's. However many calls fail at once, one at a time stores it.
type latestFailure struct {
	sync.Mutex
	reason  string
	at      contracts.Time
	storing bool
}

// Failed logs a failure, and keeps it for the site's admin.
func (r *Runner) Failed(p *Running, where string, err error) {
	if errors.Is(err, errPaused) || errors.Is(err, pluginhost.ErrStopped) {
		return
	}
	reason, now, latest := where+": "+reasonOf(err), r.Now(), &p.failure
	p.backend.logger.Warn("a plugin failed", "error", reason)
	latest.Lock()
	defer latest.Unlock()
	if reason == latest.reason && latest.at.Add(keepEvery).After(now) {
		return
	}
	if latest.reason, latest.at = reason, now; latest.storing {
		return
	}
	latest.storing = true
	// Twice at most, or a steady stream of failures would keep this caller for ever.
	for stored, left := "", 2; stored != latest.reason && left > 0; left-- {
		stored, now = latest.reason, latest.at
		latest.Unlock()
		r.store(p, stored, now)
		latest.Lock()
	}
	latest.storing = false
}

func (r *Runner) store(p *Running, reason string, at contracts.Time) {
	err := r.InSite(context.Background(), p.choice.SiteID, func(ctx context.Context) error {
		return r.Failures.Fail(ctx, p.choice.SiteID, p.choice.PluginID, reason, at)
	})
	if err != nil {
		p.backend.logger.Warn("cannot keep a plugin's failure", "error", err)
	}
}

// addresses matches them past their hosts, where deploy hooks and the like have their secrets.
var addresses = regexp.MustCompile(`(https?://)(?:[^\s/"@]*@)?([^\s/"?#]+)[^\s"]*`)

func reasonOf(err error) string { return shown(addresses.ReplaceAllString(err.Error(), "$1$2")) }

func shown(text string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(text[:min(len(text), maxReasonBytes)], "\x00", ""), "")
}
