package imaging_test

import (
	"image"
	"os"
	"path/filepath"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/imaging"
)

func photo(t testing.TB, name string) []byte {
	t.Helper()
	folder := os.Getenv("PILCROW_TEST_DATA")
	if folder == "" {
		t.Skip("set PILCROW_TEST_DATA to the folder of public test files")
	}
	file, err := os.ReadFile(filepath.Join(folder, "images", name))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestPhotosStoredThreeWaysComeOutAlike(t *testing.T) {
	var first *image.NRGBA
	for _, name := range []string{"Landscape_3.jpg", "Landscape_5.jpg", "Landscape_6.jpg"} {
		file := photo(t, name)
		if info, err := inspect(file); info.Width != 1800 || info.Height != 1200 {
			t.Fatalf("%s: got %+v, %v", name, info, err)
		}
		picture := rendered(t, file, imaging.Options{Width: 300})
		if first == nil {
			first = picture
		}
		// Each has its own number painted on it, so they are not quite the same.
		apart := 0
		for i, sample := range picture.Pix {
			apart += int(max(sample, first.Pix[i]) - min(sample, first.Pix[i]))
		}
		if mean := float64(apart) / float64(len(first.Pix)); picture.Rect.Size() != image.Pt(300, 200) || mean > 2 {
			t.Errorf("%s is %v, and differs by %.1f a sample", name, picture.Rect, mean)
		}
	}
}
