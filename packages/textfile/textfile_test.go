package textfile_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/pilcrow-cms/pilcrow/packages/textfile"
)

func read(t *testing.T, saved, named string) (string, *textfile.Reader) {
	reader, err := textfile.NewReader(iotest.OneByteReader(strings.NewReader(saved)), named)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(reader)
	if err != nil {
		t.Fatal(err)
	}
	return string(text), reader
}

func TestEveryWayOfSavingReadsTheSame(t *testing.T) {
	want := strings.Repeat("name;“Größe”;5 €\n", 400)
	for name, saved := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252, "UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "big-endian": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"unmarked UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "unmarked big-endian": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		file, _ := saved.NewEncoder().String(want)
		if got, reader := read(t, file, ""); got != want || reader.Guessed() != (name == "Windows-1252") || reader.Doubtful() {
			t.Errorf("%s gave %.40q, guessed: %v", name, got, reader.Guessed())
		}
	}
}

func TestAnotherCodePageIsDoubtedUntilItIsNamed(t *testing.T) {
	file, _ := charmap.Windows1251.NewEncoder().String("title\nпривет")
	if _, reader := read(t, file, ""); !reader.Doubtful() {
		t.Error("Cyrillic passed for Western text")
	}
	if got, _ := read(t, file, "windows-1251"); got != "title\nпривет" {
		t.Errorf("got %q", got)
	}
	if got, _ := read(t, "caf\xe9 and café", ""); got != "café and café" {
		t.Errorf("a mixed file gave %q", got)
	}
}
