package filetype

import (
	"cmp"
	"path"
	"slices"
	"strings"
)

// Conflicts reports whether a name or a stated type promises another kind of file. A PNG called
// photo.jpg is no conflict, since people do save them so. A PDF called photo.jpg is.
func Conflicts(detected Type, filename, statedType string) bool {
	actual := cmp.Or(kindOfType(detected.MIME), other)
	return slices.ContainsFunc([]string{kindOfName(filename), kindOfType(statedType)}, func(claimed string) bool {
		return claimed != "" && claimed != actual
	})
}

const (
	picture = "picture"
	// SVG can hold script, so it does not pass for a picture.
	drawing = "drawing"
	// Sound and film share their containers, so they are one kind.
	recording = "recording"
	document  = "document"
	other     = "other"
)

// kindOfType returns nothing for text/plain and application/octet-stream, which clients send when they do not know.
func kindOfType(mimeType string) string {
	mimeType, _, _ = strings.Cut(strings.ToLower(mimeType), ";")
	switch mimeType = strings.TrimSpace(mimeType); mimeType {
	case svgMIME, "image/svg":
		return drawing
	case "application/ogg", "application/mp4", "application/vnd.rn-realmedia-vbr":
		return recording
	case "application/pdf", "application/x-pdf":
		return document
	case "text/html", "text/css", "text/csv", "text/javascript", "application/javascript", "application/json", "application/zip":
		return other
	}
	switch family, _, _ := strings.Cut(mimeType, "/"); family {
	case "image":
		return picture
	case "audio", "video":
		return recording
	default:
		return ""
	}
}

func kindOfName(filename string) string {
	switch strings.ToLower(path.Ext(strings.TrimRight(filename, " ."))) {
	case ".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".apng", ".gif", ".webp", ".avif", ".heic", ".heif", ".jxl", ".bmp", ".tif", ".tiff", ".ico":
		return picture
	case ".svg":
		return drawing
	case ".mp3", ".m4a", ".aac", ".wav", ".aif", ".aiff", ".flac", ".ogg", ".oga", ".opus", ".wma",
		".mp4", ".m4v", ".mov", ".webm", ".mkv", ".avi", ".ogv", ".mpg", ".mpeg", ".3gp", ".wmv":
		return recording
	case ".pdf":
		return document
	case ".txt", ".csv", ".json", ".html", ".htm", ".css", ".js", ".zip", ".exe", ".doc", ".docx", ".xls", ".xlsx", ".ppt", ".pptx":
		return other
	default:
		return ""
	}
}
