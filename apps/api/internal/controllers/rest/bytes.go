package rest

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Bytes is a reply that its route encodes itself.
type Bytes struct {
	ContentType string
	AppendTo    func([]byte) []byte
}

// Text is Bytes for a body that is already made.
func Text(contentType string, body []byte) Bytes {
	return Bytes{contentType, func(out []byte) []byte { return append(out, body...) }}
}

// Data is Bytes for the usual envelope.
func Data(appendData func([]byte) []byte) Bytes {
	return Bytes{echo.MIMEApplicationJSON, func(out []byte) []byte {
		return append(appendData(append(out, `{"success":true,"data":`...)), "}\n"...)
	}}
}

// PublicData is Public for a route that encodes an O itself, with Data.
func PublicData[O, I any](g Group, route Route, handle func(context.Context, contracts.SiteRef, *I) (Bytes, error)) {
	PublicBytes(g, enveloping[O](g, route), handle)
}

// Gives describes a reply outside the envelope.
func (r Route) Gives(mediaTypes ...string) Route {
	content := map[string]*huma.MediaType{}
	for _, mediaType := range mediaTypes {
		content[mediaType] = &huma.MediaType{Schema: &huma.Schema{Type: huma.TypeString}}
	}
	r.operation.Responses = map[string]*huma.Response{"200": {Description: "OK", Content: content}}
	return r
}

// PublicBytes is Public for a route that answers what its Gives describes.
func PublicBytes[I any](g Group, route Route, handle func(context.Context, contracts.SiteRef, *I) (Bytes, error)) {
	PublicStream(g, route, func(ctx context.Context, site contracts.SiteRef, input *I) (func(*echo.Response), error) {
		body, err := handle(ctx, site, input)
		return func(w *echo.Response) {
			w.Header().Set(echo.HeaderContentType, body.ContentType)
			w.WriteHeader(http.StatusOK)
			if buffer, held := w.Writer.(interface{ Append(func([]byte) []byte) }); held {
				buffer.Append(body.AppendTo)
			} else {
				_, _ = w.Write(body.AppendTo(nil)) // the client has gone
			}
		}, err
	})
}

// PublicStream is Public for a route that writes its own reply.
func PublicStream[I any](g Group, route Route, handle func(context.Context, contracts.SiteRef, *I) (func(*echo.Response), error)) {
	register(g, route.ofASite(), g.api.publicGate, func(ctx context.Context, call *Call, input *I) (*huma.StreamResponse, error) {
		return streamed(handle(ctx, call.Site, input))
	})
}

func streamed(write func(*echo.Response), err error) (*huma.StreamResponse, error) {
	return &huma.StreamResponse{Body: func(ctx huma.Context) { write(humaecho.UnwrapV4(ctx).Response()) }}, err
}
