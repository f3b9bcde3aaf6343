// Package admin carries the admin's build into the binary. A binary made without
// one, as by go install, has the sources instead, and builds them on request.
package admin

import (
	"context"
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
)

const buildFolder = "dist/app"

var (
	//go:embed all:dist
	embedded embed.FS
	//go:embed all:src all:public .npmrc index.html package.json tsconfig.json vite.config.ts lingui.config.ts
	sources embed.FS
)

// fingerprint names a build by its sources, so that a new binary never serves an old admin.
var fingerprint = sync.OnceValue(func() string {
	digest := sha256.New()
	_ = fs.WalkDir(sources, ".", func(path string, _ fs.DirEntry, _ error) error { // embedded files cannot fail
		content, _ := sources.ReadFile(path)
		fmt.Fprintf(digest, "%s %d %s", path, len(content), content)
		return nil
	})
	return fmt.Sprintf("%.8x", digest.Sum(nil))
})

func folderIn(dataDir string) string { return filepath.Join(dataDir, "admin", fingerprint()) }

// Files returns the build in the binary, else the one in the data directory, else nil.
func Files(dataDir string) fs.FS {
	if files, err := fs.Sub(embedded, buildFolder); err == nil && isBuild(files) {
		return files
	}
	if files := os.DirFS(folderIn(dataDir)); isBuild(files) {
		return files
	}
	return nil
}

func isBuild(files fs.FS) bool {
	_, err := fs.Stat(files, "index.html")
	return err == nil
}

// Build compiles the sources with npm into the data directory, and returns the folder.
func Build(ctx context.Context, dataDir string, progress io.Writer) (folder string, err error) {
	npm, err := exec.LookPath("npm")
	if err != nil {
		return "", errors.New("building the admin needs Node 20 or later, with npm on the PATH")
	}
	folder = folderIn(dataDir)
	if err := os.MkdirAll(filepath.Dir(folder), 0o700); err != nil {
		return "", err
	}
	// Beside its destination, so that the finished build appears in one rename.
	workshop, err := os.MkdirTemp(filepath.Dir(folder), "building-")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(workshop)) }()
	if err := os.CopyFS(workshop, sources); err != nil {
		return "", err
	}
	for _, args := range [][]string{{"install", "--include=dev", "--prefer-offline", "--loglevel=error"}, {"run", "--silent", "build"}} {
		command := exec.CommandContext(ctx, npm, args...)
		command.Dir, command.Stdout, command.Stderr = workshop, progress, progress
		if err := command.Run(); err != nil {
			return "", fmt.Errorf("npm %s: %w", args[0], err)
		}
	}
	if err := os.RemoveAll(folder); err != nil {
		return "", err
	}
	return folder, os.Rename(filepath.Join(workshop, buildFolder), folder)
}
