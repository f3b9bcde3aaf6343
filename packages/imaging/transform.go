package imaging

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"io"

	libwebp "github.com/gen2brain/webp"
	pixels "github.com/kovidgoyal/imaging"
)

const (
	jpegQuality = 82
	webpQuality = 80
	// From 0 to 6. Higher ones take far longer for a file that is a little smaller.
	webpEffort = 2
)

// Transform writes a rendering of an image. Of the original's metadata it keeps an RGB colour profile alone.
// It fails as Inspect does, and writes nothing unless the rendering is whole.
func Transform(output io.Writer, file io.ReaderAt, size int64, options Options) error {
	rendering, err := render(&source{file: file, size: size}, options)
	if err == nil {
		_, err = output.Write(rendering)
	}
	return err
}

func render(s *source, options Options) (rendering []byte, err error) {
	defer s.explain(&err)
	defer contain(&err)
	h, err := readDecodableHeader(s)
	if err != nil {
		return nil, err
	}
	plan := Plan(h.Info, options)
	if plan.Format != JPEG && plan.Format != PNG && plan.Format != WebP {
		return nil, fmt.Errorf("%w: %q cannot be written", ErrUnsupported, plan.Format)
	}
	whole := image.Pt(plan.Width, plan.Height)
	if plan.Fit == Cover {
		whole = covering(h.Info, plan)
	}
	picture, err := load(s, h, whole)
	if err != nil {
		return nil, err
	}
	return encode(pixels.Crop(picture, window(whole, plan)), plan.Format, rgbProfile(s, h))
}

func encode(picture *image.NRGBA, format Format, profile []byte) (_ []byte, err error) {
	var file bytes.Buffer
	switch format {
	case JPEG:
		err = jpeg.Encode(&file, onWhite(picture), &jpeg.Options{Quality: jpegQuality})
	case PNG:
		err = png.Encode(&file, picture)
	default:
		err = libwebp.Encode(&file, picture, libwebp.Options{Quality: webpQuality, Method: webpEffort})
	}
	switch {
	case err != nil || profile == nil:
		return file.Bytes(), err
	case format == JPEG:
		return jpegWithProfile(file.Bytes(), profile), nil
	case format == PNG:
		return pngWithProfile(file.Bytes(), profile), nil
	default:
		return webpWithProfile(file.Bytes(), profile, picture.Rect.Size()), nil
	}
}
