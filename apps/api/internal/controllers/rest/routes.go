package rest

import (
	"context"
	"net/http"
	"reflect"
	"strconv"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	tokenScheme   = "token"
	sessionScheme = "session"
)

// Route describes an operation.
type Route struct {
	operation huma.Operation
	rate      limits.Rate
	// stream describes a body that the route reads for itself.
	stream *huma.RequestBody
	// rehearses is set for a route that takes dryRun.
	rehearses bool
	pace      pace
	unqueued  bool
}

// On describes the operation at "METHOD /path". Generated clients use id as its name.
func On(pattern, id, summary string) Route {
	method, path, _ := strings.Cut(pattern, " ")
	return Route{operation: huma.Operation{Method: method, Path: path, OperationID: id, Summary: summary, DefaultStatus: http.StatusOK}}
}

// Creates makes the route answer 201.
func (r Route) Creates() Route {
	r.operation.DefaultStatus = http.StatusCreated
	return r
}

// Limit gives the route a stricter rate limit, which it shares with others of that rate.
func (r Route) Limit(rate limits.Rate) Route {
	r.rate = rate
	return r
}

func (r Route) forStaff() Route {
	if r.operation.Security == nil {
		r.operation.Security = []map[string][]string{{tokenScheme: {}}, {sessionScheme: {}}}
	}
	return r
}

func (r Route) ofASite() Route {
	text := &huma.Schema{Type: huma.TypeString}
	r.operation.Parameters = append(r.operation.Parameters,
		&huma.Param{Name: "site", In: "query", Schema: text, Description: "A site's slug or id. Without it the Host decides, else the site default."},
		&huma.Param{Name: SiteHeader, In: "header", Schema: text, Description: "The same as site."},
	)
	return r
}

// Own is Staff for a route about one's own account, which the service refuses to a token.
func Own[I, O any](g Group, route Route, handle func(context.Context, contracts.Actor, *I) (O, error)) {
	route.operation.Security = []map[string][]string{{sessionScheme: {}}}
	Staff(g, route, handle)
}

// Staff adds a route for signed-in members. Permissions are for the service to check.
func Staff[I, O any](g Group, route Route, handle func(context.Context, contracts.Actor, *I) (O, error)) {
	register(g, enveloping[O](g, route.forStaff()), g.api.staffGate, func(ctx context.Context, call *Call, input *I) (*bareReply, error) {
		return wrap[O](route)(handle(ctx, *call.Actor, input))
	})
}

// Public adds a route that needs no sign-in, about one site.
func Public[I, O any](g Group, route Route, handle func(context.Context, contracts.SiteRef, *I) (O, error)) {
	register(g, enveloping[O](g, route.ofASite()), g.api.publicGate, func(ctx context.Context, call *Call, input *I) (*bareReply, error) {
		return wrap[O](route)(handle(ctx, call.Site, input))
	})
}

// Anybody is Public for a route that shows a member of that site more than a stranger.
func Anybody[I, O any](g Group, route Route, handle func(context.Context, contracts.Actor, *I) (O, error)) {
	route.operation.Security = []map[string][]string{{}, {tokenScheme: {}}, {sessionScheme: {}}}
	Public(g, route, func(ctx context.Context, site contracts.SiteRef, input *I) (O, error) {
		if who := CallOf(ctx).Actor; who != nil && who.SiteID == site.ID {
			return handle(ctx, *who, input)
		}
		return handle(ctx, contracts.Stranger(site.ID), input)
	})
}

// Open adds a route that needs neither a sign-in nor a site.
func Open[I, O any](g Group, route Route, handle func(context.Context, *I) (O, error)) {
	register(g, enveloping[O](g, route), g.api.openGate, func(ctx context.Context, _ *Call, input *I) (*bareReply, error) {
		return wrap[O](route)(handle(ctx, input))
	})
}

// StatusChooser is a reply whose status depends on what happened.
type StatusChooser interface{ HTTPStatus() int }

// enveloping describes a route's reply.
func enveloping[O any](g Group, route Route) Route {
	status, schema := route.operation.DefaultStatus, g.api.schemaOf(reflect.TypeFor[Envelope[O]]())
	route.operation.Responses = map[string]*huma.Response{
		strconv.Itoa(status): {Description: http.StatusText(status), Content: map[string]*huma.MediaType{echo.MIMEApplicationJSON: {Schema: schema}}},
	}
	return route
}

func wrap[O any](route Route) func(O, error) (*bareReply, error) {
	return func(data O, err error) (*bareReply, error) {
		status := route.operation.DefaultStatus
		if chooser, ok := any(data).(StatusChooser); ok {
			status = chooser.HTTPStatus()
		}
		return &bareReply{status, Envelope[O]{Success: true, Data: data}}, err
	}
}

func register[I, O any](g Group, route Route, admits gate, handle func(context.Context, *Call, *I) (*O, error)) {
	operation := route.operation
	operation.Tags = []string{g.tag}
	// checkBody has read the body by the time huma looks at it.
	operation.MaxBodyBytes, operation.BodyReadTimeout = -1, -1
	_, hasBody := reflect.TypeFor[I]().FieldByName("Body")
	_, route.rehearses = reflect.TypeFor[I]().FieldByName("DryRun")
	operation.Middlewares = huma.Middlewares{func(ctx huma.Context, next func(huma.Context)) {
		c := humaecho.UnwrapV4(ctx)
		call := CallOf(ctx.Context())
		call.echo = c
		err := g.api.admit(c, route, admits)
		if err == nil && hasBody {
			err = checkBody(c.Request())
		}
		if err == nil {
			err = g.api.inTurn(c, call, route, func() { next(ctx) })
		}
		if err != nil {
			c.Error(err)
		}
	}}
	huma.Register(g.api.huma, operation, func(ctx context.Context, input *I) (*O, error) {
		call := CallOf(ctx)
		output, err := handle(ctx, call, input)
		if route.pace == lasting {
			call.place.Release()
		}
		if err != nil {
			return nil, call.Fail(err)
		}
		return output, nil
	})
	if route.stream != nil {
		g.api.streams[operation.OperationID] = route.stream
	}
}
