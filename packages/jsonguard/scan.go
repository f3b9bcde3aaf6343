package jsonguard

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Enough of a path to find the value, however deep or long its keys are.
const (
	maxPathSegments = 8
	maxSegmentBytes = 80
)

// level is an open object or array, and the place reached in it.
type level struct {
	isObject bool
	inValue  bool
	key      []byte
	index    int
}

// scan follows brackets and strings only; grammar is left to encoding/json.
func scan(text []byte, maxDepth int) *Error {
	var open []level
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '{' || c == '[':
			if len(open) == maxDepth {
				return &Error{Fault: TooDeep, Path: path(open), Reason: fmt.Sprintf("is nested more than %d levels deep", maxDepth)}
			}
			open = append(open, level{isObject: c == '{'})
		case c == '"':
			length, reason := scanString(text[i+1:])
			if top := len(open) - 1; top >= 0 && open[top].isObject && !open[top].inValue {
				open[top].key = text[i+1 : i+1+length]
			}
			if reason != "" {
				return &Error{Fault: BadText, Path: path(open), Reason: reason}
			}
			i += length + 1
		case len(open) == 0:
		case c == '}' || c == ']':
			open = open[:len(open)-1]
		case c == ':':
			open[len(open)-1].inValue = true
		case c == ',':
			open[len(open)-1].inValue = false
			open[len(open)-1].index++
		}
	}
	return nil
}

// scanString returns the length of the string that text begins inside of, or of
// its sound part and what is wrong with the rest.
func scanString(text []byte) (length int, reason string) {
	const nul = "contains the NUL character"
	i := 0
	for i < len(text) && text[i] != '"' {
		switch c := text[i]; {
		case c == 0:
			return i, nul
		case c >= utf8.RuneSelf:
			r, size := utf8.DecodeRune(text[i:])
			if r == utf8.RuneError && size == 1 {
				return i, "is not valid UTF-8"
			}
			i += size
		case c != '\\':
			i++
		default:
			switch unit := escapedUnit(text[i:]); {
			case unit == 0:
				return i, nul
			case !utf16.IsSurrogate(unit):
				i += 2
			case utf16.DecodeRune(unit, escapedUnit(text[i+6:])) == utf8.RuneError:
				return i, "contains half of a surrogate pair"
			default:
				i += 12
			}
		}
	}
	return min(i, len(text)), ""
}

// escapedUnit reads a leading \uXXXX, and returns -1 for anything else.
func escapedUnit(text []byte) rune {
	if len(text) < 6 || text[0] != '\\' || text[1] != 'u' {
		return -1
	}
	unit, err := strconv.ParseUint(string(text[2:6]), 16, 16)
	if err != nil {
		return -1
	}
	return rune(unit)
}

func path(open []level) string {
	var segments []string
	for _, at := range open[:min(len(open), maxPathSegments)] {
		if at.isObject {
			segments = append(segments, strings.ToValidUTF8(string(at.key[:min(len(at.key), maxSegmentBytes)]), ""))
		} else {
			segments = append(segments, strconv.Itoa(at.index))
		}
	}
	return strings.Join(segments, ".")
}
