package ai

import (
	"errors"
	"time"
)

// What a Client gives in place of an answer that is not whole.
var (
	ErrTruncated = errors.New("the answer was cut short")
	ErrRefused   = errors.New("the model declined to answer")
	ErrEmpty     = errors.New("the answer is empty")
)

type temporary struct {
	error
	wait time.Duration
}

func (t temporary) Unwrap() error { return t.error }

// Temporary marks a failure that may pass, such as an overload. wait is what the provider asked for, or zero.
func Temporary(err error, wait time.Duration) error { return temporary{err, wait} }

// RetryAfter reports whether err is Temporary, and its wait.
func RetryAfter(err error) (wait time.Duration, isTemporary bool) {
	marked, isTemporary := errors.AsType[temporary](err)
	return marked.wait, isTemporary
}
