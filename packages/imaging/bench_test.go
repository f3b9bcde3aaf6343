package imaging_test

import (
	"bytes"
	"image/jpeg"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/imaging"
)

// BenchmarkAPhotoTo600 compares each format with decoding alone. With -cpu 1 its time is CPU time.
func BenchmarkAPhotoTo600(b *testing.B) {
	photo, err := os.ReadFile(filepath.Join(os.Getenv("PILCROW_TEST_DATA"), "images", "Landscape_6.jpg"))
	if err != nil {
		b.Skip("set PILCROW_TEST_DATA to the folder of public test files")
	}
	run := func(name string, work func() error) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := work(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("decode", func() error { _, err := jpeg.Decode(bytes.NewReader(photo)); return err })
	for _, format := range []imaging.Format{imaging.JPEG, imaging.PNG, imaging.WebP} {
		run(string(format), func() error {
			return imaging.Transform(io.Discard, bytes.NewReader(photo), int64(len(photo)), imaging.Options{Width: 600, Height: 600, Fit: imaging.Contain, Format: format})
		})
	}
}
