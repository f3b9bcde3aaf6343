package sealedzip_test

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/sealedzip"
)

func verify(t *testing.T, file []byte) error {
	r, err := sealedzip.Open(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return err
	}
	return r.Verify(t.Context(), func(int64) {})
}

// plain is a zip of names and contents.
func plain(members ...string) []byte {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for i := 0; i < len(members); i += 2 {
		member, _ := w.Create(members[i])
		_, _ = io.WriteString(member, members[i+1])
	}
	_ = w.Close()
	return file.Bytes()
}

func sealed() []byte {
	var file bytes.Buffer
	w := sealedzip.NewWriter(&file, time.Now())
	_ = w.Add("a/b", true, func(member io.Writer) error { _, err := io.WriteString(member, "the content"); return err })
	_ = w.Close()
	return file.Bytes()
}

func TestWhatIsAlteredMissingOrOutsideIsRefused(t *testing.T) {
	sum := func(name string) string { return fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte("x")), name) }
	if err := errors.Join(verify(t, sealed()), verify(t, plain("a/", "", "a/b", "x", sealedzip.Checksums, sum("a/b")))); err != nil {
		t.Fatal(err)
	}
	for want, file := range map[string][]byte{
		"a/b does not match":     bytes.Replace(sealed(), []byte("the content"), []byte("the CONTENT"), 1),
		"a does not match":       plain("a", "y", sealedzip.Checksums, sum("a")),
		"cut short":              sealed()[:100],
		`"b" has no checksum`:    plain("a", "x", "b", "x", sealedzip.Checksums, sum("a")),
		`"a" is listed`:          plain(sealedzip.Checksums, sum("a")),
		`"../a" leads outside`:   plain("../a", "x", sealedzip.Checksums, sum("../a")),
		`"/etc/a" leads outside`: plain("/etc/a", "x"),
		`"..\\a" leads outside`:  plain(`..\a`, "x"),
		`"a" is in it twice`:     plain("a", "x", "a", "y"),
		"it has no SHA256SUMS":   plain("a", "x"),
	} {
		if err := verify(t, file); !errors.As(err, new(*sealedzip.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzAnyFileVerifiesOrIsAFault(f *testing.F) {
	f.Add(sealed())
	f.Fuzz(func(t *testing.T, file []byte) {
		if err := verify(t, file); err != nil && !errors.As(err, new(*sealedzip.Error)) {
			t.Fatal(err)
		}
	})
}
