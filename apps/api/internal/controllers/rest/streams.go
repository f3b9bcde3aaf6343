package rest

import (
	"context"
	"errors"
	"io"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humaecho"
	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func binary() *huma.Schema { return &huma.Schema{Type: huma.TypeString, Format: "binary"} }

// Takes describes a body of bytes, which the route reads through Call.Stream.
func (r Route) Takes(mediaType string) Route { return r.paced(transfer).taking(mediaType, binary()) }

// TakesForm describes a multipart body of one file and some texts, which the route reads through Call.Stream.
func (r Route) TakesForm(file string, texts ...string) Route {
	form := &huma.Schema{Type: huma.TypeObject, Required: []string{file}, Properties: map[string]*huma.Schema{file: binary()}}
	for _, name := range texts {
		form.Properties[name] = &huma.Schema{Type: huma.TypeString}
	}
	return r.paced(transfer).taking(echo.MIMEMultipartForm, form)
}

func (r Route) taking(mediaType string, schema *huma.Schema) Route {
	r.stream = &huma.RequestBody{Required: true, Content: map[string]*huma.MediaType{mediaType: {Schema: schema}}}
	return r
}

// Stream returns the request, with time to read a large body.
func (c *Call) Stream() *http.Request {
	_ = http.NewResponseController(c.echo.Response()).SetReadDeadline(time.Now().Add(transferTimeout)) // a test's recorder has none
	return c.Request()
}

// FormFile returns the part of a multipart body that is called file.
func (c *Call) FormFile() (filename string, file io.Reader, _ error) {
	const maxParts = 10
	parts, err := c.Stream().MultipartReader()
	for i := 0; err == nil && i < maxParts; i++ {
		part, failure := parts.NextPart()
		if err = failure; err == nil && part.FormName() == "file" {
			return part.FileName(), arriving{part}, nil
		}
	}
	return "", nil, contracts.NoFile.At("file", contracts.IssueRequired, "is required, in a multipart/form-data body")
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

// Sender writes a reply. It returns an error only while it has written nothing.
type Sender func(http.ResponseWriter, *http.Request) error

// Stream is Open for a route that sends a stored file. It takes no place, which a slow reader would keep.
func Stream[I any](g Group, route Route, handle func(context.Context, *I) (Sender, error)) {
	route.operation.Responses = map[string]*huma.Response{"200": {Description: "The bytes.", Content: map[string]*huma.MediaType{"*/*": {Schema: binary()}}}}
	register(g, route.paced(transfer).Unqueued(), g.api.openGate, func(ctx context.Context, _ *Call, input *I) (*huma.StreamResponse, error) {
		write, err := handle(ctx, input)
		return &huma.StreamResponse{Body: func(ctx huma.Context) {
			c := humaecho.UnwrapV4(ctx)
			if err := write(c.Response(), c.Request()); err != nil {
				c.Error(err)
			}
		}}, err
	})
}
