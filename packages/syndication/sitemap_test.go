package syndication

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func TestSplitKeepsEveryFileWithinBothLimits(t *testing.T) {
	plain := Page{URL: "https://example.com/a", Modified: time.Now()}
	for count, want := range map[int]int{0: 1, MaxPages: 1, MaxPages + 1: 2} {
		if files := Split(slices.Repeat([]Page{plain}, count)); len(files) != want || len(slices.Concat(files...)) != count {
			t.Errorf("%d pages went into %d files", count, len(files))
		}
	}
	long := Page{URL: plain.URL, Modified: plain.Modified, Alternates: slices.Repeat([]Alternate{{"en", strings.Repeat("a&", 500)}}, 20)}
	files := Split(slices.Repeat([]Page{long}, 1000))
	if text, err := Sitemap(files[0]); err != nil || len(files) != 2 || len(text) > maxSitemapBytes {
		t.Errorf("%d files, the first of %d bytes: %v", len(files), len(text), err)
	}
}
