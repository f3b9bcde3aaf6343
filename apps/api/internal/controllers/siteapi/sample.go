package siteapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RegisterSample adds the route for sample content.
func RegisterSample(api *rest.API, service *seeds.Service) {
	g := api.Group("Sample content", "A small journal, for trying things.")
	rest.Staff(g, rest.On("POST /api/sample-content", "addSampleContent", "Add the sample collections and entries that the site lacks"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (contracts.Report, error) {
			return service.ImportSample(ctx, who)
		})
}
