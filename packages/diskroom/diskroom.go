// Package diskroom says how much can still be written to a folder.
package diskroom

import (
	"errors"
	"os"
)

// Free writes a file there to be sure that it can, and returns the bytes that are left for this user.
func Free(folder string) (uint64, error) {
	trial, err := os.CreateTemp(folder, ".trial-*")
	if err != nil {
		return 0, err
	}
	_, err = trial.WriteString("trial")
	if err := errors.Join(err, trial.Close(), os.Remove(trial.Name())); err != nil {
		return 0, err
	}
	return free(folder)
}
