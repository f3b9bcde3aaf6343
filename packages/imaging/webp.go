package imaging

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"iter"
	"slices"

	pixels "github.com/kovidgoyal/imaging"
	"golang.org/x/image/webp"
)

const (
	riffHeaderSize = 12
	// The flags of a VP8X chunk.
	webpIsAnimated = 1 << 1
	webpHasAlpha   = 1 << 4
	webpHasProfile = 1 << 5
)

func webpHeader(s *source) header {
	h := header{Info: Info{Format: WebP, decodeBits: 80}}
	for name, body := range webpChunks(s, webpBody(s)) {
		switch {
		case name == "EXIF":
			h.orientation = exifOrientation(s, body)
		case name == "ICCP":
			h.profile = []span{body}
		case h.width != 0:
		case name == "VP8X" && body.size >= 10:
			h.Animated = s.big(body.start, 1)&webpIsAnimated != 0
			h.width, h.height = s.little(body.start+4, 3)+1, s.little(body.start+7, 3)+1
		case name == "VP8L" && body.size >= 5 && s.has(body.start, "\x2f"):
			sides := s.little(body.start+1, 4)
			h.width, h.height = sides&0x3fff+1, sides>>14&0x3fff+1
		case name == "VP8 " && body.size >= 10 && s.has(body.start+3, "\x9d\x01\x2a"):
			h.width, h.height, h.decodeBits = s.little(body.start+6, 2)&0x3fff, s.little(body.start+8, 2)&0x3fff, 24
		}
	}
	return h
}

func webpBody(s *source) span { return span{0, min(s.size, s.little(4, 4)+8)}.after(riffHeaderSize) }

func webpChunks(s *source, parent span) iter.Seq2[string, span] {
	return func(yield func(string, span) bool) {
		for rest := parent; rest.size >= 8; {
			length := s.little(rest.start+4, 4)
			if !yield(string(s.field(rest.start, 4)), span{rest.start + 8, min(length, rest.size-8)}) {
				return
			}
			rest = rest.after(8 + length + length&1)
		}
	}
}

func decodeWebP(s *source, h header) (image.Image, error) {
	if !h.Animated {
		return decodeWebPFrame(s, webpBody(s), h.width, h.height)
	}
	for name, body := range webpChunks(s, webpBody(s)) {
		if name != "ANMF" {
			continue
		}
		left, top := 2*s.little(body.start, 3), 2*s.little(body.start+3, 3)
		width, height := s.little(body.start+6, 3)+1, s.little(body.start+9, 3)+1
		if left+width > h.width || top+height > h.height {
			return nil, errors.New("the first frame is outside the picture")
		}
		frame, err := decodeWebPFrame(s, body.after(16), width, height)
		if err != nil {
			return nil, err
		}
		return onCanvas(frame, image.Pt(int(left), int(top)), h), nil
	}
	return nil, errors.New("the animation has no frame")
}

// decodeWebPFrame presents a frame as a still of its own, since the decoder knows no animation.
// The decoder refuses pixels of another size than the one stated here.
func decodeWebPFrame(s *source, frame span, width, height int64) (image.Image, error) {
	var flags byte
	for name, body := range webpChunks(s, frame) {
		if name == "ALPH" {
			flags = webpHasAlpha
		} else if name == "VP8 " || name == "VP8L" {
			frame.size = body.end() + body.size&1 - frame.start
			break
		}
		if flags == 0 {
			frame = frame.after(body.end() + body.size&1 - frame.start)
		}
	}
	start := webpStart(flags, image.Pt(int(width), int(height)), frame.size)
	picture, err := webp.Decode(bufio.NewReader(io.MultiReader(bytes.NewReader(start), s.open(frame))))
	switch lossy := picture.(type) {
	case *image.YCbCr:
		widenRange(lossy)
	case *image.NYCbCrA:
		widenRange(&lossy.YCbCr)
		picture = interleaved(lossy)
	}
	return picture, err
}

// interleaved is needed because the resizer, given an image.NYCbCrA, gives a whole row the alpha of its first pixel.
func interleaved(planes *image.NYCbCrA) *image.NRGBA {
	picture := pixels.Clone(&planes.YCbCr)
	for y := range planes.Rect.Dy() {
		for x := range planes.Rect.Dx() {
			picture.Pix[picture.PixOffset(x, y)+3] = planes.A[planes.AOffset(x, y)]
		}
	}
	return picture
}

// webpStart is the RIFF header and the VP8X chunk of a file with so many bytes after them.
func webpStart(flags byte, size image.Point, following int64) []byte {
	start := binary.LittleEndian.AppendUint32([]byte("RIFF"), uint32(22+following))
	start = append(append(start, "WEBPVP8X\x0a\x00\x00\x00"...), flags, 0, 0, 0)
	for _, side := range []int{size.X - 1, size.Y - 1} {
		start = append(start, byte(side), byte(side>>8), byte(side>>16))
	}
	return start
}

// widenRange corrects a lossy WebP, whose samples have video's range while image.YCbCr reads them with JPEG's.
func widenRange(planes *image.YCbCr) {
	for i, y := range planes.Y {
		planes.Y[i] = uint8(min(max((int(y)-16)*255/219, 0), 255))
	}
	for _, plane := range [][]uint8{planes.Cb, planes.Cr} {
		for i, c := range plane {
			plane[i] = uint8(min(max((int(c)-128)*255/224+128, 0), 255))
		}
	}
}

func webpWithProfile(file, profile []byte, size image.Point) []byte {
	flags, chunks := byte(webpHasProfile), file[riffHeaderSize:]
	if bytes.HasPrefix(chunks, []byte("VP8X")) {
		flags, chunks = flags|chunks[8], chunks[18:]
	}
	chunk := slices.Concat(binary.LittleEndian.AppendUint32([]byte("ICCP"), uint32(len(profile))), profile, make([]byte, len(profile)&1))
	return slices.Concat(webpStart(flags, size, int64(len(chunk)+len(chunks))), chunk, chunks)
}
