// Package jsonguard refuses JSON that encoding/json would accept but alter, or
// that a database cannot hold, and says where the fault is.
package jsonguard

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"
)

// Fault classifies a refusal.
type Fault int

// The faults.
const (
	// Syntax is text that is not JSON.
	Syntax Fault = iota
	// BadText is NUL, invalid UTF-8 or half of a surrogate pair.
	BadText
	// TooDeep is nesting past the limit.
	TooDeep
	// WrongType is a value that Unmarshal cannot put where it belongs.
	WrongType
)

// Error is a refusal.
type Error struct {
	Fault Fault
	// Path leads to the value at fault, dotted: "data.body.2.text".
	Path   string
	Reason string
}

func (e *Error) Error() string {
	if e.Path == "" {
		return e.Reason
	}
	return e.Path + " " + e.Reason
}

// Clean returns text without its byte-order mark, or an *Error.
func Clean(text []byte, maxDepth int) ([]byte, error) {
	text = bytes.TrimPrefix(text, []byte("\xef\xbb\xbf"))
	if err := scan(text, maxDepth); err != nil {
		return nil, err
	}
	if !json.Valid(text) {
		return nil, syntaxError(text)
	}
	return text, nil
}

func syntaxError(text []byte) *Error {
	var syntax *json.SyntaxError
	if !errors.As(json.Unmarshal(text, new(json.RawMessage)), &syntax) {
		return &Error{Reason: "not valid JSON"}
	}
	before := text[:min(int(syntax.Offset), len(text))]
	line := bytes.Count(before, []byte("\n")) + 1
	column := utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
	return &Error{Reason: fmt.Sprintf("not valid JSON at line %d, column %d: %v", line, column, syntax)}
}
