package pluginhost

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// A key is text that sorts, byte by byte, as its values do: a part for each field of its index, and then the record's id.
// Keys are stored, so this form never changes.
const (
	nullPart    = "a"
	numberPart  = "n"
	textPart    = "t"
	partEnd     = "\x01"
	maxKeyBytes = 2000
)

// Escaping keeps the order, and keeps NUL, partEnd and beyond out of text.
var keyEscaper = strings.NewReplacer("\x00", "\x02\x02", "\x01", "\x02\x03", "\x02", "\x02\x04", "\U0010FFFE", "\U0010FFFE0", beyond, "\U0010FFFE1")

// partOf takes a value as encoding/json reads it. An object or a list counts as null.
func partOf(value any) string {
	switch value := value.(type) {
	case bool:
		return map[bool]string{false: "b0", true: "b1"}[value] + partEnd
	case float64:
		bits := math.Float64bits(math.Abs(value)) | 1<<63
		if value < 0 {
			bits = ^bits
		}
		return fmt.Sprintf("%s%016x%s", numberPart, bits, partEnd)
	case string:
		return textPart + keyEscaper.Replace(value) + partEnd
	default:
		return nullPart + partEnd
	}
}

// fields is a record's top level. One that is no object has none.
type fields map[string]json.RawMessage

func fieldsOf(value string) (f fields) {
	_ = json.Unmarshal([]byte(value), &f) // see above
	return f
}

func (f fields) part(name string) string {
	var value any
	_ = json.Unmarshal(f[name], &value) // an absent field is null
	return partOf(value)
}

// prefix is a record's key in an index, without its id.
func (f fields) prefix(index plugin.Index) (prefix string) {
	for _, name := range index {
		prefix += f.part(name)
	}
	return prefix
}

func nameOf(index plugin.Index) string { return strings.Join(index, ",") }
