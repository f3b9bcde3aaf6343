package plugin

import (
	"errors"
	"fmt"
	"net/http"
)

// What a Context refuses with wraps one of these.
var (
	// ErrUndeclared is for a capability, host, storage collection or index that is not in the manifest.
	ErrUndeclared = errors.New("not declared in the manifest")
	// ErrInvalid is for bad input, or input past a limit.
	ErrInvalid = errors.New("invalid")
	// ErrConflict is for a value that must be unique, or an entry that somebody is editing.
	ErrConflict = errors.New("conflict")
	// ErrChanged is the conflict of a Write whose condition does not hold.
	ErrChanged = fmt.Errorf("%w: the record is not as expected", ErrConflict)
)

// Error is an answer that is safe to show: a hook's veto, or a route's refusal.
// Any other error is a failure, which is logged and which no caller sees.
type Error struct {
	// Status is 400, 401, 403, 404, 409, 413, 429 or 503. It and Code are for routes.
	Status  int
	Code    string
	Message string
}

func (e *Error) Error() string { return e.Message }

// Refuse makes an Error with the status 400 and the code ROUTE_ERROR.
func Refuse(format string, args ...any) *Error {
	return &Error{Status: http.StatusBadRequest, Code: "ROUTE_ERROR", Message: fmt.Sprintf(format, args...)}
}

// WithCode returns the error with another status and code.
func (e *Error) WithCode(status int, code string) *Error {
	return &Error{Status: status, Code: code, Message: e.Message}
}

// Invalid is Refuse with the code VALIDATION_ERROR.
func Invalid(format string, args ...any) *Error {
	return Refuse(format, args...).WithCode(http.StatusBadRequest, "VALIDATION_ERROR")
}

// NotFound is Refuse with the status 404 and the code NOT_FOUND.
func NotFound(format string, args ...any) *Error {
	return Refuse(format, args...).WithCode(http.StatusNotFound, "NOT_FOUND")
}
