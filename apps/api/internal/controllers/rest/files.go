package rest

import (
	"context"
	"reflect"

	"github.com/danielgtaylor/huma/v2"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// File is a reply outside the envelope.
type File struct {
	ContentType string `header:"Content-Type" hidden:"true"`
	Body        []byte
}

// Enveloped is the usual reply as a File, for a route that can give either.
func Enveloped[O any](data O) (File, error) {
	body, err := contracts.EncodeJSON(Envelope[O]{Success: true, Data: data})
	return File{ContentType: echo.MIMEApplicationJSON, Body: body}, err
}

// StaffFile is Staff for a route that answers an enveloped O, or text of another media type.
func StaffFile[O, I any](g Group, route Route, mediaType string, handle func(context.Context, contracts.Actor, *I) (File, error)) {
	route.operation.Security = []map[string][]string{{tokenScheme: {}}}
	route.operation.Responses = map[string]*huma.Response{
		"200": {Description: "OK", Content: map[string]*huma.MediaType{
			echo.MIMEApplicationJSON: {Schema: g.api.schemaOf(reflect.TypeFor[Envelope[O]]())},
			mediaType:                {Schema: &huma.Schema{Type: huma.TypeString}},
		}},
	}
	register(g, route, g.api.staffGate, func(ctx context.Context, call *Call, input *I) (*File, error) {
		file, err := handle(ctx, *call.Actor, input)
		return &file, err
	})
}
