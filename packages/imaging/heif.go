package imaging

import "iter"

// heifHeader measures the primary item of an AVIF or HEIC file, which also holds thumbnails and tiles.
func heifHeader(s *source, format Format) header {
	h := header{Info: Info{Format: format, Animated: findBox(s, s.whole(), "moov").size > 0}}
	meta := findBox(s, s.whole(), "meta").after(4)
	properties := findBox(s, meta, "iprp")
	primary := findBox(s, meta, "pitm")
	wanted := propertiesOf(s, findBox(s, properties, "ipma"), s.big(primary.start+4, itemIDSize(s, primary)))
	var index, cropWidth, cropHeight int64
	for name, body := range boxes(s, findBox(s, properties, "ipco")) {
		switch index++; {
		case !wanted[index]:
		case name == "ispe":
			h.width, h.height = s.big(body.start+4, 4), s.big(body.start+8, 4)
		case name == "clap":
			cropWidth = s.big(body.start, 4) / max(s.big(body.start+4, 4), 1)
			cropHeight = s.big(body.start+8, 4) / max(s.big(body.start+12, 4), 1)
		case name == "irot":
			h.orientation = [4]int64{1, 8, 3, 6}[s.big(body.start, 1)&3]
		}
	}
	if cropWidth > 0 && cropHeight > 0 {
		h.width, h.height = min(h.width, cropWidth), min(h.height, cropHeight)
	}
	return h
}

// propertiesOf returns the places of an item's properties in their list, counted from 1.
func propertiesOf(s *source, associations span, item int64) map[int64]bool {
	idSize, indexSize := itemIDSize(s, associations), 1+s.big(associations.start+3, 1)&1
	for at := associations.start + 8; at < associations.end(); {
		id, count := s.big(at, idSize), s.big(at+int64(idSize), 1)
		if at += int64(idSize) + 1; id != item {
			at += count * indexSize
			continue
		}
		places := map[int64]bool{}
		for i := range count {
			// The highest bit says whether the property is essential.
			places[s.big(at+i*indexSize, int(indexSize))&^(1<<(8*indexSize-1))] = true
		}
		return places
	}
	return nil
}

func itemIDSize(s *source, box span) int {
	if version := s.big(box.start, 1); version == 0 {
		return 2
	}
	return 4
}

func findBox(s *source, parent span, wanted string) span {
	for name, body := range boxes(s, parent) {
		if name == wanted {
			return body
		}
	}
	return span{}
}

func boxes(s *source, parent span) iter.Seq2[string, span] {
	return func(yield func(string, span) bool) {
		for rest := parent; rest.size >= 8; {
			length, headerSize := s.big(rest.start, 4), int64(8)
			switch length {
			case 0:
				length = rest.size
			case 1:
				length, headerSize = s.big(rest.start+8, 8), 16
			}
			if length < headerSize || length > rest.size || !yield(string(s.field(rest.start+4, 4)), span{rest.start, length}.after(headerSize)) {
				return
			}
			rest = rest.after(length)
		}
	}
}
