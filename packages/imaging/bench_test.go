//go:build unix

package imaging_test

import (
	"bytes"
	"image/jpeg"
	"io"
	"syscall"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/imaging"
)

// cpuOf counts every thread, the collector's too, and not the time spent waiting for a processor.
func cpuOf(b *testing.B, work func() error) (milliseconds float64) {
	var before, after syscall.Rusage
	for _, err := range []error{syscall.Getrusage(syscall.RUSAGE_SELF, &before), work(), syscall.Getrusage(syscall.RUSAGE_SELF, &after)} {
		if err != nil {
			b.Fatal(err)
		}
	}
	return float64(after.Utime.Nano()+after.Stime.Nano()-before.Utime.Nano()-before.Stime.Nano()) / float64(time.Millisecond)
}

// BenchmarkAPhotoTo600 compares each format with decoding alone. With -run - and -count 1,
// first-cpu-ms is the first call in a process, which for WebP compiles the encoder.
func BenchmarkAPhotoTo600(b *testing.B) {
	file := photo(b, "Landscape_6.jpg")
	decode := func() error { _, err := jpeg.Decode(bytes.NewReader(file)); return err }
	run := func(name string, work func() error) {
		b.Run(name, func(b *testing.B) {
			first := cpuOf(b, work)
			var working, decoding float64
			for b.Loop() {
				working += cpuOf(b, work)
				b.StopTimer()
				decoding += cpuOf(b, decode)
				b.StartTimer()
			}
			b.ReportMetric(first, "first-cpu-ms")
			b.ReportMetric(working/float64(b.N), "cpu-ms/op")
			b.ReportMetric(working/decoding, "decodes/op")
		})
	}
	for _, format := range []imaging.Format{imaging.WebP, imaging.JPEG, imaging.PNG} {
		run(string(format), func() error {
			return imaging.Transform(io.Discard, bytes.NewReader(file), int64(len(file)), imaging.Options{Width: 600, Format: format})
		})
	}
	run("describe", func() error { _, err := imaging.Describe(bytes.NewReader(file), int64(len(file))); return err })
}
