package imaging

const exifLabel = "Exif\x00\x00"

// exifOrientation takes what it can. Broken metadata is common, and no reason to refuse a picture.
func exifOrientation(s *source, exif span) int64 {
	if s.has(exif.start, exifLabel) {
		exif = exif.after(int64(len(exifLabel)))
	}
	return tiffHeader(s, exif).orientation
}

// tiffHeader reads the first directory of a TIFF file, which is also what EXIF data is.
func tiffHeader(s *source, tiff span) header {
	const (
		widthTag, heightTag, orientationTag = 0x100, 0x101, 0x112
		longType, entrySize                 = 4, 12
	)
	h := header{Info: Info{Format: TIFF}}
	number := s.big
	if s.has(tiff.start, "II") {
		number = s.little
	}
	if number(tiff.start+2, 2) != 42 {
		return h
	}
	directory := tiff.start + number(tiff.start+4, 4)
	end := min(tiff.end(), directory+2+entrySize*number(directory, 2))
	for at := directory + 2; at+entrySize <= end; at += entrySize {
		value := number(at+8, 2)
		if number(at+2, 2) == longType {
			value = number(at+8, 4)
		}
		switch number(at, 2) {
		case widthTag:
			h.width = value
		case heightTag:
			h.height = value
		case orientationTag:
			h.orientation = value
		}
	}
	return h
}
