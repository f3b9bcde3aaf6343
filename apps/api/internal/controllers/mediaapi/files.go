package mediaapi

import (
	"context"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type fileInput struct {
	Key    string           `path:"key"`
	Width  rest.OptionalInt `query:"w" doc:"Up to 4096. An image is never enlarged."`
	Height rest.OptionalInt `query:"h"`
	Fit    string           `query:"fit" doc:"With both w and h: cover (the default) crops around the focal point, contain fits inside, fill stretches."`
	Format string           `query:"f" doc:"jpeg, png or webp."`
}

func registerFiles(g rest.Group, service *media.Service) {
	rest.Stream(g, rest.On("GET "+contracts.MediaFilePath+"{key}", "getFile", "Get a file, or an image in another size or format"),
		func(ctx context.Context, in *fileInput) (rest.Sender, error) {
			download, err := service.Open(ctx, in.Key, media.Resize{Width: in.Width.Ptr(), Height: in.Height.Ptr(), Fit: in.Fit, Format: in.Format})
			return func(w http.ResponseWriter, r *http.Request) error {
				if download.Instead == 0 {
					return send(w, r, download)
				}
				query := url.Values{"w": {strconv.Itoa(download.Instead)}}
				if in.Format != "" {
					query.Set("f", in.Format)
				}
				http.Redirect(w, r, contracts.MediaFilePath+in.Key+"?"+query.Encode(), http.StatusTemporaryRedirect)
				return nil
			}, err
		})
}

func send(w http.ResponseWriter, r *http.Request, download media.Download) error {
	defer download.Body.Close()
	header, disposition, caching := http.Header{}, "inline", "public, max-age=31536000, immutable"
	// SVG and PDF can hold script. An <img> still shows an attachment, and a browser never runs one on our origin.
	if strings.HasSuffix(download.MimeType, "+xml") || strings.HasPrefix(download.MimeType, "application/") {
		disposition = "attachment"
	}
	if download.MayChange {
		caching = "public, max-age=3600"
	}
	header.Set(echo.HeaderContentType, download.MimeType)
	header.Set(echo.HeaderContentDisposition, mime.FormatMediaType(disposition, map[string]string{"filename": download.Filename}))
	header.Set(echo.HeaderContentSecurityPolicy, "default-src 'none'; img-src 'self'; media-src 'self'; style-src 'unsafe-inline'; sandbox allow-same-origin")
	header.Set(echo.HeaderCacheControl, caching)
	header.Set("ETag", `"`+download.Version+`"`)
	return serveContent(w, r, header, download.Body)
}
