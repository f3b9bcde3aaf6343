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
	route.operation.Responses = map[string]*huma.Response{
		"200": {Description: "OK", Content: map[string]*huma.MediaType{
			echo.MIMEApplicationJSON: {Schema: g.api.schemaOf(reflect.TypeFor[Envelope[O]]())},
			mediaType:                {Schema: &huma.Schema{Type: huma.TypeString}},
		}},
	}
	register(g, route.forStaff(), g.api.staffGate, func(ctx context.Context, call *Call, input *I) (*File, error) {
		file, err := handle(ctx, *call.Actor, input)
		return &file, err
	})
}

type bareReply struct {
	Status int
	Body   any
}

// Bare is Open for a route that a protocol keeps out of our envelope. It answers an O when it succeeds.
func Bare[O, I any](g Group, route Route, handle func(context.Context, *I) (status int, body any, err error)) {
	route.operation.Responses = map[string]*huma.Response{
		"200": {Description: "OK", Content: map[string]*huma.MediaType{echo.MIMEApplicationJSON: {Schema: g.api.schemaOf(reflect.TypeFor[O]())}}},
	}
	register(g, route, g.api.openGate, func(ctx context.Context, _ *Call, input *I) (*bareReply, error) {
		status, body, err := handle(ctx, input)
		return &bareReply{status, body}, err
	})
}
