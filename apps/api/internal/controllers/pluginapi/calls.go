package pluginapi

import (
	"context"
	"maps"
	"net"
	"net/http"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/plugins"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxBodyBytes = 1 << 20

type callInput struct {
	PluginPath
	Route string `path:"route" doc:"It may have slashes."`
}

type metadataInput struct {
	Path   string `query:"path" required:"true" doc:"The page's path on the site."`
	Locale string `query:"locale"`
}

// RegisterCalls adds the routes at which plugins answer.
func RegisterCalls(api *rest.API, service *plugins.Service, publicURL string, visitors Visitors) {
	g := api.Group("Plugins' routes", "What the plugins that a site has enabled answer. A route is private unless its plugin declares it public.")

	for _, method := range pluginhost.Methods() {
		route := rest.On(method+" /api/plugins/{plugin}/{route}", strings.ToLower(method)+"PluginRoute", "Call a plugin's route with "+method)
		hasBody := method != http.MethodGet && method != http.MethodDelete
		if hasBody {
			route = route.TakesJSONOrForm()
		}
		find := func(ctx context.Context, site contracts.SiteRef, param func(string) string) (plugins.Endpoint, bool, error) {
			endpoint, err := service.Find(ctx, site, param("plugin"), method, param("route"))
			return endpoint, endpoint.Public, err
		}
		rest.Either[callInput](g, route, find, func(ctx context.Context, call *rest.Call, endpoint plugins.Endpoint) (_ func(*echo.Response), err error) {
			request := plugin.Request{Method: method, URL: publicURL + call.Request().URL.RequestURI(), Visitor: visitors.Of(ctx)}
			if err = call.Count(api.Limiter, endpoint.Rate); err == nil && hasBody {
				request.Body, request.Input, request.Form, err = call.JSONOrForm(maxBodyBytes)
			}
			if err != nil {
				return nil, err
			}
			response, err := service.Call(ctx, call.Actor, endpoint, request)
			if err == nil && endpoint.Public && response.PassTo != "" && response.PassTo != call.Site.ID {
				if other, takes, failure := publicIn(ctx, api.Sites, service, response.PassTo, endpoint, method); takes {
					response, err = service.Call(ctx, nil, other, request)
				} else {
					err = failure
				}
			}
			if err == nil && response.Status < http.StatusBadRequest && endpoint.Public && method == http.MethodGet && endpoint.CacheControl != "" {
				call.Header.Set("Cache-Control", endpoint.CacheControl)
			}
			return func(w *echo.Response) { write(w, response) }, err
		})
	}
	rest.Public(g, rest.On("GET /api/public/metadata", "getPageMetadata", "Get the tags that plugins have for a page's head"),
		func(ctx context.Context, site contracts.SiteRef, in *metadataInput) (rest.All[plugin.Metadata], error) {
			return rest.Items(service.PageMetadata(ctx, site, in.Path, in.Locale))
		})
}

// publicIn finds the same route in another site, if a stranger could call it there.
func publicIn(ctx context.Context, sites rest.Sites, service *plugins.Service, siteID string, like plugins.Endpoint, method string) (endpoint plugins.Endpoint, found bool, _ error) {
	site, err := sites.Resolve(ctx, siteID, "")
	if err == nil && !site.Suspended {
		endpoint, err = service.Find(ctx, site, like.PluginID(), method, like.Name)
	}
	if refusal, refused := contracts.AsRefusal(err); refused && refusal.Code.Kind != contracts.KindUnavailable {
		return endpoint, false, nil
	}
	return endpoint, err == nil && endpoint.Public, err
}

// Visitors is the trusted proxies.
type Visitors []*net.IPNet

// Of is who sent the request of ctx, without anything that would let a plugin act as them.
func (proxies Visitors) Of(ctx context.Context) plugin.Visitor {
	call, isRequest := rest.CallIn(ctx)
	if !isRequest {
		return plugin.Visitor{Header: http.Header{}}
	}
	header := call.Request().Header.Clone()
	maps.DeleteFunc(header, func(name string, _ []string) bool {
		// Proxies that sign people in pass their credentials on under names of their own.
		return name == "Cookie" || slices.ContainsFunc([]string{"Authorization", "Cf-Access-", "-Access-Token", "-Jwt", "X-Amzn-Oidc-"}, func(part string) bool {
			return strings.Contains(name, part)
		})
	})
	peer, _, _ := net.SplitHostPort(call.Request().RemoteAddr) // without one it is no proxy
	proxied := slices.ContainsFunc(proxies, func(trusted *net.IPNet) bool { return trusted.Contains(net.ParseIP(peer)) })
	return plugin.Visitor{IP: call.Client.Address, Header: header, Proxied: proxied}
}
