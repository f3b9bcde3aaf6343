// Package admin carries the admin's build into the binary. A binary made without
// one, as by go install, has the sources instead, and builds them on request.
package admin

import (
	"cmp"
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
var fingerprint = sync.OnceValue(func() string { return fingerprintOf(sources) })

func fingerprintOf(folder fs.FS) string {
	digest := sha256.New()
	_ = eachSource(folder, func(path string, content []byte) error { // a folder that cannot be read matches no other
		fmt.Fprintf(digest, "%s %d %s", path, len(content), content)
		return nil
	})
	return fmt.Sprintf("%.8x", digest.Sum(nil))
}

// eachSource visits the files of a folder like this package's that a build needs.
func eachSource(folder fs.FS, visit func(path string, content []byte) error) error {
	roots, err := sources.ReadDir(".")
	for i := 0; i < len(roots) && err == nil; i++ {
		err = fs.WalkDir(folder, roots[i].Name(), func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, err := fs.ReadFile(folder, path)
			return cmp.Or(err, visit(path, content))
		})
	}
	return err
}

func folderIn(dataDir string) string { return filepath.Join(dataDir, "admin", fingerprint()) }

// Files returns the build in the binary, else the one in the data directory, else nil.
func Files(dataDir string) fs.FS {
	if files, built := inBinary(); built {
		return files
	}
	if files := os.DirFS(folderIn(dataDir)); isBuild(files) {
		return files
	}
	return nil
}

func inBinary() (fs.FS, bool) {
	files, err := fs.Sub(embedded, buildFolder)
	return files, err == nil && isBuild(files)
}

func isBuild(files fs.FS) bool {
	_, err := fs.Stat(files, "index.html")
	return err == nil
}

// Build compiles the sources with npm into the data directory, and returns the folder.
func Build(ctx context.Context, dataDir string, progress io.Writer) (folder string, err error) {
	return folderIn(dataDir), compile(ctx, sources, folderIn(dataDir), progress)
}

// BuildFrom makes a folder of the build of some sources. It needs npm only if this binary does not have that very build.
func BuildFrom(ctx context.Context, from fs.FS, folder string, progress io.Writer) error {
	if files, built := inBinary(); built && fingerprintOf(from) == fingerprint() {
		return os.CopyFS(folder, files)
	}
	return compile(ctx, from, folder, progress)
}

func compile(ctx context.Context, from fs.FS, folder string, progress io.Writer) (err error) {
	npm, err := exec.LookPath("npm")
	if err != nil {
		return errors.New("building the admin needs Node 20 or later, with npm on the PATH")
	}
	if err := os.MkdirAll(filepath.Dir(folder), 0o700); err != nil {
		return err
	}
	// Beside its destination, so that the finished build appears in one rename.
	workshop, err := os.MkdirTemp(filepath.Dir(folder), "building-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(workshop)) }()
	err = eachSource(from, func(path string, content []byte) error {
		path = filepath.Join(workshop, path)
		return cmp.Or(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, content, 0o644))
	})
	if err != nil {
		return err
	}
	for _, args := range [][]string{{"install", "--include=dev", "--prefer-offline", "--loglevel=error"}, {"run", "--silent", "build"}} {
		command := exec.CommandContext(ctx, npm, args...)
		command.Dir, command.Stdout, command.Stderr = workshop, progress, progress
		if err := command.Run(); err != nil {
			return fmt.Errorf("npm %s: %w", args[0], err)
		}
	}
	if err := os.RemoveAll(folder); err != nil {
		return err
	}
	return os.Rename(filepath.Join(workshop, buildFolder), folder)
}
