package storagetest

import (
	"io"
	"runtime"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

// BenchmarkLargeFile uploads 200 MB of unknown size and downloads it. It fails if that allocates
// 30 MB. Garbage counts too, so the figure is a ceiling on the memory added.
func BenchmarkLargeFile(b *testing.B, store storage.Store) {
	const size, limit = 200e6, 30e6
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for b.Loop() {
		if err := store.Upload(b.Context(), "large", noise(size), storage.UploadOptions{Size: -1}); err != nil {
			b.Fatal(err)
		}
		reader := storage.NewReader(b.Context(), store, "large", size)
		n, err := io.Copy(io.Discard, reader)
		if reader.Close(); n != size {
			b.Fatalf("downloaded %d bytes: %v", n, err)
		}
	}
	runtime.ReadMemStats(&after)
	allocated := float64(after.TotalAlloc-before.TotalAlloc) / float64(b.N)
	if b.ReportMetric(allocated/1e6, "MB-allocated/op"); allocated >= limit {
		b.Errorf("allocated %.0f MB", allocated/1e6)
	}
}
