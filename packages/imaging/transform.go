package imaging

import (
	"image"
	"image/draw"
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

// Transform writes a rendering of an image. It has the pixels alone, and none of the original's metadata.
func Transform(output io.Writer, file io.ReaderAt, size int64, options Options) (err error) {
	defer contain(&err)
	info, err := inspectDecodable(file, size)
	if err != nil {
		return err
	}
	plan := Plan(info, options)
	whole := image.Pt(plan.Width, plan.Height)
	if plan.Fit == Cover {
		whole = covering(info, plan)
	}
	picture, err := load(file, size, info, whole.X, whole.Y)
	if err != nil {
		return err
	}
	return encode(output, pixels.Crop(picture, window(whole, plan)), plan.Format)
}

func inspectDecodable(file io.ReaderAt, size int64) (Info, error) {
	info, err := Inspect(file, size)
	if err == nil && !CanDecode(info.Format.MIME()) {
		err = ErrUnsupported
	}
	return info, err
}

func encode(output io.Writer, picture *image.NRGBA, format Format) error {
	switch format {
	case JPEG:
		return jpeg.Encode(output, onWhite(picture), &jpeg.Options{Quality: jpegQuality})
	case PNG:
		return png.Encode(output, picture)
	case WebP:
		return libwebp.Encode(output, picture, libwebp.Options{Quality: webpQuality, Method: webpEffort})
	default:
		return ErrUnsupported
	}
}

// onWhite is for where there is no transparency, which would otherwise come out black.
func onWhite(picture image.Image) *image.RGBA {
	canvas := image.NewRGBA(picture.Bounds())
	draw.Draw(canvas, canvas.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(canvas, canvas.Rect, picture, canvas.Rect.Min, draw.Over)
	return canvas
}
