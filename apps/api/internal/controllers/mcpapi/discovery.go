package mcpapi

import (
	"context"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	metadataPath = "/.well-known/oauth-protected-resource"
	emDashPath   = "/_emdash" + Path
)

// ProtectedResource tells a client where to get a token (RFC 9728).
type ProtectedResource struct {
	Resource             string            `json:"resource"`
	AuthorizationServers []string          `json:"authorization_servers"`
	Scopes               []contracts.Scope `json:"scopes_supported" doc:"What a client asks for unless it is told otherwise."`
	BearerMethods        []string          `json:"bearer_methods_supported"`
}

// A client takes only a document that names the very address it was given, so each of the two has its own.
func (s Server) registerDiscovery(g rest.Group) {
	describe := func(route rest.Route, path string) {
		rest.Bare[ProtectedResource](g, route, func(context.Context, *rest.None) (int, any, error) {
			return http.StatusOK, ProtectedResource{s.PublicURL + path, []string{s.PublicURL}, toolScopes(), []string{"header"}}, nil
		})
	}
	describe(rest.On("GET "+metadataPath+Path, "discoverMCP", "Learn where an agent gets a token; there is no envelope"), Path)
	describe(rest.On("GET "+metadataPath, "discoverMCPOfEmDash", "Learn the same of EmDash's path"), emDashPath)
}

// toolScopes leaves out admin, which few tools need and which opens members and tokens too.
func toolScopes() []contracts.Scope {
	return []contracts.Scope{
		contracts.ScopeContentRead, contracts.ScopeContentWrite, contracts.ScopeMediaRead, contracts.ScopeMediaWrite,
		contracts.ScopeSchemaRead, contracts.ScopeSchemaWrite, contracts.ScopeSettingsRead, contracts.ScopeSettingsManage,
	}
}

// Challenge points each 401 of the server at its document. It must see a path before that is rewritten.
func Challenge(publicURL string) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if path := strings.TrimSuffix(c.Request().URL.Path, "/"); path == Path || path == emDashPath {
				response := c.Response()
				response.Before(func() {
					if response.Status == http.StatusUnauthorized {
						response.Header().Set(echo.HeaderWWWAuthenticate, `Bearer resource_metadata="`+publicURL+metadataPath+strings.TrimSuffix(path, emDashPath)+`"`)
					}
				})
			}
			return next(c)
		}
	}
}
