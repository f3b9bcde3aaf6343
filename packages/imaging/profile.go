package imaging

import (
	"compress/zlib"
	"encoding/binary"
	"io"
)

// maxProfileSize is far above the few kilobytes of a camera's or a screen's profile. Every rendering carries a copy.
const maxProfileSize = 256 << 10

// rgbProfile returns the ICC profile that still describes a picture once it is RGB, or nil.
func rgbProfile(s *source, h header) []byte {
	const headerSize = 128
	var parts []io.Reader
	for _, part := range h.profile {
		parts = append(parts, s.open(part))
	}
	stored := io.MultiReader(parts...)
	if h.Format == PNG {
		unpacked, err := zlib.NewReader(stored)
		if err != nil {
			return nil
		}
		stored = unpacked
	}
	profile, err := io.ReadAll(io.LimitReader(stored, maxProfileSize))
	if err != nil || len(profile) < headerSize || string(profile[16:20]) != "RGB " || string(profile[36:40]) != "acsp" {
		return nil
	}
	size := int64(binary.BigEndian.Uint32(profile))
	if size < headerSize || size > int64(len(profile)) {
		return nil
	}
	return profile[:size]
}
