package filetype_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/filetype"
)

func check(content, mimeType string) error {
	return filetype.CheckWhole(strings.NewReader(content), int64(len(content)), filetype.Type{MIME: mimeType})
}

func box(name, body string) string {
	return string(binary.BigEndian.AppendUint32(nil, uint32(8+len(body)))) + name + body
}

func chunk(name, body string) string {
	return name + string(binary.LittleEndian.AppendUint32(nil, uint32(len(body)))) + body
}

func brand(name string) string { return box("ftyp", name+"\x00\x00\x00\x00"+name) }

const (
	data     = "0123456789012345678901234567890123456789"
	document = "%PDF-1.7\n1 0 obj\n" + data + "\nendobj\n%%EOF"
)

func samples() [][2]string {
	noise := image.NewGray(image.Rect(0, 0, 40, 40))
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	var asJPEG, asPNG, asGIF bytes.Buffer
	_, _, _ = jpeg.Encode(&asJPEG, noise, nil), png.Encode(&asPNG, noise), gif.Encode(&asGIF, noise, nil)
	const thumbnail = "\xff\xe1\x00\x06\xff\xd8\xff\xd9"
	index, film := box("moov", data), box("mdat", data)
	return [][2]string{
		{"image/jpeg", asJPEG.String()[:2] + thumbnail + asJPEG.String()[2:]},
		{"image/png", asPNG.String()},
		{"image/gif", asGIF.String()},
		{"image/webp", chunk("RIFF", "WEBP"+chunk("VP8 ", data))},
		{"audio/wav", chunk("RIFF", "WAVE"+chunk("fmt ", data[:16])+chunk("note", "odd")+"\x00"+chunk("data", data))},
		{"video/x-msvideo", chunk("RIFF", "AVI "+chunk("LIST", data))},
		{"video/mp4", brand("isom") + index + film},
		{"video/mp4", brand("isom") + index + box("moof", data) + film},
		{"video/mp4", brand("isom") + "\x00\x00\x00\x01mdat\x00\x00\x00\x00\x00\x00\x00\x38" + data + index},
		{"video/quicktime", brand("qt  ") + box("wide", "") + film + index},
		{"video/3gpp", brand("3gp4") + film + index},
		{"image/avif", brand("avif") + box("meta", data) + film},
		{"image/heic", brand("heic") + box("meta", data) + film},
		{"application/pdf", document},
		{"image/svg+xml", "\ufeff" + `<?xml version="1.0"?><!-- a logo -->` + logo},
	}
}

func TestAWholeFilePassesAndOneCutAnywhereDoesNot(t *testing.T) {
	for i, sample := range samples() {
		want, content := sample[0], sample[1]
		got := filetype.Detect([]byte(content)).MIME
		if err := errors.Join(check(content, want), check(content+"\r\nwhat a camera adds", want)); got != want || err != nil {
			t.Errorf("%d, %s: got %v, %v", i, want, got, err)
		}
		for end := range len(content) {
			if err := check(content[:end], want); !errors.Is(err, filetype.ErrTruncated) {
				t.Errorf("%d, %s: got %v with %d of %d bytes", i, want, err, end, len(content))
			}
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	format, film := "WAVE"+chunk("fmt ", data[:16]), brand("isom")+box("moov", data)
	for name, c := range map[string]struct {
		content string
		want    error
	}{
		"a photo with a film after it":   {samples()[0][1] + film, nil},
		"a WAV of length -1":             {"RIFF\xff\xff\xff\xff" + format + "data\xff\xff\xff\xff" + data, nil},
		"a WAV of length 0":              {"RIFF\x00\x00\x00\x00" + format + "data\x00\x00\x00\x00" + data, nil},
		"a WAV of about 2 GB":            {"RIFF\x24\xf0\xff\x7f" + format + "data\x00\xf0\xff\x7f" + data, nil},
		"a WAV that counts its header":   {"RIFF\x54\x00\x00\x00" + format + chunk("data", data), nil},
		"a WAV with no padding":          {chunk("RIFF", format+chunk("note", "odd")+chunk("data", "odd")), nil},
		"an AVI cut in its second part":  {chunk("RIFF", "AVI "+chunk("LIST", data)) + chunk("RIFF", "AVIX"+data)[:20], filetype.ErrTruncated},
		"an MP4 with an open last box":   {film + "\x00\x00\x00\x00mdat" + data, nil},
		"an MP4 cut inside a fragment":   {film + box("moof", data) + box("mdat", data) + box("moof", data), filetype.ErrTruncated},
		"a padded PDF":                   {document + strings.Repeat("\x00", 200_000), nil},
		"an edited PDF":                  {document + "\n2 0 obj\nendobj\n%%EOF\n", nil},
		"a PDF cut after its first mark": {document + "\r\n   \r\n2 0 obj\n" + data, filetype.ErrTruncated},
	} {
		mimeType := filetype.Detect([]byte(c.content)).MIME
		if err := check(c.content, mimeType); !errors.Is(err, c.want) || check("", mimeType) == nil {
			t.Errorf("%s, as %s: got %v, want %v", name, mimeType, err, c.want)
		}
	}
}

func TestAFailedReadIsNotBlamedOnTheFile(t *testing.T) {
	closed, err := os.CreateTemp(t.TempDir(), "")
	if err != nil || closed.Close() != nil {
		t.Fatal(err)
	}
	for _, sample := range samples() {
		if err := filetype.CheckWhole(closed, 100, filetype.Type{MIME: sample[0]}); !errors.Is(err, os.ErrClosed) {
			t.Errorf("%s: got %v", sample[0], err)
		}
	}
}

func FuzzBytesPastTheEndNeverMakeAPictureShort(f *testing.F) {
	for _, sample := range samples() {
		f.Add(sample[1])
	}
	f.Fuzz(func(t *testing.T, content string) {
		for _, name := range []string{"image/jpeg", "image/png", "image/gif"} {
			if check(content, name) == nil && check(content+"\xff\x00", name) != nil {
				t.Errorf("as %s", name)
			}
		}
	})
}

func FuzzAnyFileIsWholeOrCutShort(f *testing.F) {
	for _, sample := range samples() {
		f.Add(sample[1])
	}
	f.Fuzz(func(t *testing.T, content string) {
		detected := filetype.Detect([]byte(content))
		if err := check(content, detected.MIME); err != nil && !errors.Is(err, filetype.ErrTruncated) || strings.Contains(detected.MIME, ";") {
			t.Errorf("%v: %v", detected, err)
		}
	})
}
