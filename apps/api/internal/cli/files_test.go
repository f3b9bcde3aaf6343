package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAWriteThatFailsLeavesTheEarlierFileAndNothingElse(t *testing.T) {
	folder, full := t.TempDir(), errors.New("the disk is full")
	path := filepath.Join(folder, "backup.zip")
	write := func(text string, failure error) error {
		return writeFile(path, func(to io.Writer) error {
			_, err := io.WriteString(to, text)
			return errors.Join(err, failure)
		})
	}
	first, second := write("whole", nil), write("ha", full)
	kept, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(folder); first != nil || !errors.Is(second, full) || string(kept) != "whole" || len(files) != 1 {
		t.Errorf("got %v and %v, and %q among %v", first, second, kept, files)
	}
}
