package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// member states its mode, because a release made on Windows would have none.
type member struct {
	source string
	mode   fs.FileMode
}

// A packer starts an archive. Its add begins a file, and its finish ends the archive.
type packer func(to io.Writer, date time.Time) (add func(name string, mode fs.FileMode, size int) (io.Writer, error), finish func() error)

// writeArchive packs members into one folder.
func writeArchive(path string, pack packer, folder string, members []member, date time.Time) (err error) {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	add, finish := pack(file, date)
	defer func() { err = errors.Join(err, finish(), file.Close()) }()
	for _, m := range members {
		content, err := os.ReadFile(m.source)
		if err != nil {
			return err
		}
		into, err := add(folder+"/"+filepath.Base(m.source), m.mode, len(content))
		if err != nil {
			return err
		}
		if _, err := into.Write(content); err != nil {
			return err
		}
	}
	return nil
}

func packTar(to io.Writer, date time.Time) (func(string, fs.FileMode, int) (io.Writer, error), func() error) {
	compressed := gzip.NewWriter(to)
	archive := tar.NewWriter(compressed)
	return func(name string, mode fs.FileMode, size int) (io.Writer, error) {
		return archive, archive.WriteHeader(&tar.Header{Name: name, Mode: int64(mode), Size: int64(size), ModTime: date})
	}, func() error { return errors.Join(archive.Close(), compressed.Close()) }
}

func packZip(to io.Writer, date time.Time) (func(string, fs.FileMode, int) (io.Writer, error), func() error) {
	archive := zip.NewWriter(to)
	return func(name string, mode fs.FileMode, _ int) (io.Writer, error) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: date}
		header.SetMode(mode)
		return archive.CreateHeader(header)
	}, archive.Close
}
