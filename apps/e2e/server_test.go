package e2e

import (
	"context"
	"net"
	"net/http"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// server is a running pilcrow serve.
type server struct {
	t *testing.T
	// url is its origin, new at each start.
	url    string
	cmd    *exec.Cmd
	exited chan struct{}
	log    logBuffer
}

// logBuffer can be read while the server writes.
type logBuffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (b *logBuffer) Write(line []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(line)
}

func (b *logBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}

// start serves until stop, kill or the end of the test, and returns once the server is healthy.
func (in *installation) start(flags ...string) *server {
	in.t.Helper()
	return in.launch(append([]string{"serve"}, flags...)...)
}

// launch is start for any command that serves.
func (in *installation) launch(args ...string) *server {
	in.t.Helper()
	address := freeAddress(in.t)
	s := &server{t: in.t, url: "http://" + address, exited: make(chan struct{})}
	s.cmd = in.command(context.Background(), args...)
	s.cmd.Env = append(s.cmd.Env, "PILCROW_ADDR="+address)
	s.cmd.Stdout, s.cmd.Stderr = &s.log, &s.log
	if err := s.cmd.Start(); err != nil {
		in.t.Fatal(err)
	}
	go func() {
		_ = s.cmd.Wait() // The outcome is in ProcessState.
		close(s.exited)
	}()
	in.t.Cleanup(func() {
		s.kill()
		if in.t.Failed() {
			in.t.Logf("log of the server at %s:\n%s", s.url, &s.log)
		}
	})
	s.awaitHealth()
	return s
}

func freeAddress(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().String()
}

func (s *server) awaitHealth() {
	s.t.Helper()
	client := http.Client{Timeout: patience}
	for deadline := time.After(patience); ; {
		if response, err := client.Get(s.url + "/healthz"); err == nil {
			response.Body.Close()
			if response.StatusCode == http.StatusOK {
				return
			}
		}
		select {
		case <-s.exited:
			s.t.Fatalf("the server ended as it started: %v", s.cmd.ProcessState)
		case <-deadline:
			s.t.Fatal("the server did not become healthy")
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// stop sends SIGTERM and expects a clean exit.
func (s *server) stop() {
	s.t.Helper()
	if runtime.GOOS == "windows" { // It has no such signal.
		s.kill()
		return
	}
	if err := s.cmd.Process.Signal(syscall.SIGTERM); err != nil {
		s.t.Fatalf("stop the server: %v", err)
	}
	select {
	case <-s.exited:
	case <-time.After(patience):
		s.t.Fatal("the server did not stop on SIGTERM")
	}
	if !s.cmd.ProcessState.Success() {
		s.t.Fatalf("the server stopped with %v", s.cmd.ProcessState)
	}
}

// kill ends the server as a crash would.
func (s *server) kill() {
	_ = s.cmd.Process.Kill() // It may have exited already.
	<-s.exited
}
