package imaging

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"slices"
)

// pngHeaderEnd is past the signature and the IHDR chunk.
const pngHeaderEnd = 33

func pngHeader(s *source) header {
	if s.size < pngHeaderEnd || !s.has(12, "IHDR") {
		return header{}
	}
	h := header{Info: Info{Format: PNG, decodeBits: 32}, width: s.big(16, 4), height: s.big(20, 4)}
	if depth := s.big(24, 1); depth == 16 {
		h.decodeBits *= 2
	}
	if interlaced := s.big(28, 1) == 1; interlaced {
		h.decodeBits *= 2
	}
	// Browsers heed none of these once the pixels have begun.
	for at := int64(pngHeaderEnd); at+12 <= s.size && !s.has(at+4, "IDAT"); {
		body := span{at + 8, s.big(at, 4)}
		switch string(s.field(at+4, 4)) {
		case "acTL":
			h.Animated = s.big(body.start, 4) > 1
		case "eXIf":
			h.orientation = exifOrientation(s, body)
		case "iCCP":
			nameLength := bytes.IndexByte(s.field(body.start, 80), 0)
			h.profile = []span{body.after(int64(nameLength) + 2)}
		}
		at = body.end() + 4
	}
	return h
}

func pngWithProfile(file, profile []byte) []byte {
	body := bytes.NewBufferString("iCCPICC\x00\x00")
	packer := zlib.NewWriter(body)
	_, _ = packer.Write(profile) // a buffer takes anything
	_ = packer.Close()
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(body.Len()-4)), body.Bytes()...)
	return slices.Insert(file, pngHeaderEnd, binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body.Bytes()))...)
}
