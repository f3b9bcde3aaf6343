package main

import (
	"archive/zip"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// CI unpacks and runs the host's tar.gz, and no zip.
func TestAZipHasItsMembersInOneFolder(t *testing.T) {
	dir := t.TempDir()
	binary, path := filepath.Join(dir, "pilcrow.exe"), filepath.Join(dir, "release.zip")
	if err := os.WriteFile(binary, []byte("MZ"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := writeArchive(path, packZip, "pilcrow_1.0.0", []member{{binary, 0o755}}, time.Now()); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	if content, err := fs.ReadFile(archive, "pilcrow_1.0.0/pilcrow.exe"); string(content) != "MZ" || archive.File[0].Mode() != 0o755 {
		t.Errorf("got %q with mode %v, %v", content, archive.File[0].Mode(), err)
	}
}

func TestABadTargetOrVersionIsRefusedBeforeAnyBuild(t *testing.T) {
	for _, c := range []struct{ target, version, want string }{
		{"linux/386", "v1.0.0", "is no target"},
		{"linux/amd64", "1.0", "is no version"},
		{"linux/amd64", "v1.0.0 -X more", "is no version"},
	} {
		if err := (release{version: c.version, out: t.TempDir()}).make([]string{c.target}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
