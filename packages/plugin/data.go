package plugin

import (
	"bytes"
	"encoding/json"
)

// Data is values by name. They stay JSON, so those that a plugin leaves alone are kept to the digit.
type Data map[string]json.RawMessage

// Text returns a value that is a string, or "".
func (d Data) Text(name string) (text string) {
	_ = json.Unmarshal(d[name], &text) // anything else is no text
	return text
}

// Get reads a value into a pointer, and reports whether there was one of that type.
func (d Data) Get(name string, into any) bool {
	return string(d[name]) != "null" && json.Unmarshal(d[name], into) == nil
}

// With returns a copy with one value set. It panics if that cannot be JSON, as a channel cannot.
func (d Data) With(name string, value any) Data {
	encoded, err := Encode(value)
	if err != nil {
		panic(err)
	}
	changed := Data{name: encoded}
	for other, kept := range d {
		if other != name {
			changed[other] = kept
		}
	}
	return changed
}

// Encode is json.Marshal without the escaping of <, > and &.
func Encode(value any) (json.RawMessage, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSpace(text.Bytes()), err
}
