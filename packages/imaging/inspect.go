// Package imaging measures, describes and resizes images, without cgo.
package imaging

import (
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"

	"github.com/kovidgoyal/imaging/prism/meta"
	"github.com/kovidgoyal/imaging/prism/meta/autometa"
	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"

	"github.com/pilcrow-cms/pilcrow/packages/filetype"
)

// MaxPixels is the largest image that is decoded.
const MaxPixels = 100_000_000

// Why an image cannot be read.
var (
	ErrUnsupported = errors.New("not a format that can be decoded")
	ErrCorrupt     = errors.New("the image is damaged")
	ErrTooLarge    = errors.New("the image has too many pixels")
)

// Format is an image format, by the end of its media type.
type Format string

// The formats that can be written. GIF can be read too.
const (
	JPEG Format = "jpeg"
	PNG  Format = "png"
	WebP Format = "webp"
)

// MIME returns the media type.
func (f Format) MIME() string { return "image/" + string(f) }

// CanDecode reports whether images of a media type can be described and transformed.
func CanDecode(mimeType string) bool {
	return mimeType == JPEG.MIME() || mimeType == PNG.MIME() || mimeType == WebP.MIME() || mimeType == "image/gif"
}

// Info is what an image's header says. Its sides are those of the upright picture.
type Info struct {
	Format        Format
	Width, Height int

	orientation int
	metadata    *meta.Data
}

// Cost is about how many bytes a transform may take: the picture decoded, and its copies along the way.
func Cost(info Info) int64 { return 8 * int64(info.Width) * int64(info.Height) }

// Inspect reads an image's header, and decodes nothing. It also measures BMP and TIFF.
func Inspect(file io.ReaderAt, size int64) (info Info, err error) {
	defer contain(&err)
	head := make([]byte, min(size, filetype.HeadSize))
	if _, err := file.ReadAt(head, 0); err != nil {
		return info, err
	}
	mimeType := filetype.Detect(head).MIME
	measure, known := map[string]func(io.Reader) (image.Config, error){
		JPEG.MIME(): jpeg.DecodeConfig, PNG.MIME(): png.DecodeConfig, WebP.MIME(): webp.DecodeConfig,
		"image/gif": gif.DecodeConfig, "image/bmp": bmp.DecodeConfig, "image/tiff": tiff.DecodeConfig,
	}[mimeType]
	if !known {
		return info, ErrUnsupported
	}
	config, err := measure(io.NewSectionReader(file, 0, size))
	if err != nil || config.Width < 1 || config.Height < 1 {
		return info, errors.Join(ErrCorrupt, err)
	}
	if int64(config.Width) > MaxPixels/int64(config.Height) {
		return info, ErrTooLarge
	}
	info = Info{Format: Format(mimeType[len("image/"):]), Width: config.Width, Height: config.Height}
	if info.Format == JPEG || info.Format == PNG || info.Format == WebP {
		info.readMetadata(io.NewSectionReader(file, 0, size))
	}
	if info.isOnItsSide() {
		info.Width, info.Height = info.Height, info.Width
	}
	return info, nil
}

// readMetadata takes what it can. Broken metadata is common, and no reason to refuse a picture.
func (info *Info) readMetadata(file *io.SectionReader) {
	defer contain(new(error))
	if info.metadata, _, _ = autometa.Load(file); info.metadata == nil {
		return
	}
	info.orientation = orientationIn(info.metadata.ExifData())
}

func (info Info) isOnItsSide() bool { return info.orientation >= 5 && info.orientation <= 8 }

// contain turns a decoder's panic at a hostile file into an error.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", ErrCorrupt, cause)
	}
}
