// Package imaging measures, describes and resizes images, without cgo.
package imaging

import (
	"errors"
	"fmt"
)

// Why an image cannot be read.
var (
	ErrUnsupported = errors.New("not a format that can be decoded")
	ErrCorrupt     = errors.New("the image is damaged")
	ErrTooLarge    = errors.New("the image has too many pixels")
)

// Format is an image format, by the end of its media type.
type Format string

// JPEG, PNG and WebP are read and written. GIF is read. The rest are only measured.
const (
	JPEG Format = "jpeg"
	PNG  Format = "png"
	WebP Format = "webp"
	GIF  Format = "gif"
	AVIF Format = "avif"
	HEIC Format = "heic"
	BMP  Format = "bmp"
	TIFF Format = "tiff"
)

// MIME returns the media type.
func (f Format) MIME() string { return "image/" + string(f) }

// CanDecode reports whether images of a media type can be described and transformed.
func CanDecode(mimeType string) bool {
	return mimeType == JPEG.MIME() || mimeType == PNG.MIME() || mimeType == WebP.MIME() || mimeType == GIF.MIME()
}

// contain turns a decoder's panic at a hostile file into an error.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", ErrCorrupt, cause)
	}
}
