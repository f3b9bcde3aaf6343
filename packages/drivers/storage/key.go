package storage

import (
	"fmt"
	"regexp"
)

const maxKeyLength = 512

var keyPattern = regexp.MustCompile(`^\w[\w.-]*(/\w[\w.-]*)*$`)

// CheckKey accepts names joined by slashes. A name has ASCII letters, digits and
// underscores, and after its first character dots and hyphens too.
func CheckKey(key string) error {
	if len(key) > maxKeyLength || !keyPattern.MatchString(key) {
		return fmt.Errorf("%.100q is not a storage key", key)
	}
	return nil
}
