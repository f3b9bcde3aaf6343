// Package e2e tests the built binary from outside.
package e2e

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/internal/bintest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

const patience = bintest.Patience

const adminIndex = "../admin/dist/app/index.html"

func TestMain(m *testing.M) { pgtest.Main(m) }

// binary is Pilcrow as a release has it, and bareBinary as go install gives it, without the admin's build.
var (
	binary     = sync.OnceValues(func() (string, error) { return bintest.Build("e2e") })
	bareBinary = sync.OnceValues(buildBare)
)

func buildBare() (string, error) {
	index, err := filepath.Abs(adminIndex)
	if err != nil {
		return "", err
	}
	overlay, err := os.CreateTemp("", "overlay-*.json")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.Remove(overlay.Name()) }() // the system clears what is left
	// An overlay that maps a file to nothing hides it from the compiler.
	if err := errors.Join(json.NewEncoder(overlay).Encode(map[string]any{"Replace": map[string]string{index: ""}}), overlay.Close()); err != nil {
		return "", err
	}
	return bintest.Build("e2e/bare", "-overlay", overlay.Name())
}

// installation is the binary with a data directory and settings of its own.
type installation struct {
	t      *testing.T
	binary string
	// dir is the working directory of its commands.
	dir string
	// data is PILCROW_DATA, which does not exist until the binary makes it.
	data string
	// env holds NAME=value settings; the last of a name wins.
	env []string
	// stdin is what its commands read.
	stdin string
}

// install makes an empty installation, on SQLite unless env sets PILCROW_DB.
func install(t *testing.T, env ...string) *installation {
	t.Helper()
	path, err := binary()
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	data := filepath.Join(dir, "data")
	return &installation{t: t, binary: path, dir: dir, data: data, env: slices.Concat(bintest.Environ(), []string{"PILCROW_DATA=" + data}, env)}
}

// withoutAdmin switches to the binary that go install gives.
func (in *installation) withoutAdmin() *installation {
	in.t.Helper()
	var err error
	if in.binary, err = bareBinary(); err != nil {
		in.t.Fatal(err)
	}
	return in
}

// onBoth runs test on an empty installation for each database, in parallel.
func onBoth(t *testing.T, test func(*testing.T, *installation)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		test(t, install(t))
	})
	t.Run("postgres", func(t *testing.T) {
		t.Parallel()
		test(t, install(t, "PILCROW_DB="+pgtest.URL(t)))
	})
}

func (in *installation) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, in.binary, args...)
	cmd.Dir, cmd.Env = in.dir, slices.Clone(in.env)
	return cmd
}

type outcome struct {
	stdout, stderr string
	code           int
}

// try runs a command that may fail.
func (in *installation) try(args ...string) outcome {
	in.t.Helper()
	ctx, cancel := context.WithTimeout(in.t.Context(), patience)
	defer cancel()
	var stdout, stderr strings.Builder
	cmd := in.command(ctx, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(in.stdin), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil || ctx.Err() != nil {
		in.t.Fatalf("pilcrow %s did not finish: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// run runs a command that must succeed, and returns what it printed, trimmed.
func (in *installation) run(args ...string) string {
	in.t.Helper()
	got := in.try(args...)
	if got.code != 0 {
		in.t.Fatalf("pilcrow %s exited with %d\n%s%s", strings.Join(args, " "), got.code, got.stdout, got.stderr)
	}
	return strings.TrimSpace(got.stdout)
}

// mustFail runs a command that must exit with 1, print nothing, and name the cause.
func (in *installation) mustFail(command, cause string) {
	in.t.Helper()
	if got := in.try(strings.Fields(command)...); got.code != 1 || got.stdout != "" || !strings.Contains(got.stderr, cause) {
		in.t.Errorf("pilcrow %s: got %+v, want %q", command, got, cause)
	}
}

// ownerToken creates the instance's owner and returns an API token of theirs.
func (in *installation) ownerToken() string {
	in.t.Helper()
	in.run("user", "create", "admin@example.com", "--owner")
	return in.run("token", "create", "admin@example.com")
}
