package jsonguard

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"unicode"
)

// Unmarshal decodes JSON that has passed Clean. Numbers in untyped places keep
// their digits, and a value of the wrong type is an *Error in JSON's own terms.
func Unmarshal(text []byte, target any) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	err := decoder.Decode(target)
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return err
	}
	// encoding/json puts the names of embedded Go types in the path.
	keys := slices.DeleteFunc(strings.Split(mismatch.Field, "."), func(key string) bool {
		return key == "" || unicode.IsUpper(rune(key[0]))
	})
	return &Error{Fault: WrongType, Path: strings.Join(keys, "."), Reason: "must be " + describe(mismatch.Type)}
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "a string"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice:
		return "an array"
	case reflect.Map, reflect.Struct:
		return "an object"
	case reflect.Float64:
		return "a number"
	default:
		return "a whole number of ordinary size"
	}
}
