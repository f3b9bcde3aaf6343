package filetype

import "encoding/binary"

// chunk returns the name and the stated length of the RIFF chunk at a place.
func (f *file) chunk(at int64) (name string, length int64) {
	header := f.header(at)
	return string(header[:4]), int64(binary.LittleEndian.Uint32(header[4:]))
}

// isUnknown tells the lengths that a recorder writes to a pipe, where it cannot go back: about 2 or 4 GB.
func isUnknown(length int64) bool {
	const slack = 1 << 16
	return length >= 1<<32-slack || length >= 1<<31-slack && length < 1<<31+slack
}

// riff checks each outermost chunk. A long AVI has several.
func (f *file) riff() bool {
	for at := int64(0); ; {
		name, length := f.chunk(at)
		if name != "RIFF" || isUnknown(length) {
			return f.size > 12
		}
		if at += 8 + length; at > f.size {
			return false
		}
		at += length & 1
	}
}

// wave looks at the samples alone, since many writers get the outer length wrong.
func (f *file) wave() bool {
	for at := int64(12); at+8 <= f.size; {
		name, length := f.chunk(at)
		if at += 8 + length; name == "data" {
			return at <= f.size || isUnknown(length)
		}
		// Some writers leave out the byte that pads a chunk to an even length.
		if length&1 == 1 && f.header(at)[0] <= ' ' {
			at++
		}
	}
	return false
}

// boxes walks an ISO media file, which is whole once it has both an index and the data for it.
func (f *file) boxes() bool {
	var indexed, filled, awaited bool
	for at := int64(0); at+8 <= f.size; {
		header := f.header(at)
		length, name, headerSize := int64(binary.BigEndian.Uint32(header[:])), string(header[4:8]), int64(8)
		switch length {
		case 0:
			length = f.size - at
		case 1:
			length, headerSize = int64(binary.BigEndian.Uint64(header[8:])), 16
		}
		if length < headerSize || length > f.size-at {
			if name == "mdat" || name == "moof" || name == "moov" {
				return false
			}
			break // what a phone has added
		}
		switch name {
		case "meta", "moov":
			indexed = true
		case "moof":
			awaited = true
		case "mdat":
			filled, awaited = true, false
		}
		at += length
	}
	return indexed && filled && !awaited
}
