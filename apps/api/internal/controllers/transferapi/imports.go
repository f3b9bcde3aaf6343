// Package transferapi serves imports, exports and backups.
package transferapi

import (
	"context"
	"errors"
	"io"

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
	const formOverhead, maxParts = 1 << 20, 10
	request := rest.CallOf(ctx).Stream()
	if err := service.MayUpload(ctx, who); err != nil {
		return none, err
	} else if request.ContentLength > service.MaxBytes+formOverhead {
		return none, service.ErrTooLarge()
	}
	parts, err := request.MultipartReader()
	for i := 0; err == nil && i < maxParts; i++ {
		part, failure := parts.NextPart()
		if err = failure; err == nil && part.FormName() == "file" {
			return service.Upload(ctx, who, part.FileName(), arriving{part})
		}
	}
	return none, contracts.NoFile.At("file", contracts.IssueRequired, "is required, in a multipart/form-data body")
}

// arriving makes a refusal of what can go wrong with a client's stream.
type arriving struct{ io.Reader }

func (a arriving) Read(p []byte) (int, error) {
	n, err := a.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = contracts.InvalidFile.At("file", contracts.IssueInvalidFormat, "did not arrive whole")
	}
	return n, err
}
