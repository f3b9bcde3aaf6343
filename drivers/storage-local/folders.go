package storagelocal

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"syscall"
)

const (
	folderMode   = 0o750
	moveAttempts = 100
)

func moveIntoPlace(from, to string) (err error) {
	// A Delete, in any process, may remove a folder while it is still empty.
	for range moveAttempts {
		if err = os.MkdirAll(filepath.Dir(to), folderMode); err == nil {
			err = os.Rename(from, to)
		}
		if !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrExist) {
			break
		}
	}
	return err
}

// pruneFolders removes the empty folders above a key.
func (s store) pruneFolders(key string) {
	for folder := path.Dir(key); folder != "."; folder = path.Dir(folder) {
		if unlessMissing(syscall.Rmdir(filepath.Join(s.folder, folder))) != nil {
			return
		}
	}
}

// syncFolders makes a key's name durable. Any folder above it may be new.
func (s store) syncFolders(key string) error {
	for key != "." {
		key = path.Dir(key)
		if err := unlessMissing(syncFolder(filepath.Join(s.folder, key))); err != nil {
			return err
		}
	}
	return nil
}

func syncFolder(name string) error {
	folder, err := os.Open(name)
	if err != nil {
		return err
	}
	defer folder.Close()
	// Windows and some network file systems cannot sync a folder.
	err = folder.Sync()
	if runtime.GOOS == "windows" || errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}
