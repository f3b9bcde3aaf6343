package imaging

import (
	"bufio"
	"errors"
	"image"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"

	libwebp "github.com/gen2brain/webp"
	pixels "github.com/kovidgoyal/imaging"
	"golang.org/x/image/webp"
)

// load returns a picture upright and in sRGB, scaled to a size. Scaling comes first, so the other steps have little to do.
func load(file io.ReaderAt, size int64, info Info, width, height int) (image.Image, error) {
	picture, err := decode(bufio.NewReaderSize(io.NewSectionReader(file, 0, size), 64<<10), info)
	if err != nil {
		return nil, errors.Join(ErrCorrupt, err)
	}
	if info.isOnItsSide() {
		width, height = height, width
	}
	picture = pixels.Resize(picture, width, height, pixels.CatmullRom)
	return turnUpright(inSRGB(picture, info), info.orientation), nil
}

// decode returns the first frame of an animation.
func decode(file io.Reader, info Info) (image.Image, error) {
	switch {
	case info.Format == JPEG:
		return jpeg.Decode(file)
	case info.Format == PNG:
		return png.Decode(file)
	case info.Format == WebP && info.metadata != nil && info.metadata.HasFrames:
		return libwebp.Decode(file)
	case info.Format == WebP:
		picture, err := webp.Decode(file)
		widenRange(picture)
		return picture, err
	}
	frame, err := gif.Decode(file)
	if err != nil {
		return nil, err
	}
	canvas := image.NewNRGBA(image.Rect(0, 0, info.Width, info.Height))
	draw.Draw(canvas, frame.Bounds(), frame, frame.Bounds().Min, draw.Src)
	return canvas, nil
}

// widenRange corrects a lossy WebP, whose samples have video's range while image.YCbCr reads them with JPEG's.
func widenRange(picture image.Image) {
	if withAlpha, ok := picture.(*image.NYCbCrA); ok {
		picture = &withAlpha.YCbCr
	}
	planes, ok := picture.(*image.YCbCr)
	if !ok || planes == nil {
		return
	}
	for i, y := range planes.Y {
		planes.Y[i] = uint8(min(max((int(y)-16)*255/219, 0), 255))
	}
	for _, plane := range [][]uint8{planes.Cb, planes.Cr} {
		for i, c := range plane {
			plane[i] = uint8(min(max((int(c)-128)*255/224+128, 0), 255))
		}
	}
}

// inSRGB applies a colour profile, since what is written carries none. One that cannot be applied is ignored.
func inSRGB(picture image.Image, info Info) image.Image {
	if info.metadata == nil {
		return picture
	}
	profile, err := info.metadata.ICCProfile()
	if err != nil || profile == nil {
		return picture
	}
	if converted, err := pixels.ConvertToSRGB(profile, pixels.Relative, true, picture); err == nil {
		return converted
	}
	return picture
}
