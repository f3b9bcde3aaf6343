package imaging

import (
	"io"

	"github.com/pilcrow-cms/pilcrow/packages/filetype"
)

// MaxPixels is the largest image that is read.
const MaxPixels = 100_000_000

// Info is what an image's header says. Its sides are those of the upright picture.
type Info struct {
	Format        Format
	Width, Height int
	Animated      bool

	// decodeBits is the memory that decoding takes, for each pixel.
	decodeBits int64
}

// header is a picture as it is stored. It points at metadata rather than holding
// it, so that no length which a file claims is ever allocated.
type header struct {
	Info
	width, height int64
	// orientation is EXIF's, from 1 to 8. Any other number leaves the picture as it is.
	orientation int64
	profile     []span
	// pixelsAt is where a JPEG's first scan begins.
	pixelsAt int64
}

func (h header) isOnItsSide() bool { return h.orientation >= 5 && h.orientation <= 8 }

// Inspect reads an image's header, and decodes nothing.
// It returns ErrUnsupported, ErrCorrupt, ErrTooLarge or the reader's error.
func Inspect(file io.ReaderAt, size int64) (info Info, err error) {
	s := &source{file: file, size: size}
	defer s.explain(&err)
	defer contain(&err)
	h, err := readHeader(s)
	return h.Info, err
}

func readHeader(s *source) (h header, err error) {
	head, _ := io.ReadAll(s.open(span{0, max(0, min(s.size, filetype.HeadSize))})) // a failure is remembered
	switch filetype.Detect(head).MIME {
	case JPEG.MIME():
		h = jpegHeader(s)
	case PNG.MIME():
		h = pngHeader(s)
	case WebP.MIME():
		h = webpHeader(s)
	case GIF.MIME():
		h = gifHeader(s)
	case AVIF.MIME():
		h = heifHeader(s, AVIF)
	case HEIC.MIME(), "image/heif":
		h = heifHeader(s, HEIC)
	case BMP.MIME():
		h = bmpHeader(s)
	case TIFF.MIME():
		h = tiffHeader(s, s.whole())
	default:
		return h, ErrUnsupported
	}
	switch {
	case h.width < 1 || h.height < 1:
		return header{}, ErrCorrupt
	case h.width > MaxPixels/h.height:
		return header{}, ErrTooLarge
	case h.isOnItsSide():
		h.Width, h.Height = int(h.height), int(h.width)
	default:
		h.Width, h.Height = int(h.width), int(h.height)
	}
	return h, nil
}

func bmpHeader(s *source) header {
	const oldestHeaderSize = 12
	h := header{Info: Info{Format: BMP}}
	switch {
	case s.size < 26:
	case s.little(14, 4) == oldestHeaderSize:
		h.width, h.height = s.little(18, 2), s.little(20, 2)
	default:
		height := int64(int32(s.little(22, 4))) // negative when the top row comes first
		h.width, h.height = int64(int32(s.little(18, 4))), max(height, -height)
	}
	return h
}
