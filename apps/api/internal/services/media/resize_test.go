package media_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/imaging"
)

func sizeOf(t *testing.T, reply apitest.Reply) (width, height int) {
	t.Helper()
	info, err := imaging.Inspect(strings.NewReader(reply.Body), int64(len(reply.Body)))
	if err != nil || info.Format.MIME() != reply.Header.Get("Content-Type") {
		t.Fatalf("got %d %v %.200s: %v", reply.Status, reply.Header, reply.Body, err)
	}
	return info.Width, info.Height
}

func TestSizesFitsAndFormats(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		get := "GET " + admin.Upload("a.png", apitest.PNG(120, 80)).Text("item.url") + "?"
		for query, want := range map[string]string{
			"w=60": "60x40 image/png", "h=20&f=jpeg": "30x20 image/jpeg", "w=4000": "120x80 image/png", "f=webp": "120x80 image/webp",
			"w=30&h=30": "30x30 image/png", "w=30&h=30&fit=contain": "30x20 image/png", "w=10&h=50&fit=fill": "10x50 image/png",
		} {
			reply := reader.Do(get + query)
			if width, height := sizeOf(t, reply); fmt.Sprintf("%dx%d %s", width, height, reply.Header.Get("Content-Type")) != want {
				t.Errorf("%s: got %dx%d %v, want %s", query, width, height, reply.Header, want)
			}
		}
		reader.Do(get+"w=0&h=4097&fit=zoom&f=gif").Invalid("w", "h", "fit", "f")
		reader.Do("GET "+admin.Upload("a.pdf", apitest.PDF()).Text("item.url")+"?w=10").Refused(400, "INVALID_TYPE")
	})
}

func TestACropFollowsTheFocalPoint(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		halves := image.NewGray(image.Rect(0, 0, 200, 40))
		draw.Draw(halves, image.Rect(100, 0, 200, 40), image.White, image.Point{}, draw.Src)
		var file bytes.Buffer
		_ = png.Encode(&file, halves)
		admin := s.Admin()
		item := admin.Upload("halves.png", file.String()).OK()
		update := "PUT /api/media/" + item.Text("item.id")
		admin.Do(update, `{"focalX":0.5}`).Invalid("focalX")
		admin.Do(update, `{"focalX":0.5,"focalY":1.5}`).Invalid("focalX")

		for focalX, want := range map[float64]uint8{0.1: 0, 0.9: 255} {
			admin.OK(update, `{"focalX":%v,"focalY":0.5}`, focalX)
			reply := s.Anybody().Do("GET " + item.Text("item.url") + "?w=20&h=20")
			crop, err := png.Decode(strings.NewReader(reply.Body))
			if err != nil {
				t.Fatal(err)
			}
			if got := color.GrayModel.Convert(crop.At(10, 10)).(color.Gray).Y; got != want || strings.Contains(reply.Header.Get("Cache-Control"), "immutable") {
				t.Errorf("at %v the crop is %d, with %v", focalX, got, reply.Header)
			}
		}
	})
}

func TestPhotosComeOutUprightAndWithoutTheirMetadata(t *testing.T) {
	photos, _ := filepath.Glob(filepath.Join(os.Getenv("PILCROW_TEST_DATA"), "images", "*.jpg"))
	if len(photos) == 0 {
		t.Skip("set PILCROW_TEST_DATA to the folder of public test files")
	}
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		for _, photo := range photos {
			content, err := os.ReadFile(photo)
			if err != nil {
				t.Fatal(err)
			}
			item := s.Admin().Upload(filepath.Base(photo), string(content)).OK().Has("item.[width,height]", "[1800,1200]")
			small := s.Anybody().Do("GET " + item.Text("item.url") + "?w=300")
			if width, height := sizeOf(t, small); width != 300 || height != 200 || strings.Contains(small.Body, "Exif") {
				t.Errorf("%s came out as %dx%d, or with its EXIF", photo, width, height)
			}
		}
	})
}

// counted counts what is written to the real store, which is once for each resize.
type counted struct {
	storage.Store
	uploads atomic.Int32
}

func (c *counted) Upload(ctx context.Context, key string, body io.Reader, options storage.UploadOptions) error {
	c.uploads.Add(1)
	return c.Store.Upload(ctx, key, body, options)
}

func TestConcurrentRequestsShareOneResizeAndEndlessSizesAreBounded(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		url, reader := s.Admin().Upload("a.png", apitest.PNG(300, 200)).Text("item.url"), s.Anybody()
		store := &counted{Store: s.Media.Storage}
		s.Media.Storage = store
		var running sync.WaitGroup
		for n := range 12 {
			// All of these give the same pixels.
			running.Go(func() { reader.Do(fmt.Sprintf("GET %s?w=%d", url, 300+n)) })
		}
		if running.Wait(); store.uploads.Load() != 1 {
			t.Errorf("%d resizes were made, want 1", store.uploads.Load())
		}

		for n := range 200 {
			running.Go(func() { reader.Do(fmt.Sprintf("GET %s?w=%d&h=7", url, 1+n)) })
		}
		if running.Wait(); store.uploads.Load() > 40 {
			t.Errorf("%d resizes were made", store.uploads.Load())
		}
		turned := reader.Do("GET " + url + "?w=250&f=jpeg")
		if width, _ := sizeOf(t, reader.Do("GET "+turned.Header.Get("Location"))); turned.Status != 307 || width != 256 {
			t.Errorf("one more size got %d, and then a width of %d", turned.Status, width)
		}

		s.Advance(25 * time.Hour)
		before := len(s.Stored())
		if width, _ := sizeOf(t, reader.Do("GET "+url+"?w=250")); width != 250 || len(s.Stored()) != before {
			t.Errorf("a day later it is %d wide, and %d files became %d", width, before, len(s.Stored()))
		}
	})
}
