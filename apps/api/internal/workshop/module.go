// Package workshop is for authors of plugins and drivers: it starts their modules, and builds a Pilcrow that has them. It needs the go command.
package workshop

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/mod/modfile"
)

const pilcrowModule = "github.com/pilcrow-cms/pilcrow"

// Workshop says which Pilcrow to build on.
type Workshop struct {
	// Source is a checkout. Without it, one is looked for around the working directory and the binary, and then Version is fetched.
	Source  string
	Version string
	// Progress gets what the go command and npm say.
	Progress io.Writer
}

// module is a folder in which the go command is run.
type module struct {
	dir      string
	progress io.Writer
}

func (m module) run(ctx context.Context, args ...string) (string, error) {
	var output bytes.Buffer
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir, command.Env, command.Stdout, command.Stderr = m.dir, append(os.Environ(), "GOWORK=off", "CGO_ENABLED=0"), &output, m.progress
	if err := command.Run(); errors.Is(err, exec.ErrNotFound) {
		return "", errors.New("this needs Go, with the go command on the PATH")
	} else if err != nil {
		return "", fmt.Errorf("go %s: %w", strings.Join(args, " "), err)
	}
	return strings.TrimSpace(output.String()), nil
}

// local has the module use another from a folder.
func (m module) local(ctx context.Context, path, dir string) error {
	version := "v0.0.0"
	if major := majorSuffix.FindString(path); major != "" {
		version = major[1:] + ".0.0"
	}
	_, err := m.run(ctx, "mod", "edit", "-require="+path+"@"+version, "-replace="+path+"="+dir)
	return err
}

var majorSuffix = regexp.MustCompile(`/v[0-9]+$`)

// begin makes an empty folder a module that requires Pilcrow.
func (w Workshop) begin(ctx context.Context, dir, path string) (module, error) {
	m := module{dir, w.Progress}
	source, err := w.checkout()
	if err != nil {
		return m, err
	}
	// What the go command says here is about a module with nothing in it.
	var said strings.Builder
	if _, err := (module{dir, &said}).run(ctx, "mod", "init", "--", path); err != nil {
		return m, fmt.Errorf("%w\n%s", err, strings.TrimSpace(said.String()))
	}
	if source == "" {
		_, err := m.run(ctx, "mod", "edit", "-require="+pilcrowModule+"@"+w.Version)
		return m, err
	}
	// With the checkout's sums, what is in the module cache needs no network.
	sums, err := os.ReadFile(filepath.Join(source, "go.sum"))
	return m, cmp.Or(err, os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o644), m.local(ctx, pilcrowModule, source))
}

// checkout is empty if Pilcrow is to be fetched.
func (w Workshop) checkout() (string, error) {
	if w.Source != "" {
		if moduleIn(w.Source) != pilcrowModule {
			return "", fmt.Errorf("--source %s is no checkout of Pilcrow", w.Source)
		}
		return filepath.Abs(w.Source)
	}
	here, _ := os.Getwd()        // without either, there is one place less to look
	binary, _ := os.Executable() // as above
	for _, dir := range []string{here, binary} {
		for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if moduleIn(dir) == pilcrowModule {
				return dir, nil
			}
		}
	}
	if !strings.HasPrefix(w.Version, "v") || strings.Contains(w.Version, "+dirty") {
		return "", errors.New("this binary is of no published version; name a checkout of Pilcrow with --source DIR")
	}
	return "", nil
}

// moduleIn is the path of the module that starts in a folder, or "".
func moduleIn(dir string) string {
	text, _ := os.ReadFile(filepath.Join(dir, "go.mod")) // then there is none
	return modfile.ModulePath(text)
}
