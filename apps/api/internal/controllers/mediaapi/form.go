package mediaapi

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// formOverhead is room for boundaries, labels and the thumbnail that EmDash's admin sends.
	formOverhead = 1 << 20
	maxTextBytes = 64 << 10
)

// withForm streams a multipart form, whose parts may come in any order, and hands over its file.
func withForm(ctx context.Context, service *media.Service, who contracts.Actor, use func(*media.Received, media.Labels) error) error {
	request := rest.CallOf(ctx).Stream()
	if request.ContentLength > service.MaxBytes+formOverhead {
		return service.ErrTooLarge()
	}
	// A form that stops inside a part's header would otherwise read as one that ended well.
	body := io.MultiReader(request.Body, strings.NewReader("\r\n"), cutShort{})
	request.Body = http.MaxBytesReader(nil, io.NopCloser(body), service.MaxBytes+formOverhead)
	parts, err := request.MultipartReader()
	if err != nil {
		return contracts.NoFile.At("file", contracts.IssueRequired, "is required, in a multipart/form-data body")
	}
	var file *media.Received
	var labels media.Labels
	texts := map[string]*string{"alt": &labels.Alt, "caption": &labels.Caption, "folderId": &labels.FolderID}
	for {
		part, err := parts.NextPart()
		switch {
		case errors.Is(err, io.EOF) && file == nil:
			return contracts.NoFile.At("file", contracts.IssueRequired, "is required")
		case errors.Is(err, io.EOF):
			return use(file, labels)
		case errors.As(err, new(*http.MaxBytesError)):
			return service.ErrTooLarge()
		case err != nil:
			return contracts.InvalidFile.Errorf("The form did not arrive whole.")
		case part.FormName() == "file" && file != nil:
			return contracts.Invalid("file", "was sent twice; upload one file at a time")
		case part.FormName() == "file":
			// Browsers write a quote in a file's name as %22.
			source := media.Source{Filename: strings.ReplaceAll(part.FileName(), "%22", `"`), StatedType: part.Header.Get("Content-Type"), Body: part}
			if file, err = service.Receive(ctx, who, source); err != nil {
				return err
			}
			defer file.Close()
		case texts[part.FormName()] != nil:
			text, _ := io.ReadAll(io.LimitReader(part, maxTextBytes)) // a failure shows at the next part
			*texts[part.FormName()] = string(text)
		}
	}
}

type cutShort struct{}

func (cutShort) Read([]byte) (int, error) { return 0, io.ErrUnexpectedEOF }
