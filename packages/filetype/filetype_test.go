package filetype_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/pilcrow-cms/pilcrow/packages/filetype"
)

const logo = `<svg xmlns="http://www.w3.org/2000/svg"><g/><path d="M0 0"/><g></g></svg>`

func TestAnSVGIsKnownHoweverItBegins(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + logo)
	for name, content := range map[string]string{
		"bare":           logo,
		"BOM":            "\ufeff" + logo,
		"comments":       "\r\n<!-- one <b> -->\r\n<!-- two -->\r\n" + logo,
		"long licence":   "<!--" + strings.Repeat("terms ", 2000) + "-->" + logo,
		"code page":      "<?xml version='1.0' encoding='iso-8859-1'?><!-- caf\xe9 -->" + logo,
		"doctype":        `<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY a "b">]>` + logo,
		"no namespace":   `<svg viewBox="0 0 1 1"/>`,
		"prefix":         `<s:svg xmlns:s="http://www.w3.org/2000/svg"></s:svg>`,
		"long attribute": `<svg content="` + strings.Repeat("x", filetype.HeadSize) + `"></svg>`,
		"UTF-16":         wide,
	} {
		got := filetype.Detect([]byte(content))
		if err := check(content, got.MIME); got != (filetype.Type{MIME: "image/svg+xml", Extension: ".svg"}) || err != nil {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestWhatOnlyHoldsAPictureIsNotOne(t *testing.T) {
	for content, want := range map[string]string{
		"<!doctype html><html>" + logo:          "text/html",
		`<?xml version="1.0"?><gallery>` + logo: "text/xml",
		"Our logo is " + logo:                   "text/plain",
		"\ufeffGIF89a is a format":              "text/plain",
		"\x00\x01\x02\x03\x04":                  "application/octet-stream",
	} {
		if got := filetype.Detect([]byte(content)).MIME; got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestOnlyAnotherKindOfFileIsAConflict(t *testing.T) {
	for claim, want := range map[[3]string]bool{
		{"image/png", "a.JPG", "image/jpeg"}:             false,
		{"image/png", "a", "application/octet-stream"}:   false,
		{"image/png", "v1.2", ""}:                        false,
		{"image/png", "thumbnail.php", "text/plain"}:     false,
		{"video/mp4", "a.m4a", "audio/mp4"}:              false,
		{"application/ogg", "a.ogg", "audio/ogg"}:        false,
		{"image/svg+xml", "a.SVG", "image/svg+xml; a=b"}: false,
		{"text/plain", "a.csv", "text/csv"}:              false,
		{"image/png", "a.pdf", "image/png"}:              true,
		{"image/png", "a.png", "Video/mp4"}:              true,
		{"image/png", "a.html", ""}:                      true,
		{"image/png", "a", "text/html; charset=utf-8"}:   true,
		{"text/plain", "a.PNG ", ""}:                     true,
		{"application/pdf", "a.jpg", ""}:                 true,
		{"image/svg+xml", "a.png", ""}:                   true,
	} {
		if filetype.Conflicts(filetype.Type{MIME: claim[0]}, claim[1], claim[2]) != want {
			t.Errorf("%q: want %v", claim, want)
		}
	}
}
