package e2e

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

const migrationsFolder = "shared/db/migrations/"

// migrationSums has a line for each migration of a checkout, in their order, as sha256sum writes it.
func migrationSums(t *testing.T, checkout fs.FS) (lines []string) {
	paths, _ := fs.Glob(checkout, migrationsFolder+"*.sql") // The pattern is well formed.
	for _, path := range paths {
		content, err := fs.ReadFile(checkout, path)
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, fmt.Sprintf("%x  %s", sha256.Sum256(content), path))
	}
	return lines
}

// firstChanged is the released line that is not in its place, since a migration's place is its number.
func firstChanged(released, current []string) string {
	for i, line := range released {
		if i >= len(current) || current[i] != line {
			return line
		}
	}
	return ""
}

func TestCompatReleasedMigrationsAreUnchanged(t *testing.T) {
	current := migrationSums(t, os.DirFS("../.."))
	for _, release := range storedReleases(t) {
		released := strings.Split(strings.TrimSpace(string(readFile(t, release.file("migrations.sha256")))), "\n")
		if line := firstChanged(released, current); line != "" {
			t.Errorf("a released migration was edited, moved or removed; add a new one after the last instead:\n%s", line)
		}
	}
}

func TestCompatAMigrationMayOnlyBeAppended(t *testing.T) {
	sums := func(names ...string) []string {
		checkout := fstest.MapFS{}
		for _, name := range names {
			name, content, _ := strings.Cut(name, ":")
			checkout[migrationsFolder+name+".sql"] = &fstest.MapFile{Data: []byte(content)}
		}
		return migrationSums(t, checkout)
	}
	released := sums("1:a", "3:b")
	for change, current := range map[string][]string{"edited": sums("1:a", "3:c"), "removed": sums("1:a"), "displaced": sums("1:a", "2:c", "3:b")} {
		if firstChanged(released, current) != released[1] {
			t.Errorf("a migration was %s unnoticed", change)
		}
	}
	if line := firstChanged(released, sums("1:a", "3:b", "4:c")); line != "" {
		t.Errorf("a new migration was taken for a change to %s", line)
	}
}
