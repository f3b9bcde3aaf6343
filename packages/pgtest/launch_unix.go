//go:build unix

package pgtest

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// supervisor runs the server until its standard input closes, then removes the
// folder. The kernel closes that pipe however the test process ends.
const supervisor = `
home=$1; shift
exec 3<&0
"$@" &
server=$!
{ read -r _ <&3; while kill -QUIT $server; do sleep 1; done; } &
wait $server
kill $!
cd / && rm -rf "$home"
`

func launch(binaries, home, port string, log *os.File) (stop func() error, exited <-chan struct{}, err error) {
	shell, err := command(home, "/bin/sh", "-c", supervisor, "pgtest", home,
		filepath.Join(binaries, "postgres"), "-D", "data", "-p", port)
	if err != nil {
		return nil, nil, err
	}
	// In a group of its own, it survives Ctrl-C long enough to clean up.
	shell.SysProcAttr.Setpgid = true
	shell.Stdout, shell.Stderr = log, log
	lifeline, err := shell.StdinPipe()
	if err != nil {
		return nil, nil, err
	}
	if err := shell.Start(); err != nil {
		return nil, nil, err
	}
	done := make(chan struct{})
	var result error
	go func() {
		result = shell.Wait()
		close(done)
	}()
	return func() error {
		_ = lifeline.Close() // Wait has closed it if the server is gone already.
		<-done
		return result
	}, done, nil
}

// command prepares a program to run in home. PostgreSQL refuses to run as root,
// so root hands the folder and the program to an unprivileged user.
func command(home, program string, args ...string) (*exec.Cmd, error) {
	cmd := exec.Command(program, args...)
	cmd.Dir = home
	// Without a valid locale, the server does not start on macOS.
	cmd.Env = append(cmd.Environ(), "LC_ALL=C")
	cmd.SysProcAttr = &syscall.SysProcAttr{}
	if os.Geteuid() != 0 {
		return cmd, nil
	}
	nobody, err := user.Lookup("nobody")
	if err != nil {
		return nil, fmt.Errorf("find a user to run PostgreSQL as: %w", err)
	}
	uid, uidErr := strconv.Atoi(nobody.Uid)
	gid, gidErr := strconv.Atoi(nobody.Gid)
	if err := errors.Join(uidErr, gidErr); err != nil {
		return nil, err
	}
	cmd.SysProcAttr.Credential = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	return cmd, os.Chown(home, uid, gid)
}
