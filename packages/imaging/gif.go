package imaging

import (
	"bufio"
	"image"
	"image/gif"
)

func gifHeader(s *source) header {
	if s.size < 13 {
		return header{}
	}
	h := header{Info: Info{Format: GIF, decodeBits: 48}, width: s.little(6, 2), height: s.little(8, 2)}
	paletteSize := func(flagsAt int64) int64 {
		flags := s.big(flagsAt, 1)
		return (flags >> 7) * (6 << (flags & 7))
	}
	// Only a second frame tells an animation from a still.
	for at, framed := 13+paletteSize(10), false; ; at++ {
		switch kind := s.big(at, 1); {
		case kind == ',' && !framed:
			at, framed = at+11+paletteSize(at+9), true
		case kind == '!':
			at += 2
		default:
			h.Animated = kind == ','
			return h
		}
		for s.big(at, 1) != 0 {
			at += s.big(at, 1) + 1
		}
	}
}

func decodeGIF(s *source, h header) (image.Image, error) {
	frame, err := gif.Decode(bufio.NewReader(s.open(s.whole())))
	if err != nil {
		return nil, err
	}
	return onCanvas(frame, frame.Bounds().Min, h), nil
}
