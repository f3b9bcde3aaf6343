package jsbox

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	llsyscall "github.com/landlock-lsm/go-landlock/landlock/syscall"
)

// probeIfAsked stands in for an engine gone wrong: behind one fence, it tries a file and a listener of the test's.
func probeIfAsked() {
	if len(os.Args) != 5 || os.Args[1] != "probe" {
		return
	}
	fences := map[string]func() error{
		"none": func() error { return nil }, "landlock": denyAccess, "seccomp": filterSyscalls,
		"all": func() error { return confine(newGauge(), 64<<20) },
	}
	if err := fences[os.Args[2]](); err != nil {
		fmt.Print(err)
		os.Exit(1)
	}
	_, read := os.ReadFile(os.Args[3])
	_, dialled := net.Dial("tcp", os.Args[4])
	_, started := syscall.ForkExec("/proc/self/exe", []string{"test", "-test.run=^$"}, nil)
	_, mapped := syscall.Mmap(-1, 0, 1<<30, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	denied := func(err error) bool { return errors.Is(err, os.ErrPermission) || errors.Is(err, syscall.ENOMEM) }
	fmt.Printf("file %t, network %t, exec %t, signal %t, memory %t", denied(read), denied(dialled), denied(started), denied(syscall.Kill(os.Getppid(), 0)), denied(mapped))
	os.Exit(0)
}

func TestEachFenceHoldsByItself(t *testing.T) {
	file := filepath.Join(t.TempDir(), "secret")
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err := errors.Join(err, os.WriteFile(file, nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	for fence, denied := range map[string]string{
		"none":     "file false, network false, exec false, signal false, memory false",
		"landlock": "file true, network true, exec true, signal true, memory false",
		"seccomp":  "file true, network true, exec true, signal true, memory false",
		"all":      "file true, network true, exec true, signal true, memory true",
	} {
		t.Run(fence, func(t *testing.T) {
			if version, _ := llsyscall.LandlockGetABIVersion(); version < 6 && (fence == "landlock" || fence == "all") {
				t.Skip("this needs Landlock 6, of Linux 6.12")
			}
			if got, err := exec.Command(os.Args[0], "probe", fence, file, listener.Addr().String()).Output(); string(got) != denied {
				t.Errorf("denied: %s, %v\nwant: %s", got, err, denied)
			}
		})
	}
}

func TestAChildIsConfinedAndEndsWithItsInput(t *testing.T) {
	pool := newPool(t, Options{})
	b := newBare(pool, "a", "test", `async (event, ctx) => { await ctx.kv.get("k"); for (;;); }`)
	kv := newGate()
	b.kv = kv
	ended := make(chan error)
	go func() {
		_, err := b.within(time.Minute, "{}")
		ended <- err
	}()
	<-kv.reached
	lists, _ := filepath.Glob("/proc/self/task/*/children")
	var children []string
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		children = append(children, strings.Fields(string(text))...)
	}
	if len(children) != 1 {
		t.Fatalf("children: %v", children)
	}
	status, _ := os.ReadFile("/proc/" + children[0] + "/status")
	environment, err := os.ReadFile("/proc/" + children[0] + "/environ")
	pid, _ := strconv.Atoi(children[0])
	if group, _ := syscall.Getpgid(pid); group != pid || len(environment) > 0 || err != nil || !strings.Contains(string(status), "Seccomp:\t2") || !strings.Contains(string(status), "NoNewPrivs:\t1") {
		t.Errorf("group %d of %d, environment %q, %v\n%s", group, pid, environment, err, status)
	}
	close(kv.open)
	time.Sleep(50 * time.Millisecond)
	pool.mu.Lock()
	for c := range pool.seats {
		_ = c.stdin.Close()
	}
	pool.mu.Unlock()
	if err := <-ended; !errors.Is(err, ErrCrashed) {
		t.Errorf("got %v", err)
	}
}

func TestAChildThatCatchesRunningOutOfMemoryIsReplaced(t *testing.T) {
	b := newBare(newPool(t, Options{}), "a", "test", `(event) => {
		try { const all = []; while (event.bad) all.push(new Uint8Array(1 << 16)) } catch {}
		return ++state }`)
	b.expect(t, "{}", "1")
	b.expect(t, `{"bad":true}`, "2")
	b.expect(t, "{}", "1")
}
