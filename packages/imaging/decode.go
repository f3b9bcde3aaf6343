package imaging

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"

	pixels "github.com/kovidgoyal/imaging"
)

// maxSide is JPEG's and GIF's own limit. A PNG can be one endless row, whose filter weights would take gigabytes.
const maxSide = 1<<16 - 1

func readDecodableHeader(s *source) (header, error) {
	h, err := readHeader(s)
	switch {
	case err != nil:
	case !CanDecode(h.Format.MIME()):
		err = ErrUnsupported
	case max(h.Width, h.Height) > maxSide:
		err = fmt.Errorf("%w: a side is longer than %d pixels", ErrUnsupported, maxSide)
	}
	return h, err
}

// load returns a picture upright and at a size. Scaling comes first, so that turning has little to do.
func load(s *source, h header, size image.Point) (image.Image, error) {
	picture, err := decode(s, h)
	if errors.As(err, new(jpeg.UnsupportedError)) {
		return nil, fmt.Errorf("%w: %w", ErrUnsupported, err)
	} else if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrCorrupt, err)
	}
	if h.isOnItsSide() {
		size.X, size.Y = size.Y, size.X
	}
	if picture.Bounds().Size() != size {
		picture = pixels.Resize(picture, size.X, size.Y, pixels.CatmullRom)
	}
	return turnUpright(picture, h.orientation), nil
}

// decode returns the first frame of an animation.
func decode(s *source, h header) (image.Image, error) {
	switch h.Format {
	case JPEG:
		return decodeJPEG(s, h)
	case WebP:
		return decodeWebP(s, h)
	case GIF:
		return decodeGIF(s, h)
	default:
		return png.Decode(bufio.NewReaderSize(s.open(s.whole()), 64<<10))
	}
}

// onCanvas places a frame, which may be smaller than its animation.
func onCanvas(frame image.Image, corner image.Point, h header) image.Image {
	canvas := image.Rect(0, 0, int(h.width), int(h.height))
	if frame.Bounds() == canvas {
		return frame
	}
	return pixels.Paste(image.NewNRGBA(canvas), frame, corner)
}

func turnUpright(picture image.Image, orientation int64) image.Image {
	turn, needed := map[int64]func(image.Image) image.Image{
		2: pixels.FlipH, 3: pixels.Rotate180, 4: pixels.FlipV, 5: pixels.Transpose, 6: pixels.Rotate270, 7: pixels.Transverse, 8: pixels.Rotate90,
	}[orientation]
	if !needed {
		return picture
	}
	return turn(picture)
}

// onWhite is for where there is no transparency, which would otherwise come out black.
func onWhite(picture image.Image) *image.RGBA {
	canvas := image.NewRGBA(picture.Bounds())
	draw.Draw(canvas, canvas.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(canvas, canvas.Rect, picture, canvas.Rect.Min, draw.Over)
	return canvas
}
