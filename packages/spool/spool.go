// Package spool holds a stream on disk, so that it can be read more than once without being in memory.
package spool

import (
	"errors"
	"io"
	"os"
)

// Folder is where files wait. When it cannot be written to, the system's temporary folder is used.
type Folder string

// File is a finished copy of a stream.
type File struct {
	*os.File
	Size int64
}

// Copy reads source to its end.
func (f Folder) Copy(source io.Reader) (*File, error) {
	return f.Fill(func(file io.Writer) error {
		_, err := io.Copy(file, source)
		return err
	})
}

// Fill holds what write writes.
func (f Folder) Fill(write func(io.Writer) error) (*File, error) {
	_ = os.MkdirAll(string(f), 0o700) // a failure shows on the next line
	file, err := os.CreateTemp(string(f), "spool-*")
	if err != nil {
		if file, err = os.CreateTemp("", "spool-*"); err != nil {
			return nil, err
		}
	}
	// Where an open file can be removed, a crash then leaves nothing behind.
	_ = os.Remove(file.Name())
	spooled := &File{File: file}
	if err = write(file); err == nil {
		spooled.Size, err = file.Seek(0, io.SeekCurrent)
	}
	if err != nil {
		return nil, errors.Join(err, spooled.Close())
	}
	return spooled, nil
}

// Reader reads the file from its start.
func (f *File) Reader() io.Reader { return io.NewSectionReader(f.File, 0, f.Size) }

// Close removes the file.
func (f *File) Close() error {
	defer os.Remove(f.Name())
	return f.File.Close()
}
