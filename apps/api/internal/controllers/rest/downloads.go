package rest

import (
	"context"
	"io"
	"mime"
	"net/http"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Download is a file that is made as it is sent.
type Download struct {
	Filename, MediaType string
	Write               func(to io.Writer) error
}

// StaffDownload is Staff for a route that answers a file. Until its first byte it can still refuse.
func StaffDownload[I any](g Group, route Route, handle func(context.Context, contracts.Actor, *I) Download) {
	route.operation.Responses = map[string]*huma.Response{"200": {Description: "The file.", Content: map[string]*huma.MediaType{"*/*": {Schema: binary()}}}}
	register(g, route.forStaff().Lasting(), g.api.staffGate, func(ctx context.Context, call *Call, input *I) (*huma.StreamResponse, error) {
		download := handle(ctx, *call.Actor, input)
		return &huma.StreamResponse{Body: func(ctx huma.Context) {
			c := humaecho.UnwrapV4(ctx)
			err := download.Write(attachment{c.Response(), download})
			if err != nil && !c.Response().Committed {
				c.Error(err)
			} else if err != nil {
				// Half a file must not look like a whole one.
				if conn, _, failure := http.NewResponseController(c.Response()).Hijack(); failure == nil {
					_ = conn.Close()
				}
				call.Cause = err
			}
		}}, nil
	})
}

type attachment struct {
	response *echo.Response
	download Download
}

func (a attachment) Write(p []byte) (int, error) {
	if header := a.response.Header(); !a.response.Committed {
		header.Set(echo.HeaderContentType, a.download.MediaType)
		header.Set(echo.HeaderContentDisposition, mime.FormatMediaType("attachment", map[string]string{"filename": a.download.Filename}))
		a.response.WriteHeader(http.StatusOK)
	}
	allowWriting(a.response, SendTimeout)
	return a.response.Write(p)
}
