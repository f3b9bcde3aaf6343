package storagelocal

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

const (
	// partialFolder holds uploads in progress. No key can name it.
	partialFolder = ".partial"
	// A partial file this old was left by a process that died.
	partialLifetime = 24 * time.Hour
)

// Upload writes beside the key and renames, so that the file appears whole or not at all.
func (s store) Upload(ctx context.Context, key string, body io.Reader, options storage.UploadOptions) error {
	name, err := s.path(key)
	if err != nil {
		return err
	}
	partial, err := os.CreateTemp(filepath.Join(s.folder, partialFolder), "")
	if err != nil {
		return err
	}
	_, err = io.CopyN(partial, body, options.Size)
	if err = cmp.Or(err, partial.Sync(), partial.Close(), ctx.Err()); err == nil {
		err = moveIntoPlace(partial.Name(), name)
	}
	if err != nil {
		return errors.Join(err, os.Remove(partial.Name()))
	}
	return nil
}

func moveIntoPlace(from, to string) (err error) {
	// A Delete may remove the folder, while it is empty, between the two steps.
	for range 5 {
		if err = os.MkdirAll(filepath.Dir(to), 0o750); err == nil {
			err = os.Rename(from, to)
		}
		if !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	if folder, openErr := os.Open(filepath.Dir(to)); openErr == nil {
		// This makes the rename durable, on the systems that can sync a folder.
		_, _ = folder.Sync(), folder.Close()
	}
	return err
}

func (s store) sweepPartials() {
	folder := filepath.Join(s.folder, partialFolder)
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > partialLifetime {
			_ = os.Remove(filepath.Join(folder, entry.Name())) // the next start tries again
		}
	}
}
