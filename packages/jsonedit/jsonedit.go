// Package jsonedit changes parts of valid JSON and leaves the rest byte for byte.
package jsonedit

import (
	"encoding/json"
	"strconv"

	"github.com/tidwall/gjson"
)

// Each replaces every member of an object, or item of an array, with what edit
// returns for it. An item's key is its index. Any other value comes back as it is.
func Each(value json.RawMessage, edit func(key string, part json.RawMessage) json.RawMessage) json.RawMessage {
	whole := gjson.ParseBytes(value)
	if !whole.IsObject() && !whole.IsArray() {
		return value
	}
	edited := make([]byte, 0, len(value))
	copied, index := 0, 0
	whole.ForEach(func(key, part gjson.Result) bool {
		name := key.Str
		if whole.IsArray() {
			name = strconv.Itoa(index)
		}
		end := part.Index + len(part.Raw)
		edited = append(append(edited, value[copied:part.Index]...), edit(name, value[part.Index:end:end])...)
		copied, index = end, index+1
		return true
	})
	return append(edited, value[copied:]...)
}
