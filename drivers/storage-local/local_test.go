package storagelocal_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	storagelocal "github.com/pilcrow-cms/pilcrow/drivers/storage-local"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage/storagetest"
)

func open(url, dataDir string) (storage.Store, error) {
	return storage.Open([]storage.Driver{storagelocal.Driver()}, url, storage.Options{DataDir: dataDir})
}

func openEmpty(tb testing.TB) (store storage.Store, folder string) {
	dataDir := tb.TempDir()
	store, err := open("local:", dataDir)
	must(tb, err)
	return store, filepath.Join(dataDir, "uploads")
}

func must(tb testing.TB, err error) {
	if tb.Helper(); err != nil {
		tb.Fatal(err)
	}
}

func upload(tb testing.TB, store storage.Store, key, content string) error {
	return store.Upload(tb.Context(), key, strings.NewReader(content), storage.UploadOptions{Size: -1})
}

func TestConformance(t *testing.T) {
	storagetest.Run(t, func(t *testing.T) storage.Store {
		store, _ := openEmpty(t)
		return store
	})
}

func TestTheURLNamesTheFolder(t *testing.T) {
	root := t.TempDir()
	t.Chdir(root)
	for url, folder := range map[string]string{
		"local:": "data/uploads", "local:" + root + "/my files/": "my files", "local://" + root + "/b": "b", "local:near%20by": "near by",
	} {
		store, err := open(url, "data")
		must(t, err)
		must(t, upload(t, store, "a/b", url))
		if got, err := os.ReadFile(filepath.Join(folder, "a", "b")); string(got) != url {
			t.Errorf("%s: %s holds %q: %v", url, folder, got, err)
		}
	}
	for url, want := range map[string]string{
		"local:": "folder is missing", "local://srv/files": "local:FOLDER", "local:files?mode=1": "no options", "local:b/a/b": "not a directory",
	} {
		if _, err := open(url, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", url, err, want)
		}
	}
}

func TestWhatACrashLeftIsNeverListedAndIsSwept(t *testing.T) {
	store, folder := openEmpty(t)
	for when, sweep := range map[string]func() error{
		"opening":   func() error { _, err := open("local:"+folder, ""); return err },
		"uploading": func() error { return errors.Join(upload(t, store, "a", ""), store.Delete(t.Context(), "a")) },
	} {
		for name, age := range map[string]time.Duration{"dead": 25 * time.Hour, "live": time.Minute} {
			file := filepath.Join(folder, ".partial", name)
			must(t, errors.Join(os.WriteFile(file, nil, 0o600), os.Chtimes(file, time.Time{}, time.Now().Add(-age))))
		}
		for object, err := range store.List(t.Context(), "") {
			t.Errorf("listed %+v: %v", object, err)
		}
		must(t, sweep())
		if left, _ := os.ReadDir(filepath.Join(folder, ".partial")); len(left) != 1 || left[0].Name() != "live" {
			t.Errorf("%s left %v", when, left)
		}
	}
}

func TestConcurrentUploadsAndDeletesLeaveNothingBehind(t *testing.T) {
	store, folder := openEmpty(t)
	var running sync.WaitGroup
	for worker := range 4 {
		running.Go(func() {
			key := fmt.Sprint("a/b/c/", worker)
			for range 50 {
				if err := errors.Join(upload(t, store, key, "x"), store.Delete(t.Context(), key)); err != nil {
					t.Error(err)
				}
			}
		})
	}
	running.Wait()
	if store.Upload(t.Context(), "d/short", strings.NewReader("x"), storage.UploadOptions{Size: 2}) == nil {
		t.Error("a short upload succeeded")
	}
	if left, _ := filepath.Glob(filepath.Join(folder, "*", "*")); len(left) != 0 {
		t.Errorf("left %v", left)
	}
	if left, _ := os.ReadDir(folder); len(left) != 1 {
		t.Errorf("left %v", left)
	}
}
