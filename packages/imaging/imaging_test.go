package imaging_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math/rand/v2"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/imaging"
)

var red = color.NRGBA{200, 30, 30, 255}

// marked is a white JPEG with a red quarter at its stored top left, and an EXIF orientation.
func marked(orientation byte) []byte {
	picture := image.NewNRGBA(image.Rect(0, 0, 64, 32))
	draw.Draw(picture, picture.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(picture, image.Rect(0, 0, 32, 16), image.NewUniform(red), image.Point{}, draw.Src)
	var file bytes.Buffer
	_ = jpeg.Encode(&file, picture, nil)
	exif := fmt.Sprintf("\xff\xd8\xff\xe1\x00\x22Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00%c\x00\x00\x00\x00\x00\x00", orientation)
	return append([]byte(exif), file.Bytes()[2:]...)
}

func transform(t *testing.T, file []byte, format imaging.Format) []byte {
	t.Helper()
	var output bytes.Buffer
	if err := imaging.Transform(&output, bytes.NewReader(file), int64(len(file)), imaging.Options{Width: 32, Height: 32, Fit: imaging.Contain, Format: format}); err != nil {
		t.Fatal(err)
	}
	return output.Bytes()
}

func pixelsOf(t *testing.T, file []byte) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(transform(t, file, imaging.PNG)))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func near(got, want color.Color) bool {
	a, b := color.NRGBAModel.Convert(got).(color.NRGBA), color.NRGBAModel.Convert(want).(color.NRGBA)
	apart := func(x, y uint8) uint8 { return max(x, y) - min(x, y) }
	return max(apart(a.R, b.R), apart(a.G, b.G), apart(a.B, b.B), apart(a.A, b.A)) <= 8
}

func TestEveryOrientationComesOutUpright(t *testing.T) {
	for orientation, corner := range map[byte]image.Point{1: {2, 2}, 2: {29, 2}, 3: {29, 13}, 4: {2, 13}, 5: {2, 2}, 6: {13, 2}, 7: {13, 29}, 8: {2, 29}, 99: {2, 2}} {
		file := marked(orientation)
		info, err := imaging.Inspect(bytes.NewReader(file), int64(len(file)))
		picture := pixelsOf(t, file)
		if err != nil || picture.Bounds().Size().Mul(2) != image.Pt(info.Width, info.Height) || !near(picture.At(corner.X, corner.Y), red) {
			t.Errorf("%d: %dx%d, %v, with %v at %v: %v", orientation, info.Width, info.Height, picture.Bounds(), picture.At(corner.X, corner.Y), corner, err)
		}
	}
}

func TestEachFormatKeepsColoursAndDropsMetadata(t *testing.T) {
	var clear bytes.Buffer
	_ = png.Encode(&clear, image.NewNRGBA(image.Rect(0, 0, 8, 8)))
	for format, wantClear := range map[imaging.Format]color.Color{imaging.JPEG: color.White, imaging.PNG: color.Transparent, imaging.WebP: color.Transparent} {
		file := transform(t, marked(1), format)
		if picture := pixelsOf(t, file); !near(picture.At(2, 2), red) || !near(picture.At(29, 13), color.White) || bytes.Contains(file, []byte("Exif")) {
			t.Errorf("%s: got %v and %v", format, picture.At(2, 2), picture.At(29, 13))
		}
		if got := pixelsOf(t, transform(t, clear.Bytes(), format)).At(1, 1); !near(got, wantClear) {
			t.Errorf("%s: a clear pixel is %v", format, got)
		}
	}
}

func TestAPlaceholderHasTheCommonestColour(t *testing.T) {
	file := marked(6)
	placeholder, err := imaging.Describe(bytes.NewReader(file), int64(len(file)))
	var dominant color.NRGBA
	_, _ = fmt.Sscanf(placeholder.DominantColor+"255", "rgb(%d,%d,%d)%d", &dominant.R, &dominant.G, &dominant.B, &dominant.A)
	if len(placeholder.Blurhash) != 28 || !near(dominant, color.White) {
		t.Errorf("got %+v: %v", placeholder, err)
	}
}

func TestAPlanFitsItsBoxAndItsPictureAndIsItsOwnPlan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	side := func() int { return 1 + random.IntN(1+random.IntN(3000)) }
	for i := range 20_000 {
		info := imaging.Info{Width: side(), Height: side()}
		wanted := imaging.Options{Width: side(), Height: side(), Fit: []imaging.Fit{imaging.Cover, imaging.Contain, imaging.Fill}[i%3], FocalX: 0.2, FocalY: 0.9}
		plan := imaging.Plan(info, wanted)
		if min(plan.Width, plan.Height) < 1 || plan.Width > min(info.Width, wanted.Width) || plan.Height > min(info.Height, wanted.Height) || imaging.Plan(info, plan) != plan {
			t.Fatalf("%+v of %+v gave %+v", wanted, info, plan)
		}
	}
}

func FuzzADamagedImageIsNamedAsOne(f *testing.F) {
	whole := marked(6)
	for end := 1; end < len(whole); end += 40 {
		f.Add(whole[:end])
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		_, err := imaging.Describe(bytes.NewReader(file), int64(len(file)))
		if len(file) > 0 && err != nil && !errors.Is(err, imaging.ErrCorrupt) && !errors.Is(err, imaging.ErrUnsupported) && !errors.Is(err, imaging.ErrTooLarge) {
			t.Error(err)
		}
	})
}
