package imaging

import (
	"bytes"
	"encoding/binary"
	"image"

	pixels "github.com/kovidgoyal/imaging"
)

// orientationIn reads one tag of EXIF data. A general parser would follow every
// offset and count in it, and so allocate whatever a hostile file tells it to.
func orientationIn(exif []byte) int {
	const orientationTag, entrySize = 0x0112, 12
	exif = bytes.TrimPrefix(exif, []byte("Exif\x00\x00"))
	if len(exif) < 8 {
		return 0
	}
	var order binary.ByteOrder = binary.BigEndian
	if exif[0] == 'I' {
		order = binary.LittleEndian
	}
	start := int64(order.Uint32(exif[4:]))
	if start+2 > int64(len(exif)) {
		return 0
	}
	entries := exif[start+2:]
	for count := order.Uint16(exif[start:]); count > 0 && len(entries) >= entrySize; count, entries = count-1, entries[entrySize:] {
		if order.Uint16(entries) == orientationTag {
			return int(order.Uint16(entries[8:]))
		}
	}
	return 0
}

func turnUpright(picture image.Image, orientation int) image.Image {
	turn, needed := map[int]func(image.Image) image.Image{
		2: pixels.FlipH, 3: pixels.Rotate180, 4: pixels.FlipV, 5: pixels.Transpose, 6: pixels.Rotate270, 7: pixels.Transverse, 8: pixels.Rotate90,
	}[orientation]
	if !needed {
		return picture
	}
	return turn(picture)
}
