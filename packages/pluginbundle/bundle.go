package pluginbundle

import (
	"bytes"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/textfile"
)

const (
	maxUnpackedBytes = 50 << 20
	maxFiles         = 200
	// maxEntries counts folders and litter too.
	maxEntries = 10 * maxFiles
)

// bundle is some files under review.
type bundle struct {
	findings
	files       map[string][]byte
	count, seen int
	size        int64
	texts       map[string]string
	modules     map[string]*module
}

func newBundle() *bundle {
	return &bundle{findings: findings{}, files: map[string][]byte{}, texts: map[string]string{}, modules: map[string]*module{}}
}

// visit comes before each entry, of whatever kind.
func (b *bundle) visit() error {
	if b.seen++; b.seen > maxEntries {
		return unreadable("it has more than %d files and folders", maxEntries)
	}
	return nil
}

// admit comes before each file is read.
func (b *bundle) admit(size int64) error {
	if b.count++; b.count > maxFiles {
		return unreadable("it has more than %d files", maxFiles)
	}
	if size > maxUnpackedBytes-b.size {
		return tooLargeUnpacked()
	}
	b.size += size
	return nil
}

func tooLargeUnpacked() error {
	return unreadable("it is larger than %d MB when unpacked", maxUnpackedBytes>>20)
}

func (b *bundle) has(name string) bool {
	_, found := b.files[name]
	return found
}

// text is a file as UTF-8. One in a code page stays as it is, to be refused rather than guessed at.
func (b *bundle) text(name string) string {
	if _, known := b.texts[name]; !known {
		reader, _ := textfile.NewReader(bytes.NewReader(b.files[name]), "") // only a named encoding can be wrong
		decoded, _ := io.ReadAll(reader)                                    // it is all in memory
		if reader.Guessed() {
			decoded = b.files[name]
		}
		b.texts[name] = string(decoded)
	}
	return b.texts[name]
}

func (b *bundle) scripts() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(b.files)), func(name string) bool {
		return !slices.Contains([]string{".js", ".mjs", ".cjs"}, strings.ToLower(path.Ext(name)))
	})
}

// dropWrappers takes off the folders that hold everything, such as npm's package/.
func (b *bundle) dropWrappers() {
	for range 4 {
		inner, folders := map[string][]byte{}, map[string]bool{}
		for name, content := range b.files {
			folder, rest, nested := strings.Cut(name, "/")
			if !nested {
				return
			}
			inner[rest], folders[folder] = content, true
		}
		if len(folders) != 1 {
			return
		}
		b.files = inner
	}
}
