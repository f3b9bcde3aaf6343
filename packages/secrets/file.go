package secrets

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// FromFile reads the secret at path, and first creates it if there is none.
// Processes that do so at once all get the same one.
func FromFile(path string) (string, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if err = create(path); err == nil || errors.Is(err, fs.ErrExist) {
			text, err = os.ReadFile(path)
		}
	}
	secret := strings.TrimSpace(string(text))
	if err == nil && secret == "" {
		err = fmt.Errorf("%s is empty", path)
	}
	return secret, err
}

// create links, so that nobody replaces a whole file.
func create(path string) error {
	return beside(path, New(), func(written string) error {
		if err := os.Link(written, path); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
		return os.Rename(written, path) // some shared folders have no links
	})
}

// ToFile replaces the secret at path.
func ToFile(path, secret string) error {
	return beside(path, secret, func(written string) error { return os.Rename(written, path) })
}

// beside writes a secret under another name for place to move, so that nobody reads half a file.
func beside(path, secret string, place func(written string) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".secret-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(secret + "\n")
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return place(file.Name())
}
