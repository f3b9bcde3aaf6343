// Package filetype tells what a file is from its bytes, and whether all of it is there.
package filetype

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/gabriel-vasile/mimetype"
)

// HeadSize is how much of a file's start Detect wants.
const HeadSize = 4096

// Type is a media type without parameters, and its usual extension.
type Type struct {
	MIME, Extension string
}

// Detect returns application/octet-stream for what it does not know.
func Detect(head []byte) Type {
	detected := mimetype.Detect(bytes.TrimPrefix(head, []byte("\ufeff"))) // editors on Windows begin an SVG with it
	if parent := detected.Parent(); parent != nil && parent.Is("image/png") {
		detected = parent // browsers know an animated PNG as a PNG
	}
	name, _, _ := strings.Cut(detected.String(), ";")
	return Type{name, detected.Extension()}
}

// Conflicts reports whether a name or a stated type promises another kind of file. A PNG called
// photo.jpg is no conflict, since people do save them so. A PDF called photo.jpg is.
func Conflicts(detected Type, filename, statedType string) bool {
	return slices.ContainsFunc([]string{kindOfName(filename), kindOfType(statedType)}, func(claimed string) bool {
		return claimed != "" && claimed != kindOfType(detected.MIME)
	})
}

const (
	picture = "picture"
	// Sound and film share their containers, so they are one kind.
	recording = "recording"
	document  = "document"
)

func kindOfType(mimeType string) string {
	switch mimeType = strings.ToLower(strings.TrimSpace(mimeType)); {
	case strings.HasPrefix(mimeType, "image/"):
		return picture
	case strings.HasPrefix(mimeType, "audio/"), strings.HasPrefix(mimeType, "video/"):
		return recording
	case strings.HasPrefix(mimeType, "application/pdf"):
		return document
	default:
		return ""
	}
}

func kindOfName(filename string) string {
	switch strings.ToLower(path.Ext(filename)) {
	case ".jpg", ".jpeg", ".png", ".gif", ".webp", ".avif", ".heic", ".heif", ".svg", ".bmp", ".tif", ".tiff", ".ico":
		return picture
	case ".mp3", ".m4a", ".aac", ".wav", ".flac", ".ogg", ".opus", ".mp4", ".m4v", ".mov", ".webm", ".mkv", ".avi":
		return recording
	case ".pdf":
		return document
	default:
		return ""
	}
}
