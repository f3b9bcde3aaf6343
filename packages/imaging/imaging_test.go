package imaging_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"strings"
	"testing"

	"github.com/kovidgoyal/imaging/prism/meta/autometa"

	"github.com/pilcrow-cms/pilcrow/packages/imaging"
)

func transform(t *testing.T, file []byte, options imaging.Options) []byte {
	t.Helper()
	var output bytes.Buffer
	if err := imaging.Transform(&output, bytes.NewReader(file), int64(len(file)), options); err != nil {
		t.Fatal(err)
	}
	return output.Bytes()
}

func rendered(t *testing.T, file []byte, options imaging.Options) *image.NRGBA {
	t.Helper()
	options.Format = imaging.PNG
	decoded, err := png.Decode(bytes.NewReader(transform(t, file, options)))
	if err != nil {
		t.Fatal(err)
	}
	return copied(image.NewNRGBA(decoded.Bounds()), decoded)
}

func copied[I draw.Image](to I, from image.Image) I {
	draw.Draw(to, to.Bounds(), from, image.Point{}, draw.Src)
	return to
}

func near(got, want color.Color) bool {
	a, b := color.NRGBAModel.Convert(got).(color.NRGBA), color.NRGBAModel.Convert(want).(color.NRGBA)
	apart := func(x, y uint8) uint8 { return max(x, y) - min(x, y) }
	return max(apart(a.R, b.R), apart(a.G, b.G), apart(a.B, b.B), apart(a.A, b.A)) <= 8 || a.A == 0 && b.A == 0
}

func TestEveryOrientationComesOutUpright(t *testing.T) {
	for orientation, corner := range map[byte]image.Point{1: {2, 2}, 2: {29, 2}, 3: {29, 13}, 4: {2, 13}, 5: {2, 2}, 6: {13, 2}, 7: {13, 29}, 8: {2, 29}, 99: {2, 2}} {
		file := marked(orientation)
		info, err := inspect(file)
		picture := rendered(t, file, imaging.Options{Width: 32, Height: 32, Fit: imaging.Contain})
		if err != nil || picture.Bounds().Size().Mul(2) != image.Pt(info.Width, info.Height) || !near(picture.At(corner.X, corner.Y), red) {
			t.Errorf("%d: %dx%d, %v, with %v at %v: %v", orientation, info.Width, info.Height, picture.Bounds(), picture.At(corner.X, corner.Y), corner, err)
		}
	}
}

func TestACropFollowsTheFocalPointOfTheUprightPicture(t *testing.T) {
	for focalY, want := range map[float64]color.Color{0: red, 0.3: red, 0.8: color.White, 1: color.White} {
		picture := rendered(t, marked(6), imaging.Options{Width: 16, Height: 16, Fit: imaging.Cover, FocalY: focalY})
		if got := picture.At(13, 6); picture.Rect.Size() != image.Pt(16, 16) || !near(got, want) {
			t.Errorf("at %v: %v, with %v", focalY, picture.Rect, got)
		}
	}
}

func TestEachFormatKeepsColoursAndDropsMetadata(t *testing.T) {
	for format, wantClear := range map[imaging.Format]color.Color{imaging.JPEG: color.White, imaging.PNG: color.Transparent, imaging.WebP: color.Transparent} {
		options := imaging.Options{Width: 32, Format: format}
		file := transform(t, marked(1), options)
		if picture := rendered(t, file, options); !near(picture.At(2, 2), red) || !near(picture.At(29, 13), color.White) || bytes.Contains(file, []byte("Exif")) || bytes.Contains(file, []byte(location)) {
			t.Errorf("%s: got %v and %v", format, picture.At(2, 2), picture.At(29, 13))
		}
		file = transform(t, asPNG(quartered(color.Transparent)), options)
		if got := rendered(t, file, options).At(29, 13); !near(got, wantClear) || format == imaging.WebP && !bytes.Contains(file, []byte("VP8 ")) {
			t.Errorf("%s: a clear pixel is %v, or the file is lossless", format, got)
		}
	}
	if err := imaging.Transform(io.Discard, bytes.NewReader(marked(1)), int64(len(marked(1))), imaging.Options{Format: imaging.GIF}); !errors.Is(err, imaging.ErrUnsupported) {
		t.Errorf("writing a GIF gave %v", err)
	}
}

