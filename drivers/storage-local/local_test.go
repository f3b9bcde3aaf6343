package storagelocal_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	storagelocal "github.com/pilcrow-cms/pilcrow/drivers/storage-local"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage/storagetest"
)

func open(t *testing.T, folder string) storage.Store {
	store, err := storage.Open([]storage.Driver{storagelocal.Driver()}, "local:"+folder, storage.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return store
}

func TestConformance(t *testing.T) {
	storagetest.Run(t, func(t *testing.T) storage.Store { return open(t, t.TempDir()) })
}

func TestWhatADeadProcessLeftIsSweptAndALiveOnesIsNot(t *testing.T) {
	folder := t.TempDir()
	open(t, folder)
	for name, age := range map[string]time.Duration{"dead": 25 * time.Hour, "live": time.Minute} {
		file := filepath.Join(folder, ".partial", name)
		_ = os.WriteFile(file, nil, 0o600)
		_ = os.Chtimes(file, time.Time{}, time.Now().Add(-age))
	}
	open(t, folder)
	if left, _ := os.ReadDir(filepath.Join(folder, ".partial")); len(left) != 1 || left[0].Name() != "live" {
		t.Errorf("left: %v", left)
	}
}
