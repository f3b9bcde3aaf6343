package e2e

import (
	"context"
	"os/exec"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/internal/bintest"
)

// server is a running pilcrow serve.
type server struct {
	t *testing.T
	// url is its origin, new at each start.
	url    string
	cmd    *exec.Cmd
	exited <-chan struct{}
	log    bintest.Log
	// stop sends SIGTERM and expects a clean exit. kill ends it as a crash would.
	stop, kill func()
}

var freeAddress = bintest.FreeAddress

// start serves until stop, kill or the end of the test, and returns once the server is healthy.
func (in *installation) start(flags ...string) *server {
	in.t.Helper()
	return in.launch(append([]string{"serve"}, flags...)...)
}

// launch is start for any command that serves.
func (in *installation) launch(args ...string) *server {
	in.t.Helper()
	address := freeAddress(in.t)
	s := &server{t: in.t, url: "http://" + address, cmd: in.command(context.Background(), args...)}
	s.cmd.Env = append(s.cmd.Env, "PILCROW_ADDR="+address)
	in.t.Cleanup(func() {
		if in.t.Failed() {
			in.t.Logf("log of the server at %s:\n%s", s.url, &s.log)
		}
	})
	process := bintest.Start(in.t, s.cmd, &s.log)
	s.exited, s.stop, s.kill = process.Exited, process.Stop, process.Kill
	process.AwaitHealth(s.url)
	return s
}
