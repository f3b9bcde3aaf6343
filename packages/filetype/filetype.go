// Package filetype tells what a file is from its bytes, and whether all of it is there.
package filetype

import (
	"strings"

	"github.com/gabriel-vasile/mimetype"
)

// HeadSize is how much of a file's start Detect wants. It has room for a licence before an SVG.
const HeadSize = 16 << 10

// Type is a media type without parameters, and its usual extension, with the dot.
type Type struct {
	MIME, Extension string
}

// Detect returns application/octet-stream for what it does not know.
func Detect(head []byte) Type {
	head = head[:min(len(head), HeadSize)]
	detected := mimetype.Detect(head)
	switch parent := detected.Parent(); {
	case isText(detected) && isSVG(head):
		return Type{svgMIME, ".svg"}
	case detected.Is(svgMIME):
		return Type{"text/xml", ".xml"} // it only has a drawing somewhere inside
	case parent != nil && parent.Is("image/png"):
		detected = parent // browsers know an animated PNG as a PNG
	}
	name, _, _ := strings.Cut(detected.String(), ";")
	return Type{name, detected.Extension()}
}

func isText(detected *mimetype.MIME) bool {
	return detected != nil && (detected.Is("text/plain") || isText(detected.Parent()))
}
