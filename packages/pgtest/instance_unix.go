//go:build unix

package pgtest

import (
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// durableSettings leave fsync and the rest as PostgreSQL ships them.
const durableSettings = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
shared_buffers = 32MB
`

// janitor ends the server and removes its folder once its standard input closes, however the test process ends.
const janitor = `read -r _; "$1" -D data -m immediate stop; cd / && rm -rf "$2"`

// The ways to stop an Instance, as pg_ctl names them. Immediate is a crash: the next start replays the log.
const (
	Fast      = "fast"
	Immediate = "immediate"
)

// Instance is a server that one test has to itself, to stop and start.
type Instance struct {
	// URL is that of an empty database.
	URL                 string
	tb                  testing.TB
	control, home, port string
	log                 string
}

// Own starts an Instance that keeps its files under a folder, or under the system's temporary one if that is empty.
// It skips the test if PostgreSQL's programs are not installed, whatever PILCROW_TEST_DB says.
func Own(tb testing.TB, under string) *Instance {
	tb.Helper()
	binaries, err := findBinaries()
	if err != nil {
		tb.Skipf("%v: install it (apt-get install postgresql, brew install postgresql)", err)
	}
	in := &Instance{tb: tb, control: filepath.Join(binaries, "pg_ctl"), log: filepath.Join(tb.TempDir(), "log")}
	in.home, err = os.MkdirTemp(under, "pgtest-")
	in.must(err)
	cleaner := in.command("/bin/sh", "-c", janitor, "pgtest", in.control, in.home)
	cleaner.SysProcAttr.Setpgid = true
	lifeline, err := cleaner.StdinPipe()
	in.must(err)
	in.must(cleaner.Start())
	tb.Cleanup(func() {
		_ = lifeline.Close() // nothing was written
		in.must(cleaner.Wait())
	})

	password := rand.Text()
	in.must(initialise(binaries, in.home, password, durableSettings))
	in.port, err = freePort()
	in.must(err)
	in.URL = urlAt(password, in.port)
	in.Start()
	return in
}

// Start returns once the server takes connections. It leaves one that is running alone.
func (in *Instance) Start() {
	in.tb.Helper()
	if in.command(in.control, "-D", "data", "status").Run() != nil {
		in.run("-o", "-p "+in.port, "start")
	}
}

// Stop returns once the server is gone.
func (in *Instance) Stop(mode string) {
	in.tb.Helper()
	in.run("-m", mode, "stop")
}

// run hands over a file, since the server would keep a pipe open.
func (in *Instance) run(args ...string) {
	in.tb.Helper()
	log, err := os.OpenFile(in.log, os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	in.must(err)
	defer log.Close()
	cmd := in.command(in.control, append([]string{"-D", "data", "-w", "-t", fmt.Sprint(patience.Seconds())}, args...)...)
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Run(); err != nil {
		output, _ := os.ReadFile(in.log)
		in.tb.Fatalf("pgtest: pg_ctl %v: %v\n%s", args, err, output[max(len(output)-4000, 0):])
	}
}

func (in *Instance) command(program string, args ...string) *exec.Cmd {
	in.tb.Helper()
	cmd, err := command(in.home, program, args...)
	in.must(err)
	return cmd
}

func (in *Instance) must(err error) {
	in.tb.Helper()
	if err != nil {
		in.tb.Fatalf("pgtest: %v", err)
	}
}
