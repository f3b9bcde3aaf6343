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
	"syscall"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

// Driver opens local: URLs.
func Driver() storage.Driver { return storage.Driver{Schemes: []string{"local"}, Open: open} }

type store struct{ folder string }

func open(target *url.URL, options storage.Options) (storage.Store, error) {
	relative, err := url.PathUnescape(target.Opaque)
	folder := cmp.Or(relative, target.Path)
	switch {
	case err != nil || target.Host != "" || target.User != nil:
		return nil, errors.New("write it as local:FOLDER, such as local:/srv/files")
	case target.RawQuery != "":
		return nil, errors.New("local: has no options; a ? in the folder's name is %3F")
	case folder == "" && options.DataDir == "":
		return nil, errors.New("the folder is missing: set a data directory, or write local:FOLDER")
	}
	s := store{filepath.Clean(cmp.Or(folder, filepath.Join(options.DataDir, "uploads")))}
	if _, err := s.preparePartials(); err != nil {
		return nil, err
	}
	_ = syncFolder(filepath.Dir(s.folder)) // the parent may not be ours to read
	return s, nil
}

func (s store) path(key string) (string, error) {
	return filepath.Join(s.folder, filepath.FromSlash(key)), storage.CheckKey(key)
}

func (s store) Download(ctx context.Context, key string, part storage.Range) (io.ReadCloser, error) {
	name, err := s.path(key)
	if err = cmp.Or(err, part.Check(), ctx.Err()); err != nil {
		return nil, err
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, cmp.Or(unlessMissing(err), notFound(key))
	}
	info, err := file.Stat()
	if err != nil || info.IsDir() {
		return nil, errors.Join(cmp.Or(err, notFound(key)), file.Close())
	}
	if _, err := file.Seek(min(part.Offset, info.Size()), io.SeekStart); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	if part.Length == 0 {
		// Unwrapped, the kernel can copy it straight to a socket.
		return file, nil
	}
	return struct {
		io.Reader
		io.Closer
	}{io.LimitReader(file, part.Length), file}, nil
}

func (s store) Exists(ctx context.Context, key string) (storage.Object, bool, error) {
	name, err := s.path(key)
	if err = cmp.Or(err, ctx.Err()); err != nil {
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
	s.pruneFolders(key)
	return nil
}

func (s store) List(ctx context.Context, prefix string) iter.Seq2[storage.Object, error] {
	return func(yield func(storage.Object, error) bool) {
		if err := cmp.Or(storage.CheckPrefix(prefix), ctx.Err()); err != nil {
			yield(storage.Object{}, err)
			return
		}
		root := path.Dir(prefix + "x")
		err := fs.WalkDir(os.DirFS(s.folder), root, func(key string, entry fs.DirEntry, err error) error {
			if err != nil || key == root {
				return unlessMissing(err)
			}
			if !strings.HasPrefix(key, prefix) || storage.CheckKey(key) != nil {
				if entry.IsDir() {
					return fs.SkipDir
				}
				return nil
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

func notFound(key string) error { return fmt.Errorf("%s: %w", key, storage.ErrNotFound) }

func unlessMissing(err error) error {
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return nil
	}
	return err
}
