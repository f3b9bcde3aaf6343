package storage

import (
	"fmt"
	"regexp"
	"strings"
)

const (
	maxKeyLength = 512
	// maxNameLength is the usual limit of a file system.
	maxNameLength = 255
)

var namePattern = regexp.MustCompile(`^\w[\w.-]*$`)

// CheckKey accepts names joined by slashes. A name has ASCII letters, digits and
// underscores, and after its first character dots and hyphens too.
func CheckKey(key string) error {
	if len(key) > maxKeyLength {
		return fmt.Errorf("the storage key %.40q is longer than %d bytes", key, maxKeyLength)
	}
	for name := range strings.SplitSeq(key, "/") {
		if len(name) > maxNameLength || !namePattern.MatchString(name) {
			return fmt.Errorf("%.100q is not a storage key: between its slashes go 1 to %d of A-Z a-z 0-9 _ . - with no . or - first", key, maxNameLength)
		}
	}
	return nil
}

// CheckPrefix accepts what a key may begin with.
func CheckPrefix(prefix string) error {
	if prefix == "" {
		return nil
	}
	return CheckKey(strings.TrimSuffix(prefix, "/"))
}

// Check refuses a negative offset or length.
func (r Range) Check() error {
	if r.Offset < 0 || r.Length < 0 {
		return fmt.Errorf("the range %+v is negative", r)
	}
	return nil
}
