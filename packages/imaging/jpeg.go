package imaging

import (
	"errors"
	"image"
	"image/jpeg"
	"io"
	"slices"

	lenientjpeg "github.com/kovidgoyal/imaging/jpeg"
)

const (
	startOfScan    = 0xda
	endOfImage     = 0xd9
	exifSegment    = 0xe1
	profileSegment = 0xe2
	profileLabel   = "ICC_PROFILE\x00"

	// Encoders write about ten scans. Each costs a pass over the picture, however few bytes it has.
	maxScans = 100
)

func jpegHeader(s *source) header {
	h := header{Info: Info{Format: JPEG}}
	var profile [256]span
	for at := int64(2); at+4 <= s.size; {
		marker := s.big(at+1, 1)
		if s.big(at, 1) != 0xff || marker == 0xff || marker < 0xc0 || marker >= 0xd0 && marker < endOfImage {
			at++ // padding, or stray bytes that decoders pass over
			continue
		}
		body := span{at + 4, max(s.big(at+2, 2)-2, 0)}
		switch {
		case marker == startOfScan:
			h.pixelsAt, h.profile = at, slices.DeleteFunc(profile[:], func(part span) bool { return part.size == 0 })
			return h
		case marker == endOfImage:
			return header{}
		case marker <= 0xcf && marker != 0xc4 && marker != 0xc8 && marker != 0xcc && h.width == 0:
			h.height, h.width = s.big(body.start+1, 2), s.big(body.start+3, 2)
			h.decodeBits = jpegDecodeBits(s, body, marker&3 == 2)
		case marker == exifSegment && h.orientation == 0 && s.has(body.start, exifLabel):
			h.orientation = exifOrientation(s, body)
		case marker == profileSegment && s.has(body.start, profileLabel):
			profile[s.big(body.start+12, 1)] = body.after(14)
		}
		at = body.end()
	}
	return h
}

func jpegDecodeBits(s *source, frame span, progressive bool) int64 {
	components := min(s.big(frame.start+5, 1), 4)
	samples, most := int64(0), int64(1)
	for i := range components {
		factors := s.big(frame.start+7+3*i, 1)
		count := (factors >> 4) * (factors & 15)
		samples, most = samples+count, max(most, count)
	}
	bits := 8 * samples / most
	if progressive {
		bits *= 5 // every coefficient is held, in four bytes, until the last scan
	}
	if components == 4 || components == 3 && samples == 3 {
		bits += 32 // CMYK and RGB are copied out of their planes
	}
	return bits
}

func decodeJPEG(s *source, h header) (image.Image, error) {
	open := func() io.Reader {
		return io.MultiReader(s.open(span{0, h.pixelsAt}), &scanCounter{scans: s.open(s.whole().after(h.pixelsAt))})
	}
	picture, err := jpeg.Decode(open())
	if errors.As(err, new(jpeg.UnsupportedError)) {
		// The standard decoder knows only the usual chroma subsamplings, and jpegli writes others.
		if picture, err := lenientjpeg.Decode(open()); err == nil {
			return picture, nil
		}
	}
	return picture, err
}

// scanCounter fails past maxScans.
type scanCounter struct {
	scans io.Reader
	last  byte
	count int
}

func (c *scanCounter) Read(p []byte) (int, error) {
	n, err := c.scans.Read(p)
	for _, b := range p[:n] {
		if c.last == 0xff && b == startOfScan {
			c.count++
		}
		c.last = b
	}
	if c.count > maxScans {
		return 0, errors.New("too many scans")
	}
	return n, err
}

// jpegWithProfile puts a colour profile straight after the start marker, in numbered segments.
func jpegWithProfile(file, profile []byte) []byte {
	parts := slices.Collect(slices.Chunk(profile, 65_000))
	var segments []byte
	for i, part := range parts {
		length := len(part) + len(profileLabel) + 4
		segments = append(segments, 0xff, profileSegment, byte(length>>8), byte(length))
		segments = append(append(append(segments, profileLabel...), byte(i+1), byte(len(parts))), part...)
	}
	return slices.Insert(file, 2, segments...)
}
