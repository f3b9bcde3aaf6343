package email

import "errors"

type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// Permanent marks err as a refusal that sending the message again would only repeat.
func Permanent(err error) error {
	if err == nil {
		return nil
	}
	return refusal{err}
}

// IsPermanent reports whether err, or an error it wraps, was marked by Permanent.
func IsPermanent(err error) bool {
	_, found := errors.AsType[refusal](err)
	return found
}
