// Package schemaapi serves collections and fields.
package schemaapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const typeScriptMediaType = "text/typescript"

type exportInput struct {
	Format string `query:"format" enum:"json,typescript" doc:"typescript gives declarations as bare text."`
}

// Register adds the routes.
func Register(api *rest.API, service *schema.Service, version string) {
	g := api.Group("Schema", "Collections and their fields. Each collection is a table, and each field a column.")
	registerCollections(g, service)
	registerFields(g, service)
	registerBlockTypes(g, service)
	registerRelations(g, service)

	rest.StaffFile[schema.SchemaExport](g, rest.On("GET /api/schema", "exportSchema", "Export the whole schema"), typeScriptMediaType,
		func(ctx context.Context, who contracts.Actor, in *exportInput) (rest.File, error) {
			export, err := service.Export(ctx, who)
			if err != nil || in.Format == "typescript" {
				return rest.File{ContentType: typeScriptMediaType + "; charset=utf-8", Body: []byte(export.TypeScript())}, err
			}
			return rest.Enveloped(export)
		})
	rest.Staff(g, rest.On("GET /api/manifest", "getManifest", "Describe the collections to an editing interface"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (schema.Manifest, error) {
			return service.Manifest(ctx, who, version)
		})
	rest.Staff(g, rest.On("GET /api/schema/orphans", "listOrphans", "List the ec_ tables that no collection claims, for instance owners"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.Orphan], error) {
			return rest.Items(service.Orphans(ctx, who))
		})
}
