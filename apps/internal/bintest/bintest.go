// Package bintest builds Pilcrow and runs it as a child process, for the tests in a folder of apps.
package bintest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// Patience is long because a busy machine is not a failure.
const Patience = time.Minute

// Build builds into a folder of bin, apart from a bin/pilcrow that may be running.
func Build(folder string, flags ...string) (string, error) {
	path, err := filepath.Abs(filepath.Join("../../bin", folder, "pilcrow"))
	if err != nil {
		return "", err
	}
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	if output, err := exec.Command("go", slices.Concat([]string{"build", "-tags=nodynamic", "-o", path}, flags, []string{"../pilcrow"})...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("build pilcrow: %w\n%s", err, output)
	}
	return path, nil
}

// Environ is this process's environment without any setting of Pilcrow.
func Environ() []string {
	return slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "PILCROW_") })
}

// FreeAddress is a port on loopback that nothing listens on.
func FreeAddress(t testing.TB) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().String()
}