func TestEveryKindOfPixelIsRead(t *testing.T) {
	picture, grey := quartered(blue), color.Gray{128}
	for name, c := range map[string]struct {
		file          []byte
		first, second color.Color
	}{
		"16-bit":        {asPNG(copied(image.NewNRGBA64(picture.Rect), picture)), red, blue},
		"16-bit grey":   {asPNG(paint(image.NewGray16(picture.Rect), picture.Rect, grey)), grey, grey},
		"paletted":      {asPNG(copied(image.NewPaletted(picture.Rect, color.Palette{red, color.Transparent}), quartered(color.Transparent))), red, color.Transparent},
		"grey":          {flatJPEG(false, 1, 1), grey, grey},
		"progressive":   {flatJPEG(true, 3, 1), grey, grey},
		"odd chroma":    {bytes.Replace(flatJPEG(true, 3, 1), []byte("\x03\x11\x00"), []byte("\x03\x21\x00"), 1), grey, grey},
		"CMYK":          {flatJPEG(false, 4, 1), color.Gray{64}, color.Gray{64}},
		"lossless WebP": {webpFile(0, 64, 32, riffChunk("note", "odd")+webpPixels(picture, true)), red, blue},
		"animated GIF":  {asGIF(red, blue), color.Transparent, red},
		"animated WebP": {animatedWebP(color.NRGBA{200, 30, 30, 128}, blue), color.Transparent, color.NRGBA{200, 30, 30, 128}},
	} {
		for _, width := range []int{0, 7} {
			got := rendered(t, c.file, imaging.Options{Width: width, Height: width, Fit: imaging.Fill})
			if first, second := got.At(0, 0), got.At(got.Rect.Dx()-1, got.Rect.Dy()-1); !near(first, c.first) || !near(second, c.second) {
				t.Errorf("%s at %d: got %v and %v", name, width, first, second)
			}
		}
	}
}

func TestFineStripesBlendAndClearPixelsLendNoColour(t *testing.T) {
	for gap, want := range map[color.Color]color.Color{color.Black: color.Gray{128}, color.Transparent: color.NRGBA{255, 255, 255, 128}} {
		stripes := image.NewNRGBA(image.Rect(0, 0, 200, 20))
		for x := range 200 {
			paint(stripes, image.Rect(x, 0, x+1, 20), []color.Color{color.White, gap}[x%2])
		}
		picture := rendered(t, asPNG(stripes), imaging.Options{Width: 37})
		for x := 1; x < 36; x++ {
			if got := picture.At(x, 1); !near(got, want) {
				t.Fatalf("between %v, got %v at %d", gap, got, x)
			}
		}
	}
}

func TestAnRGBProfileIsCarriedThroughEveryFormat(t *testing.T) {
	const size = 70_001 // odd, and more than a JPEG segment holds
	for space, kept := range map[string]bool{"RGB ": true, "CMYK": false, "GRAY": false} {
		profile := be(size) + strings.Repeat("a", 12) + space + strings.Repeat("b", 16) + "acsp" + strings.Repeat("c", size-40)
		for _, ground := range []color.Color{blue, color.Transparent} {
			file := webpFile(0x30, 64, 32, riffChunk("ICCP", profile)+webpPixels(quartered(ground), true))
			for _, format := range []imaging.Format{imaging.WebP, imaging.PNG, imaging.JPEG, imaging.WebP} {
				file = transform(t, file, imaging.Options{Format: format})
				// Another reader than the one that is being tested.
				metadata, _, err := autometa.Load(bytes.NewReader(file))
				must(err)
				if got, err := metadata.ICCProfileData(); err != nil || kept && string(got) != profile || !kept && len(got) > 0 {
					t.Errorf("%s in %s: got %d bytes, %v", space, format, len(got), err)
				}
			}
		}
	}
}

func TestAPlaceholderIsUprightAndHasTheCommonestColour(t *testing.T) {
	describe := func(file []byte) imaging.Placeholder {
		placeholder, err := imaging.Describe(bytes.NewReader(file), int64(len(file)))
		must(err)
		return placeholder
	}
	placeholder := describe(marked(6))
	var dominant color.NRGBA
	_, _ = fmt.Sscanf(placeholder.DominantColor+"255", "rgb(%d,%d,%d)%d", &dominant.R, &dominant.G, &dominant.B, &dominant.A)
	if len(placeholder.Blurhash) != 28 || !near(dominant, color.White) {
		t.Errorf("got %+v", placeholder)
	}
	turned := inserted(asPNG(quartered(color.Transparent)), 33, pngChunk("eXIf", exif(3)))
	upright := asPNG(paint(image.NewNRGBA(image.Rect(0, 0, 64, 32)), image.Rect(32, 16, 64, 32), red))
	if got, want := describe(turned), describe(upright); got != want || got.DominantColor != "rgb(200,30,30)" {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestACostCoversWhatIsAllocated(t *testing.T) {
	whole := image.Rect(0, 0, 1000, 700)
	for name, file := range map[string][]byte{"JPEG": asJPEG(image.NewRGBA(whole)), "16-bit": asPNG(image.NewNRGBA64(whole))} {
		info, _ := inspect(file)
		if allocated := allocatedBy(func() { transform(t, file, imaging.Options{Width: 990, Format: imaging.JPEG}) }); allocated > imaging.Cost(info) || allocated < imaging.Cost(info)/3 {
			t.Errorf("%s took %d bytes, at a cost of %d", name, allocated, imaging.Cost(info))
		}
	}
}

func TestALossyWebPKeepsItsAlphaAlongARow(t *testing.T) {
	file := webpFile(0x10, 64, 32, webpPixels(quartered(color.Transparent), false))
	for _, width := range []int{64, 32} {
		if picture := rendered(t, file, imaging.Options{Width: width}); !near(picture.At(2, 2), red) || !near(picture.At(width-2, 2), color.Transparent) {
			t.Errorf("at %d: got %v and %v", width, picture.At(2, 2), picture.At(width-2, 2))
		}
	}
}
