package media

import (
	"cmp"
	"context"
	"io"
	"path"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/imaging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// MaxSide is the longest side that can be asked for.
const MaxSide = 4096

// Resize asks for an image in another size or format. Its zero value asks for the file itself.
type Resize struct {
	Width, Height *int
	Fit, Format   string
}

// Download is a file to send. Close its Body.
type Download struct {
	Body               io.ReadSeekCloser
	MimeType, Filename string
	// Version differs whenever the bytes do.
	Version string
	// MayChange marks a crop, which follows the focal point. All else at an address stays the same for good.
	MayChange bool
	// Instead is set, and nothing else, when the file has too many sizes. It is the nearest standard width.
	Instead int
}

// Open returns the file with a key to anybody, resized if it is an image that can be.
func (s *Service) Open(ctx context.Context, key string, resize Resize) (Download, error) {
	item, found, err := s.Library.ByKey(ctx, key)
	if !found {
		return Download{}, cmp.Or[error](err, contracts.NotFound.Errorf("There is no such file."))
	}
	options, err := resize.options(item)
	if err != nil {
		return Download{}, err
	}
	// A site may put ?w= on every image. One that cannot be resized, such as an SVG, is sent as it is.
	if resize == (Resize{}) || !imaging.CanDecode(item.MimeType) || item.Width == nil {
		body := storage.NewReader(ctx, s.Storage, filePath(item.SiteID, item.Object), item.Size)
		return Download{Body: body, MimeType: item.MimeType, Filename: item.Filename, Version: item.Digest[:32]}, nil
	}
	v := plan(item, options)
	stored, err := s.variant(ctx, v)
	if err != nil || stored.Key == "" {
		return Download{Instead: nearestStandardWidth(v.options.Width)}, err
	}
	return Download{
		Body:     storage.NewReader(ctx, s.Storage, stored.Key, stored.Size),
		MimeType: options.Format.MIME(), Filename: strings.TrimSuffix(item.Filename, path.Ext(item.Filename)) + path.Ext(v.name),
		Version: item.Digest[:32] + "-" + v.name, MayChange: resize.Width != nil && resize.Height != nil && options.Fit == imaging.Cover,
	}, nil
}

func (r Resize) options(item contracts.Media) (options imaging.Options, err error) {
	var issues contracts.Issues
	if r != (Resize{}) && kindOf(item.MimeType) != "image" {
		return options, contracts.InvalidType.Errorf("Only images can be resized, and this is %s.", item.MimeType)
	}
	side := func(name string, given *int) int {
		if given == nil {
			return 0
		}
		if *given < 1 || *given > MaxSide {
			issues.Add(name, contracts.IssueInvalidValue, "must be from 1 to %d", MaxSide)
		}
		return *given
	}
	options = imaging.Options{Width: side("w", r.Width), Height: side("h", r.Height), FocalX: 0.5, FocalY: 0.5}
	contracts.Assign(&options.FocalX, item.FocalX)
	contracts.Assign(&options.FocalY, item.FocalY)

	var known bool
	if options.Fit, known = map[string]imaging.Fit{"": imaging.Cover, "cover": imaging.Cover, "contain": imaging.Contain, "fill": imaging.Fill}[r.Fit]; !known {
		issues.Add("fit", contracts.IssueInvalidValue, "must be cover, contain or fill")
	}
	formats := map[string]imaging.Format{"jpeg": imaging.JPEG, "jpg": imaging.JPEG, "png": imaging.PNG, "webp": imaging.WebP}
	if options.Format, known = formats[cmp.Or(r.Format, strings.TrimPrefix(item.MimeType, "image/"))]; !known && r.Format != "" {
		issues.Add("f", contracts.IssueInvalidValue, "must be jpeg, png or webp")
	} else if !known {
		options.Format = imaging.PNG
	}
	// With no size, a huge original is still brought within the limit.
	if options.Width == 0 || options.Height == 0 {
		options.Width, options.Height, options.Fit = cmp.Or(options.Width, MaxSide), cmp.Or(options.Height, 4*MaxSide), imaging.Contain
	}
	return options, issues.Err()
}
