package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
)

// openFile holds a pipe on disk, since imports read their files more than once.
func openFile(a *app.App, path string) (file intake.File, release func(), err error) {
	opened, err := os.Open(path)
	if err != nil {
		return file, nil, err
	}
	if info, err := opened.Stat(); err == nil && info.Mode().IsRegular() {
		return intake.File{ReaderAt: opened, Name: filepath.Base(path), Size: info.Size()}, func() { _ = opened.Close() }, nil
	}
	defer opened.Close()
	return spooled(a, filepath.Base(path), func(to io.Writer) error {
		_, err := io.Copy(to, opened)
		return err
	})
}

func spooled(a *app.App, name string, write func(io.Writer) error) (file intake.File, release func(), err error) {
	held, err := a.Media.Spool.Fill(write)
	if err != nil {
		return file, nil, err
	}
	return intake.File{ReaderAt: held, Name: name, Size: held.Size}, func() { _ = held.Close() }, nil
}

// writeFile makes a file that only its owner can read. It appears whole or not at all, so a failure leaves an earlier one as it was.
func writeFile(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(device), device.Close())
	}
	partial, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(partial.Name())
	if err := cmp.Or(write(partial), partial.Sync(), partial.Close()); err != nil {
		return err
	}
	return os.Rename(partial.Name(), path)
}

// printable keeps a file's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}
