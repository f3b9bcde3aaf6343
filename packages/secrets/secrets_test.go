package secrets_test

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/secrets"
)

func TestASealedValueOpensOnlyWithItsKeyAndLabel(t *testing.T) {
	box, _ := secrets.NewBox("one")
	other, _ := secrets.NewBox("another")
	sealed, err := box.Seal("greeting", "hello")
	var opened string
	if err != nil || box.Open("greeting", sealed, &opened) != nil || opened != "hello" || strings.Contains(sealed, "hello") {
		t.Fatalf("sealed as %q, opened as %q: %v", sealed, opened, err)
	}
	for name, err := range map[string]error{
		"key": other.Open("greeting", sealed, &opened), "label": box.Open("farewell", sealed, &opened),
		"text": box.Open("greeting", sealed[4:], &opened), "nothing": box.Open("greeting", "", &opened),
	} {
		if !errors.Is(err, secrets.ErrUnsealable) {
			t.Errorf("with the wrong %s: got %v", name, err)
		}
	}
}

func TestConcurrentFirstReadsOfAFileAgree(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "secret.key")
	got := make([]string, 8)
	var readers sync.WaitGroup
	for i := range got {
		readers.Go(func() { got[i], _ = secrets.FromFile(path) })
	}
	readers.Wait()
	if len(slices.Compact(got)) != 1 || len(got[0]) != 43 {
		t.Errorf("got %q", got)
	}
}
