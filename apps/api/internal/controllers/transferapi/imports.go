// Package transferapi serves imports, exports and backups.
package transferapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/imports"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// ImportPath names an import.
type ImportPath struct {
	ID string `path:"import"`
}

type startInput struct {
	ImportPath
	Body *contracts.ImportOptions
}

type one = rest.One[contracts.Import]

// RegisterImports adds the routes.
func RegisterImports(api *rest.API, service *imports.Service) {
	const all, each = "/api/imports", "/api/imports/{import}"
	g := api.Group("Imports", "Upload a file, preview it, start it, and ask for it until it is done.")

	rest.Staff(g, rest.On("GET "+all, "listImports", "List the latest imports"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.Import], error) {
			return rest.Items(service.List(ctx, who))
		})
	rest.Staff(g, rest.On("POST "+all, "uploadImport", "Upload a file, and learn its format").Creates().TakesForm("file"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (one, error) {
			return rest.Item(upload(ctx, service, who))
		})
	rest.Staff(g, rest.On("GET "+each, "getImport", "Get an import's progress and report"),
		func(ctx context.Context, who contracts.Actor, in *ImportPath) (one, error) {
			return rest.Item(service.Get(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("POST "+each+"/preview", "previewImport", "Have a report made of what an import would do"),
		func(ctx context.Context, who contracts.Actor, in *startInput) (one, error) {
			return rest.Item(service.Start(ctx, who, in.ID, rest.OrZero(in.Body), true))
		})
	rest.Staff(g, rest.On("POST "+each+"/start", "startImport", "Start an import, or resume it"),
		func(ctx context.Context, who contracts.Actor, in *startInput) (one, error) {
			return rest.Item(service.Start(ctx, who, in.ID, rest.OrZero(in.Body), false))
		})
	rest.Staff(g, rest.On("POST "+each+"/stop", "stopImport", "Stop an import"),
		func(ctx context.Context, who contracts.Actor, in *ImportPath) (one, error) {
			return rest.Item(service.Stop(ctx, who, in.ID))
		})
	rest.Staff(g, rest.On("DELETE "+each, "deleteImport", "Delete an import's file and report; what it imported stays"),
		func(ctx context.Context, who contracts.Actor, in *ImportPath) (rest.Deleted, error) {
			return rest.Gone(service.Delete(ctx, who, in.ID))
		})
}

func upload(ctx context.Context, service *imports.Service, who contracts.Actor) (none contracts.Import, err error) {
	const formOverhead = 1 << 20
	call := rest.CallOf(ctx)
	if err := service.MayUpload(ctx, who); err != nil {
		return none, err
	} else if call.Request().ContentLength > service.MaxBytes+formOverhead {
		return none, service.ErrTooLarge()
	}
	name, file, err := call.FormFile()
	if err != nil {
		return none, err
	}
	return service.Upload(ctx, who, name, file)
}
