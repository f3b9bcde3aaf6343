package pluginbundle

import (
	"archive/tar"
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"path"
	"regexp"
	"strings"
	"unicode/utf8"
)

// escaping is a path that would leave the folder that it is unpacked in, on any system.
var escaping = regexp.MustCompile(`^/|^[A-Za-z]:|(^|/)\.\.(/|$)`)

// unpack reads a tar, gzipped or not, into memory. Nothing of it reaches the disk.
func (b *bundle) unpack(file io.Reader) error {
	buffered := bufio.NewReader(file)
	// Headers and padding take room too, and there may be nothing else.
	stream := &io.LimitedReader{R: buffered, N: maxUnpackedBytes + maxEntries*2048}
	switch start, _ := buffered.Peek(2); string(start) {
	case "":
		return unreadable("it is empty")
	case "PK":
		return unreadable("it is a zip file; pack it as a .tar.gz, or with npm pack")
	case "\x1f\x8b":
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return unreadable("it is cut short or damaged")
		}
		// Some programs pad the file, and what follows the first stream is no part of it.
		unzipped.Multistream(false)
		stream.R = unzipped
	}
	err := b.readEntries(tar.NewReader(stream))
	if err == nil {
		_, err = io.Copy(io.Discard, stream) // gzip's checksum is at the end
	}
	switch {
	case stream.N <= 0:
		return tooLargeUnpacked()
	case err == nil || errors.Is(err, ErrUnreadable):
		return err
	case b.seen == 0:
		return unreadable("it is no tar archive; make one with emdash-plugin bundle or npm pack")
	default:
		return unreadable("it is cut short or damaged")
	}
}

func (b *bundle) readEntries(archive *tar.Reader) error {
	for {
		header, err := archive.Next()
		if err == io.EOF {
			return nil
		} else if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return err
		}
		if err := b.visit(); err != nil {
			return err
		}
		given := strings.ReplaceAll(header.Name, `\`, "/")
		switch name := path.Clean(given); {
		case header.Typeflag == tar.TypeXGlobalHeader:
		case escaping.MatchString(given):
			b.add(rulePath, header.Name, 1, "This path leads out of the bundle.")
		case header.Typeflag == tar.TypeDir:
		case header.Typeflag != tar.TypeReg && header.Typeflag != tar.TypeGNUSparse:
			b.addLink(name)
		case isLitter(name):
		default:
			if err := b.readEntry(name, header.Size, archive); err != nil {
				return err
			}
		}
	}
}

func (b *bundle) readEntry(name string, size int64, from io.Reader) error {
	if err := b.admit(size); err != nil {
		return err
	}
	content := make([]byte, size)
	if _, err := io.ReadFull(from, content); err != nil {
		return err
	}
	if earlier, twice := b.files[name]; twice && !bytes.Equal(earlier, content) {
		b.add(rulePath, name, 1, "Two different files have this path.")
	}
	if utf8.ValidString(name) { // no import could name any other
		b.files[name] = content
	}
	return nil
}

func (b *bundle) addLink(name string) {
	b.add(ruleLink, name, 1, "This is a link or a device. A bundle may hold only files and folders.")
}

// isLitter is for what macOS adds.
func isLitter(name string) bool {
	return strings.HasPrefix(path.Base(name), "._") || path.Base(name) == ".DS_Store" || strings.HasPrefix(name, "__MACOSX/")
}
