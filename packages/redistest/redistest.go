// Package redistest gives a test a Redis server of its own, on loopback.
package redistest

import (
	"crypto/rand"
	"io"
	"net"
	"os/exec"
	"testing"
	"time"
)

// supervisor runs the server until its standard input closes, which it does however the test process ends.
const supervisor = `"$@" >/dev/null & read -r _; kill -KILL $!; wait`

// Server forgets everything when it stops.
type Server struct {
	URL      string
	tb       testing.TB
	address  string
	args     []string
	shell    *exec.Cmd
	lifeline io.Closer
}

// New starts one until the test ends. It skips the test if there is no redis-server.
func New(tb testing.TB) *Server {
	tb.Helper()
	program, err := exec.LookPath("redis-server")
	if err != nil {
		tb.Skip("redis-server is not installed")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	address, password := listener.Addr().String(), rand.Text()
	_, port, _ := net.SplitHostPort(address)
	listener.Close()
	s := &Server{tb: tb, address: address, URL: "redis://:" + password + "@" + address, args: []string{
		"-c", supervisor, "redistest", program, "--bind", "127.0.0.1", "--port", port, "--requirepass", password, "--save", "", "--dir", tb.TempDir(),
	}}
	tb.Cleanup(s.Stop)
	s.Start()
	return s
}

// Start brings it back, at the same address.
func (s *Server) Start() {
	s.tb.Helper()
	shell := exec.Command("sh", s.args...)
	lifeline, err := shell.StdinPipe()
	if err == nil {
		err = shell.Start()
	}
	if err != nil {
		s.tb.Fatal(err)
	}
	s.shell, s.lifeline = shell, lifeline
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if conn, err := net.Dial("tcp", s.address); err == nil {
			conn.Close()
			return
		}
	}
	s.tb.Fatal("redis-server did not start")
}

// Stop kills it.
func (s *Server) Stop() {
	if s.shell != nil {
		_, _ = s.lifeline.Close(), s.shell.Wait() // its status is that of a kill
		s.shell = nil
	}
}
