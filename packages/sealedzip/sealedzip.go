// Package sealedzip is a zip file that lists the SHA-256 of each of its members, as sha256sum does.
package sealedzip

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"strings"
	"time"

	"github.com/klauspost/compress/flate"
)

// Checksums is the name of the list.
const Checksums = "SHA256SUMS"

// Writer adds members one after another.
type Writer struct {
	zip  *zip.Writer
	at   time.Time
	sums bytes.Buffer
}

// NewWriter dates every member at.
func NewWriter(w io.Writer, at time.Time) *Writer {
	archive := zip.NewWriter(w)
	var compressor *flate.Writer
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (_ io.WriteCloser, err error) {
		if compressor == nil {
			compressor, err = flate.NewWriter(w, flate.DefaultCompression)
		} else {
			compressor.Reset(w)
		}
		return compressor, err
	})
	return &Writer{zip: archive, at: at}
}

// Add has write fill a member, which is compressed unless it is packed already.
func (w *Writer) Add(name string, packed bool, write func(io.Writer) error) error {
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: w.at}
	if header.SetMode(0o600); packed {
		header.Method = zip.Store
	}
	member, err := w.zip.CreateHeader(header)
	if err != nil {
		return err
	}
	sum := sha256.New()
	buffered := bufio.NewWriter(io.MultiWriter(member, sum))
	if err := cmp.Or(write(buffered), buffered.Flush()); err != nil {
		return err
	}
	fmt.Fprintf(&w.sums, "%x  %s\n", sum.Sum(nil), name)
	return nil
}

// Close ends the file. Without it nothing can be read.
func (w *Writer) Close() error {
	sums := w.sums.String()
	return cmp.Or(w.Add(Checksums, false, func(member io.Writer) error {
		_, err := io.WriteString(member, sums)
		return err
	}), w.zip.Close())
}

// Error is a fault of the file.
type Error struct{ Reason string }

func (e *Error) Error() string { return e.Reason }

func fault(format string, args ...any) error { return &Error{fmt.Sprintf(format, args...)} }

// Reader is an open file whose members all have safe names and checksums.
type Reader struct {
	members map[string]*zip.File
	sums    map[string]string
	// Size is that of all members, unpacked. None gives more than it says.
	Size uint64
}

// Open unpacks only the list of checksums.
func Open(source io.ReaderAt, size int64) (*Reader, error) {
	archive, err := zip.NewReader(source, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fault("it is cut short, or is no zip file")
	}
	r := &Reader{members: map[string]*zip.File{}, sums: map[string]string{}}
	for _, member := range archive.File {
		switch name := strings.TrimSuffix(member.Name, "/"); {
		case !fs.ValidPath(name) || strings.ContainsAny(name, `\:`) || member.Mode()&fs.ModeSymlink != 0:
			return nil, fault("%.80q leads outside the archive", member.Name)
		case r.members[name] != nil || member.UncompressedSize64 > 1<<50:
			return nil, fault("%.80q is in it twice, or has an absurd size", member.Name)
		case !member.Mode().IsDir():
			r.members[name], r.Size = member, r.Size+member.UncompressedSize64
		}
	}
	return r, r.readSums()
}

func (r *Reader) readSums() error {
	if !r.Has(Checksums) {
		return fault("it has no %s", Checksums)
	}
	list, err := r.members[Checksums].Open()
	if err != nil {
		return fault("%s is damaged", Checksums)
	}
	defer list.Close()
	delete(r.members, Checksums)
	lines := bufio.NewScanner(list)
	for lines.Scan() {
		sum, name, _ := strings.Cut(lines.Text(), "  ")
		if !r.Has(name) || r.sums[name] != "" || len(sum) != hex.EncodedLen(sha256.Size) {
			return fault("%.80q is listed in %s, and is missing or listed wrongly", name, Checksums)
		}
		r.sums[name] = sum
	}
	for name := range r.members {
		if lines.Err() != nil || r.sums[name] == "" {
			return fault("%.80q has no checksum", name)
		}
	}
	return nil
}

// Has reports whether there is such a member.
func (r *Reader) Has(name string) bool { return r.members[name] != nil }

// SizeOf is a member's size, unpacked.
func (r *Reader) SizeOf(name string) int64 { return int64(r.members[name].UncompressedSize64) }

// Read hands a member to read. Its end is an *Error if it does not match its checksum.
func (r *Reader) Read(name string, read func(io.Reader) error) error {
	if !r.Has(name) {
		return fault("%s is missing", name)
	}
	member, err := r.members[name].Open()
	if err != nil {
		return mismatch(name)
	}
	defer member.Close()
	return read(&checked{member, sha256.New(), name, r.sums[name]})
}

// Verify reads every member, and tells how many bytes each time it has.
func (r *Reader) Verify(ctx context.Context, progress func(bytes int64)) error {
	for name := range r.members {
		err := r.Read(name, func(member io.Reader) error {
			size, err := io.Copy(io.Discard, member)
			progress(size)
			return err
		})
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

func mismatch(name string) error { return fault("%.80s does not match its checksum", name) }

type checked struct {
	member     io.Reader
	sum        hash.Hash
	name, want string
}

func (c *checked) Read(p []byte) (int, error) {
	n, err := c.member.Read(p)
	c.sum.Write(p[:n])
	if err != nil && (!errors.Is(err, io.EOF) || hex.EncodeToString(c.sum.Sum(nil)) != c.want) {
		err = mismatch(c.name)
	}
	return n, err
}
