package imaging_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"github.com/pilcrow-cms/pilcrow/packages/imaging"
)

func inspect(file []byte) (imaging.Info, error) {
	return imaging.Inspect(bytes.NewReader(file), int64(len(file)))
}

func measurable() map[string][]byte {
	picture := quartered(color.White)
	var asBMP, asTIFF bytes.Buffer
	must(errors.Join(bmp.Encode(&asBMP, picture), tiff.Encode(&asTIFF, picture, nil)))
	return map[string][]byte{
		"jpeg 32x64 false":     marked(8),
		"jpeg 8x8 false":       inserted(flatJPEG(true, 3, 1), 2, "\xff\xff"+segment(0xe1, "Exif\x00\x00II*\x00\xff\xff\xff\xff")+"stray"),
		"png 64x32 false":      asPNG(picture),
		"png 32x64 true":       inserted(asPNG(picture), 33, pngChunk("acTL", be(2)+be(0))+pngChunk("eXIf", exif(6))),
		"gif 64x32 false":      asGIF(red),
		"gif 64x32 true":       asGIF(red, blue),
		"webp 64x32 false":     []byte(riffChunk("RIFF", "WEBP"+webpPixels(picture, true))),
		"webp 16x8 false":      []byte(riffChunk("RIFF", "WEBP"+webpPixels(image.NewGray(image.Rect(0, 0, 16, 8)), false))),
		"webp 32x64 false":     webpFile(0x08, 64, 32, webpPixels(picture, false)+riffChunk("XMP ", "odd")+riffChunk("EXIF", exif(6))),
		"webp 64x32 true":      animatedWebP(red, blue),
		"bmp 64x32 false":      asBMP.Bytes(),
		"tiff 64x32 false":     asTIFF.Bytes(),
		"avif 4000x3000 false": heif("avif", "irot", "\x02"),
		"heic 3000x4000 false": heif("heic", "irot", "\x03"),
		"heic 3999x2999 false": heif("heic", "clap", be(3999)+be(1)+be(5998)+be(2)),
	}
}

func TestAHeaderGivesTheUprightSizeAndTellsAnAnimation(t *testing.T) {
	for want, file := range measurable() {
		info, err := inspect(file)
		if got := fmt.Sprintf("%s %dx%d %v", info.Format, info.Width, info.Height, info.Animated); got != want {
			t.Errorf("got %s, want %s: %v", got, want, err)
		}
	}
}

func claiming(width, height int) []byte {
	return []byte("\x89PNG\r\n\x1a\n" + pngChunk("IHDR", be(width)+be(height)+"\x08\x00\x00\x00\x00"))
}

func allocatedBy(work func()) int64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}

func TestABadImageIsRefusedByNameAndAtNoCost(t *testing.T) {
	whole := marked(1)
	for name, c := range map[string]struct {
		file                 []byte
		inspecting, decoding error
	}{
		"nothing":             {nil, imaging.ErrUnsupported, imaging.ErrUnsupported},
		"text":                {[]byte("a picture"), imaging.ErrUnsupported, imaging.ErrUnsupported},
		"AVIF":                {heif("avif", "irot", "\x00"), nil, imaging.ErrUnsupported},
		"half a header":       {whole[:30], imaging.ErrCorrupt, imaging.ErrCorrupt},
		"half the pixels":     {whole[:len(whole)-20], nil, imaging.ErrCorrupt},
		"no width":            {claiming(0, 9), imaging.ErrCorrupt, imaging.ErrCorrupt},
		"at the limit":        {claiming(10_000, 10_000), nil, imaging.ErrCorrupt},
		"past the limit":      {claiming(10_001, 10_000), imaging.ErrTooLarge, imaging.ErrTooLarge},
		"far past the limit":  {claiming(1<<31-1, 1<<31-1), imaging.ErrTooLarge, imaging.ErrTooLarge},
		"a vast WebP":         {webpFile(0, 1<<24, 1<<24, ""), imaging.ErrTooLarge, imaging.ErrTooLarge},
		"one endless row":     {claiming(imaging.MaxPixels, 1), nil, imaging.ErrUnsupported},
		"arithmetic coding":   {bytes.Replace(flatJPEG(false, 1, 1), []byte("\xff\xc0"), []byte("\xff\xc9"), 1), nil, imaging.ErrUnsupported},
		"endless scans":       {flatJPEG(true, 1, 5000), nil, imaging.ErrCorrupt},
		"a gigabyte of EXIF":  {append(claiming(9, 9), be(1<<30)+"eXIf"+exif(1)...), nil, imaging.ErrCorrupt},
		"a WebP under cover":  {webpFile(0, 8, 8, riffChunk("VP8L", "\x2f\xff\xff\xff\x0f")), nil, imaging.ErrCorrupt},
		"a frame too far out": {webpFile(2, 8, 8, riffChunk("ANMF", le(0)+le(0x3fff0000)+le(0x3fff00)+le(0))), nil, imaging.ErrCorrupt},
	} {
		var inspecting, describing, transforming error
		var output bytes.Buffer
		allocated := allocatedBy(func() {
			_, inspecting = inspect(c.file)
			_, describing = imaging.Describe(bytes.NewReader(c.file), int64(len(c.file)))
			transforming = imaging.Transform(&output, bytes.NewReader(c.file), int64(len(c.file)), imaging.Options{Format: imaging.PNG})
		})
		if !errors.Is(inspecting, c.inspecting) || !errors.Is(describing, c.decoding) || !errors.Is(transforming, c.decoding) || output.Len() > 0 || allocated > 4<<20 {
			t.Errorf("%s: got %v, %v and %v, for %d bytes", name, inspecting, describing, transforming, allocated)
		}
	}
}

type panicking struct{}

func (panicking) ReadAt([]byte, int64) (int, error) { panic("out of range") }

func TestAPanicIsAnErrorAndAFailedReadKeepsItsCause(t *testing.T) {
	closed, err := os.CreateTemp(t.TempDir(), "")
	must(errors.Join(err, closed.Close()))
	for file, want := range map[io.ReaderAt]error{closed: os.ErrClosed, panicking{}: imaging.ErrCorrupt} {
		_, inspecting := imaging.Inspect(file, 100)
		_, describing := imaging.Describe(file, 100)
		for _, err := range []error{inspecting, describing, imaging.Transform(io.Discard, file, 100, imaging.Options{Format: imaging.PNG})} {
			if !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		}
	}
}

func FuzzADamagedImageIsNamedAsOne(f *testing.F) {
	for _, file := range measurable() {
		f.Add(file)
		f.Add(file[:len(file)/2])
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		info, err := inspect(file)
		if err == nil && info.Width*info.Height < 100_000 {
			err = imaging.Transform(io.Discard, bytes.NewReader(file), int64(len(file)), imaging.Options{Width: 9, Height: 5, Format: imaging.JPEG})
		}
		named := errors.Is(err, imaging.ErrCorrupt) || errors.Is(err, imaging.ErrUnsupported) || errors.Is(err, imaging.ErrTooLarge)
		if err != nil && (!named || strings.Contains(err.Error(), "runtime error")) {
			t.Error(err)
		}
	})
}
