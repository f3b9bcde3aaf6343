package storagelocal

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

const (
	// partialFolder holds uploads in progress. No key can name it.
	partialFolder = ".partial"
	// A partial file unwritten for this long was left by a process that died.
	// A younger one may belong to another process that shares the folder.
	partialLifetime = 24 * time.Hour
)

// Upload writes under another name and renames, so that the file appears whole or not at all.
func (s store) Upload(ctx context.Context, key string, body io.Reader, options storage.UploadOptions) error {
	name, err := s.path(key)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	folder, err := s.preparePartials()
	if err != nil {
		return err
	}
	partial, err := os.CreateTemp(folder, "")
	if err != nil {
		return err
	}
	if _, err = io.Copy(partial, storage.CheckedBody(ctx, body, options.Size)); err == nil {
		err = partial.Sync()
	}
	if err = cmp.Or(err, partial.Close(), ctx.Err()); err == nil {
		err = moveIntoPlace(partial.Name(), name)
	}
	if err != nil {
		s.pruneFolders(key)
		return errors.Join(err, os.Remove(partial.Name()))
	}
	return s.syncFolders(key)
}

// preparePartials returns the folder for partial files, cleared of abandoned ones.
func (s store) preparePartials() (string, error) {
	folder := filepath.Join(s.folder, partialFolder)
	entries, err := os.ReadDir(folder)
	if err != nil {
		return folder, os.MkdirAll(folder, folderMode)
	}
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > partialLifetime {
			_ = os.Remove(filepath.Join(folder, entry.Name())) // the next upload tries again
		}
	}
	return folder, nil
}
