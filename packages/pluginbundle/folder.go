package pluginbundle

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// Stamp changes whenever ReadDir's result could. It reads no file, only names, sizes and times.
func Stamp(dir string) (string, error) {
	hash := sha256.New()
	err := newBundle().walk(dir, func(_ fs.FS, name string, info fs.FileInfo) error {
		fmt.Fprintf(hash, "%q %s %d %d\n", name, info.Mode(), info.Size(), info.ModTime().UnixNano())
		return nil
	})
	return hex.EncodeToString(hash.Sum(nil)), err
}

func (b *bundle) copyFolder(dir string) error {
	return b.walk(dir, func(folder fs.FS, name string, info fs.FileInfo) error {
		if !info.Mode().IsRegular() {
			b.addLink(name)
			return nil
		}
		if err := b.admit(info.Size()); err != nil {
			return err
		}
		file, err := folder.Open(name)
		if err != nil {
			return err
		}
		defer file.Close()
		b.files[name], err = io.ReadAll(io.LimitReader(file, info.Size()))
		return err
	})
}

func (b *bundle) walk(dir string, each func(folder fs.FS, name string, info fs.FileInfo) error) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return unreadable("%v", err)
	}
	defer root.Close()
	return fs.WalkDir(root.FS(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if entry.Name() == "node_modules" || strings.HasPrefix(entry.Name(), ".") {
			if entry.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		if err := b.visit(); err != nil || entry.IsDir() {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		return each(root.FS(), name, info)
	})
}
