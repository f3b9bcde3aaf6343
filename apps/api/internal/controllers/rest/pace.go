package rest

import (
	"context"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// SendTimeout is what a client gets for sending a request and taking its reply, beyond the route's own time.
	SendTimeout = 5 * time.Minute
	// transferTimeout is for a large file on a slow line.
	transferTimeout = time.Hour
)

// Admission shares the process among sites.
type Admission interface {
	Admit(ctx context.Context, site contracts.SiteRef, who *contracts.Actor) (context.Context, fairshare.Place, error)
}

// Timeouts is how long routes may take.
type Timeouts struct{ Read, Write time.Duration }

// pace is how long a route may run. With none, that goes by its method.
type pace int

const (
	// lengthy is a read that gets the time of a write.
	lengthy pace = iota + 1
	// transfer gets transferTimeout.
	transfer
	// lasting has no deadline, and a place only until its reply begins. It must time each write itself.
	lasting
)

// Lengthy is for a GET that reads a whole site.
func (r Route) Lengthy() Route { return r.paced(lengthy) }

// Lasting is for a route that stays open, and times each of its writes.
func (r Route) Lasting() Route { return r.paced(lasting) }

// Unqueued is for a route that must answer under any load, or that is of no known site and waits on its client.
func (r Route) Unqueued() Route {
	r.unqueued = true
	return r
}

func (r Route) paced(p pace) Route {
	r.pace = p
	return r
}

func (t Timeouts) of(route Route) time.Duration {
	switch {
	case route.pace == lasting:
		return 0
	case route.pace == transfer:
		return max(transferTimeout, t.Write)
	case route.pace == lengthy || route.operation.Method != http.MethodGet:
		return t.Write
	default:
		return t.Read
	}
}

// inTurn runs a route once it has a place, and until its deadline.
func (a *API) inTurn(c echo.Context, call *Call, route Route, run func()) (err error) {
	request := c.Request()
	ctx := request.Context()
	if !route.unqueued {
		site := call.Site
		// Readers must not be able to keep a site's members from signing in.
		if path := route.operation.Path; isAboutAnAccount(path) || path == "/api/site" {
			site = contracts.SiteRef{}
		}
		if ctx, call.place, err = a.Admission.Admit(ctx, site, call.Actor); err != nil {
			return err
		}
		defer call.place.Release()
	}
	if timeout := a.Timeouts.of(route); timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
		// The server's own deadline is that of a read.
		if timeout > a.Timeouts.Read {
			allowWriting(c.Response(), timeout+SendTimeout)
		}
	}
	c.SetRequest(request.WithContext(ctx))
	defer c.SetRequest(request)
	run()
	return nil
}

func allowWriting(w http.ResponseWriter, duration time.Duration) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(duration)) // a test's recorder has none
}
