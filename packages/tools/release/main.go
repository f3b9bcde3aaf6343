// Release builds Pilcrow's archives, Debian packages and checksums. Run it as `go tool task release`, which builds the admin first.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

const (
	allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
	// Run by version, to keep its dependencies out of the workspace.
	nfpm       = "github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.46.3"
	adminIndex = "apps/admin/dist/app/index.html"
	stamp      = "github.com/pilcrow-cms/pilcrow/apps/api.releaseVersion"
)

type release struct {
	version string
	// date is that of every packed file, so that the same sources give the same bytes.
	date time.Time
	out  string
	deb  bool
}

func main() {
	r := release{date: commitTime()}
	targets := flag.String("targets", allTargets, "the systems to build for, or host")
	flag.StringVar(&r.version, "version", "", "such as v1.2.3 (default: the commit's tag, or else its pseudo-version)")
	flag.StringVar(&r.out, "out", "dist", "the folder to write to")
	flag.BoolVar(&r.deb, "deb", true, "make a Debian package for each Linux target")
	flag.Parse()
	if err := r.make(strings.Split(strings.ReplaceAll(*targets, "host", runtime.GOOS+"/"+runtime.GOARCH), ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func (r release) make(targets []string) (err error) {
	for _, target := range targets {
		if !slices.Contains(strings.Split(allTargets, ","), target) {
			return fmt.Errorf("%q is no target; choose from host,%s", target, allTargets)
		}
	}
	if r.version, err = chooseVersion(r.version); err != nil {
		return err
	}
	if _, err := os.Stat(adminIndex); err != nil {
		return errors.New("the admin is not built, which needs Node and npm")
	}
	if err := os.MkdirAll(r.out, 0o755); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		fmt.Println("Building", r.version, "for", target)
		files, err := r.build(target)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		for _, file := range files {
			content, err := os.ReadFile(file)
			if err != nil {
				return err
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(content), filepath.Base(file))
		}
	}
	fmt.Printf("In %s, with SHA256SUMS:\n%s", r.out, sums)
	return os.WriteFile(filepath.Join(r.out, "SHA256SUMS"), sums, 0o644)
}

// build returns the files that it made for a target.
func (r release) build(target string) (files []string, err error) {
	scratch, err := os.MkdirTemp("", "pilcrow-release-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()

	system, arch, _ := strings.Cut(target, "/")
	binary, extension, pack := filepath.Join(scratch, "pilcrow"), ".tar.gz", packTar
	if system == "windows" {
		binary, extension, pack = binary+".exe", ".zip", packZip
	}
	err = runGo([]string{"GOOS=" + system, "GOARCH=" + arch},
		"build", "-tags=nodynamic", "-trimpath", "-buildvcs=false", "-ldflags=-s -w -X "+stamp+"="+r.version, "-o", binary, "./apps/pilcrow")
	if err != nil {
		return nil, err
	}
	name := fmt.Sprintf("pilcrow_%s_%s_%s", strings.TrimPrefix(r.version, "v"), system, arch)
	archive := filepath.Join(r.out, name+extension)
	members := []member{{binary, 0o755}, {"LICENSE", 0o644}, {"README.md", 0o644}}
	if err := writeArchive(archive, pack, name, members, r.date); err != nil || system != "linux" || !r.deb {
		return []string{archive}, err
	}
	deb := filepath.Join(r.out, name+".deb")
	return []string{archive, deb}, runGo(
		[]string{"BINARY=" + binary, "ARCH=" + arch, "VERSION=" + debianVersion(r.version), fmt.Sprint("SOURCE_DATE_EPOCH=", r.date.Unix())},
		"run", nfpm, "package", "--config", "deploy/debian/nfpm.yaml", "--target", deb)
}

func runGo(env []string, args ...string) error {
	command := exec.Command("go", args...)
	command.Env = slices.Concat(os.Environ(), []string{"GOWORK=off", "CGO_ENABLED=0"}, env)
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("go %s: %w\n%s", args[0], err, output)
	}
	return nil
}
