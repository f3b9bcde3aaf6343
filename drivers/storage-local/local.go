// Package storagelocal keeps files in a folder: local: for the data directory's uploads, or local:FOLDER.
package storagelocal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

// Driver opens local: URLs.
func Driver() storage.Driver { return storage.Driver{Schemes: []string{"local"}, Open: open} }

type store struct{ folder string }

func open(target *url.URL, options storage.Options) (storage.Store, error) {
	if target.Host != "" || target.RawQuery != "" {
		return nil, errors.New("write it as local:FOLDER, such as local:/srv/files")
	}
	s := store{cmp.Or(target.Opaque, target.Path, filepath.Join(options.DataDir, "uploads"))}
	if err := os.MkdirAll(filepath.Join(s.folder, partialFolder), 0o750); err != nil {
		return nil, err
	}
	s.sweepPartials()
	return s, nil
}

func (s store) path(key string) (string, error) {
	return filepath.Join(s.folder, filepath.FromSlash(key)), storage.CheckKey(key)
}

func (s store) Download(_ context.Context, key string, part storage.Range) (io.ReadCloser, error) {
	name, err := s.path(key)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%s: %w", key, storage.ErrNotFound)
	}
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil || info.IsDir() {
		return nil, errors.Join(cmp.Or(err, storage.ErrNotFound), file.Close())
	}
	return struct {
		io.Reader
		io.Closer
	}{io.NewSectionReader(file, part.Offset, cmp.Or(part.Length, info.Size())), file}, nil
}

func (s store) Exists(_ context.Context, key string) (storage.Object, bool, error) {
	name, err := s.path(key)
	if err != nil {
		return storage.Object{}, false, err
	}
	info, err := os.Stat(name)
	if err != nil || info.IsDir() {
		return storage.Object{}, false, unlessMissing(err)
	}
	return storage.Object{Key: key, Size: info.Size(), ModifiedAt: info.ModTime()}, true, nil
}

func (s store) Delete(ctx context.Context, key string) error {
	if _, found, err := s.Exists(ctx, key); !found {
		return err
	}
	if err := unlessMissing(os.Remove(filepath.Join(s.folder, key))); err != nil {
		return err
	}
	// Removing a folder fails unless it is empty.
	for folder := path.Dir(key); folder != "." && os.Remove(filepath.Join(s.folder, folder)) == nil; {
		folder = path.Dir(folder)
	}
	return nil
}

func (s store) List(ctx context.Context, prefix string) iter.Seq2[storage.Object, error] {
	return func(yield func(storage.Object, error) bool) {
		err := fs.WalkDir(os.DirFS(s.folder), path.Dir(prefix+"x"), func(key string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || !strings.HasPrefix(key, prefix) || storage.CheckKey(key) != nil {
				return cmp.Or(ctx.Err(), unlessMissing(err))
			}
			object, found, err := s.Exists(ctx, key)
			if found && !yield(object, nil) {
				return fs.SkipAll
			}
			return err
		})
		if err != nil {
			yield(storage.Object{}, err)
		}
	}
}

func (store) SignedUploadURL(context.Context, string, storage.SignOptions) (storage.SignedUpload, error) {
	return storage.SignedUpload{}, errors.ErrUnsupported
}

func (store) Close() error { return nil }

func unlessMissing(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
