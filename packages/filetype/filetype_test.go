package filetype_test

import (
	"bytes"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/filetype"
)

func samples() map[string]string {
	noise := image.NewGray(image.Rect(0, 0, 90, 90))
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	var asJPEG, asPNG, asGIF bytes.Buffer
	_, _, _ = jpeg.Encode(&asJPEG, noise, nil), png.Encode(&asPNG, noise), gif.Encode(&asGIF, noise, nil)
	const thumbnail = "\xff\xe1\x00\x06\xff\xd8\xff\xd9"
	return map[string]string{
		"image/jpeg":      asJPEG.String()[:2] + thumbnail + asJPEG.String()[2:],
		"image/png":       asPNG.String(),
		"image/gif":       asGIF.String(),
		"image/webp":      "RIFF\x20\x00\x00\x00WEBPVP8 " + strings.Repeat("x", 24),
		"video/mp4":       "\x00\x00\x00\x10ftypisom\x00\x00\x00\x00\x00\x00\x00\x08moov\x00\x00\x00\x30mdat" + strings.Repeat("x", 40),
		"application/pdf": "%PDF-1.7\n" + strings.Repeat("x", 40) + "\n%%EOF",
		"image/svg+xml":   "\ufeff" + `<?xml version="1.0"?><!-- a logo --><svg xmlns="http://www.w3.org/2000/svg"><g></g></svg>`,
	}
}

func TestAWholeFilePassesAndOneCutShortDoesNot(t *testing.T) {
	for want, content := range samples() {
		detected := filetype.Detect([]byte(content))
		check := func(content string) error {
			return filetype.CheckWhole(strings.NewReader(content), int64(len(content)), detected)
		}
		if detected.MIME != want || check(content) != nil || check(content+"\r\nwhat a camera adds") != nil {
			t.Errorf("%s: got %v, %v", want, detected, check(content))
		}
		for end := len(content) / 2; end < len(content)-4; end += 7 {
			if check(content[:end]) == nil {
				t.Errorf("%s passed with %d of %d bytes", want, end, len(content))
			}
		}
	}
}

func TestOnlyAnotherKindOfFileIsAConflict(t *testing.T) {
	picture := filetype.Type{MIME: "image/png"}
	for claim, want := range map[[2]string]bool{
		{"a.JPG", "image/jpeg"}: false, {"a", "application/octet-stream"}: false, {"v1.2", ""}: false,
		{"a.pdf", "image/png"}: true, {"a.png", "Video/mp4"}: true,
	} {
		if filetype.Conflicts(picture, claim[0], claim[1]) != want {
			t.Errorf("%v: want %v", claim, want)
		}
	}
}

func FuzzBytesPastTheEndNeverMakeAPictureShort(f *testing.F) {
	for _, content := range samples() {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		for _, name := range []string{"image/jpeg", "image/png", "image/gif"} {
			whole := func(b []byte) bool {
				return filetype.CheckWhole(bytes.NewReader(b), int64(len(b)), filetype.Type{MIME: name}) == nil
			}
			if whole(content) && !whole(append(bytes.Clone(content), 0xff, 0)) {
				t.Errorf("as %s", name)
			}
		}
	})
}
