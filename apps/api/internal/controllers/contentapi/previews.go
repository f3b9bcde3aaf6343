package contentapi

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/previews"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// PreviewRequest asks for a preview link.
type PreviewRequest struct {
	ExpiresIn json.RawMessage `json:"expiresIn,omitempty" doc:"Seconds, or such as 30m, 1h (the default) or 7d."`
}

// Lifetime is ExpiresIn as a text.
func (r PreviewRequest) Lifetime() string { return strings.Trim(string(r.ExpiresIn), `"`) }

// RegisterPreviews adds the route that makes preview links.
func RegisterPreviews(api *rest.API, service *previews.Service) {
	g := api.Group("Previews", "Signed, expiring links to one entry's draft.")

	rest.Staff(g, rest.On("POST "+entryPath+"/preview-url", "createPreviewLink", "Make a link that shows the draft on the site"),
		func(ctx context.Context, who contracts.Actor, in *entryInput[*PreviewRequest]) (previews.PreviewLink, error) {
			return service.Link(ctx, who, in.Ref(), rest.OrZero(in.Body).Lifetime())
		})
}
