// Package npmtest gives tests the tarballs of published npm packages.
package npmtest

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// Pack returns the path of a package's tarball, which it fetches into the user's cache folder the first time.
// Without npm or a registry it skips the test, or fails it if CI is set.
func Pack(t testing.TB, nameAtVersion string) (path string) {
	t.Helper()
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = t.TempDir()
	}
	path = filepath.Join(cache, "pilcrow", "npm", url.QueryEscape(nameAtVersion)+".tgz")
	if _, err := os.Stat(path); err == nil {
		return path
	}
	if err := fetch(t.Context(), nameAtVersion, path); err != nil && os.Getenv("CI") != "" {
		t.Fatalf("CI is set, and %s cannot be had: %v", nameAtVersion, err)
	} else if err != nil {
		t.Skipf("SKIPPED: this test needs npm and a registry, for %s: %v", nameAtVersion, err)
	}
	return path
}

// fetch packs into a folder of its own, so that another test binary never sees half a file.
func fetch(ctx context.Context, nameAtVersion, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	folder, err := os.MkdirTemp(filepath.Dir(path), "packing-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	npm := exec.CommandContext(ctx, "npm", "pack", "--ignore-scripts", "--loglevel=error", "--fetch-retries=0", "--", nameAtVersion)
	npm.Dir, npm.WaitDelay = folder, time.Second
	if output, err := npm.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	packed, err := os.ReadDir(folder)
	if len(packed) != 1 {
		return errors.Join(err, errors.New("npm pack left no tarball"))
	}
	return os.Rename(filepath.Join(folder, packed[0].Name()), path)
}
