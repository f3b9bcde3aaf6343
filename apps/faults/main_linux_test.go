package faults

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/pilcrow-cms/pilcrow/apps/internal/bintest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

var full = flag.Bool("full", false, "kill 100 times, repeat each outage, and soak for ten minutes")

// byForm picks a figure for the short form or for the full one.
func byForm[T any](short, long T) T {
	if *full {
		return long
	}
	return short
}

var binary = sync.OnceValues(func() (string, error) { return bintest.Build("faults") })

// inNamespace is set where a mount is seen by these tests alone, and ends with them.
const inNamespace = "FAULTS_IN_NAMESPACE"

// TestMain runs the tests again in a mount namespace of their own, if the system allows one.
func TestMain(m *testing.M) {
	if os.Getenv(inNamespace) == "" {
		runtime.LockOSThread() // Pdeathsig follows the thread
		again := exec.Command(os.Args[0], os.Args[1:]...)
		again.Env, again.Stdout, again.Stderr = append(os.Environ(), inNamespace+"=1"), os.Stdout, os.Stderr
		again.SysProcAttr = privateMounts()
		if _ = again.Run(); again.ProcessState != nil {
			os.Exit(again.ProcessState.ExitCode())
		}
	}
	pgtest.Main(m)
}

func privateMounts() *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNS, Pdeathsig: syscall.SIGKILL}
	if user, group := os.Geteuid(), os.Getegid(); user != 0 {
		attributes.Cloneflags, attributes.AmbientCaps = syscall.CLONE_NEWUSER, []uintptr{unix.CAP_SYS_ADMIN}
		attributes.UidMappings = []syscall.SysProcIDMap{{ContainerID: user, HostID: user, Size: 1}}
		attributes.GidMappings = []syscall.SysProcIDMap{{ContainerID: group, HostID: group, Size: 1}}
	}
	return attributes
}

// onBoth runs test in parallel for each database, whose URL is empty for SQLite.
func onBoth(t *testing.T, test func(t *testing.T, database string)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		test(t, "")
	})
	t.Run("postgres", func(t *testing.T) {
		t.Parallel()
		test(t, pgtest.URL(t))
	})
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * bintest.Patience); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
