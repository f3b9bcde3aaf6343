package contracts

import (
	"bytes"
	"encoding/json"
	"unicode/utf8"
)

// EncodeJSON is json.Marshal without the escaping of <, > and &, so that stored
// JSON keeps the spelling it came with.
func EncodeJSON(value any) (json.RawMessage, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSuffix(text.Bytes(), []byte("\n")), err
}

// JSONString encodes text.
func JSONString(text string) json.RawMessage {
	return AppendJSONString(make([]byte, 0, len(text)+2), text)
}

// AppendJSONString is JSONString onto the end of out.
func AppendJSONString(out []byte, text string) []byte {
	for _, r := range text {
		if r < ' ' || r == '"' || r == '\\' || r == '\u2028' || r == '\u2029' || r == utf8.RuneError {
			encoded, _ := EncodeJSON(text) // a string always encodes
			return append(out, encoded...)
		}
	}
	return append(append(append(out, '"'), text...), '"')
}

// Null is JSON's null.
func Null() json.RawMessage { return json.RawMessage("null") }

// NoValue reports whether value is absent or null.
func NoValue(value json.RawMessage) bool { return len(value) == 0 || string(value) == "null" }
