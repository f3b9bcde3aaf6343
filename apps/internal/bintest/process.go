package bintest

import (
	"net/http"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// Process is a running server.
type Process struct {
	Cmd    *exec.Cmd
	Exited <-chan struct{}
	t      testing.TB
}

// Log can be read while a process writes.
type Log struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *Log) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

func (l *Log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

// Start runs a command until Stop, Kill or the end of the test.
func Start(t testing.TB, cmd *exec.Cmd, log *Log) *Process {
	t.Helper()
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait() // The outcome is in ProcessState.
		close(exited)
	}()
	p := &Process{Cmd: cmd, Exited: exited, t: t}
	t.Cleanup(p.Kill)
	return p
}

// AwaitHealth returns once the server answers at its origin.
func (p *Process) AwaitHealth(origin string) {
	p.t.Helper()
	client := http.Client{Timeout: Patience}
	for deadline := time.After(Patience); ; {
		if response, err := client.Get(origin + "/healthz"); err == nil {
			response.Body.Close()
			if response.StatusCode == http.StatusOK {
				return
			}
		}
		select {
		case <-p.Exited:
			p.t.Fatalf("the server ended as it started: %v", p.Cmd.ProcessState)
		case <-deadline:
			p.t.Fatal("the server did not become healthy")
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// Stop sends SIGTERM and expects a clean exit.
func (p *Process) Stop() {
	p.t.Helper()
	if runtime.GOOS == "windows" { // It has no such signal.
		p.Kill()
		return
	}
	if err := p.Cmd.Process.Signal(syscall.SIGTERM); err != nil {
		p.t.Fatalf("stop the server: %v", err)
	}
	select {
	case <-p.Exited:
	case <-time.After(Patience):
		p.t.Fatal("the server did not stop on SIGTERM")
	}
	if !p.Cmd.ProcessState.Success() {
		p.t.Fatalf("the server stopped with %v", p.Cmd.ProcessState)
	}
}

// Kill ends the server as a crash would.
func (p *Process) Kill() {
	_ = p.Cmd.Process.Kill() // It may have exited already.
	<-p.Exited
}
