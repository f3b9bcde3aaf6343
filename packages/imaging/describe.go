package imaging

import (
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/bbrks/go-blurhash"
	pixels "github.com/kovidgoyal/imaging"
)

const sampleSide = 32

// Placeholder is what a page can show until the image has loaded.
type Placeholder struct {
	Blurhash string
	// DominantColor is CSS, such as rgb(12,34,56).
	DominantColor string
}

// Describe decodes an image to make its placeholder. It fails as Inspect does, and never panics.
func Describe(file io.ReaderAt, size int64) (placeholder Placeholder, err error) {
	s := &source{file: file, size: size}
	defer s.explain(&err)
	defer contain(&err)
	h, err := readDecodableHeader(s)
	if err != nil {
		return placeholder, err
	}
	sample, err := load(s, h, image.Pt(min(h.Width, sampleSide), min(h.Height, sampleSide)))
	if err != nil {
		return placeholder, err
	}
	hash, err := blurhash.Encode(4, 3, onWhite(sample))
	return Placeholder{hash, dominantColor(pixels.Clone(sample))}, err
}

// dominantColor sorts the pixels that show into 512 shades, and averages the commonest.
func dominantColor(sample *image.NRGBA) string {
	type shade struct{ count, red, green, blue int }
	var shades [512]shade
	best := shade{1, 255, 255, 255}
	for pixel := range slices.Chunk(sample.Pix, 4) {
		if red, green, blue := int(pixel[0]), int(pixel[1]), int(pixel[2]); pixel[3] >= 128 {
			s := &shades[red>>5<<6|green>>5<<3|blue>>5]
			if *s = (shade{s.count + 1, s.red + red, s.green + green, s.blue + blue}); s.count >= best.count {
				best = *s
			}
		}
	}
	return fmt.Sprintf("rgb(%d,%d,%d)", best.red/best.count, best.green/best.count, best.blue/best.count)
}
