package s3test

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"time"
)

// patience is long because a busy machine is not a failure.
const patience = time.Minute

// supervisor runs the server in a new folder until its standard input closes. The kernel
// closes that pipe however the test process ends. It outlives Ctrl-C to remove the folder.
// A folder that is KEPT belongs to the test, and is there for the next run.
const supervisor = `
trap '' HUP INT PIPE TERM
root=${KEPT:-$(mktemp -d "$TMPDIR/s3test.XXXXXX")} && mkdir -p "$root/$1" || exit
shift
exec 3<&0
"$@" posix "$root" &
server=$!
{ read -r _ <&3; kill -KILL $server; } &
wait $server
kill -KILL $!
[ -n "$KEPT" ] || rm -rf "$root"
`

// launch is how a server is run.
type launch struct{ program, secret, address, kept string }

func (l launch) start() (stop func(), err error) {
	// No other server that got the port would answer at this path.
	health := "/" + rand.Text()
	shell := exec.Command("sh", "-c", supervisor, "s3test", bucket, l.program, "--port", l.address, "--health", health, "--keep-alive", "--quiet")
	// The server takes its settings from variables too, so it inherits none.
	shell.Env = []string{"PATH=" + os.Getenv("PATH"), "TMPDIR=" + os.TempDir(), "ROOT_ACCESS_KEY=" + accessKey, "ROOT_SECRET_KEY=" + l.secret, "KEPT=" + l.kept}
	var log bytes.Buffer
	shell.Stderr = &log
	lifeline, err := shell.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := shell.Start(); err != nil {
		return nil, err
	}
	exited := make(chan struct{})
	go func() {
		_ = shell.Wait() // the log says more than the status
		close(exited)
	}()
	stop = func() {
		_ = lifeline.Close() // Wait has closed it if the server is gone already.
		<-exited
	}
	if !comesUp("http://"+l.address+health, exited) {
		stop()
		return nil, fmt.Errorf("versitygw did not start: %s", &log)
	}
	return stop, nil
}

func comesUp(healthURL string, exited <-chan struct{}) bool {
	client := http.Client{Timeout: time.Second, Transport: &http.Transport{DisableKeepAlives: true}}
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		select {
		case <-exited:
			return false
		case <-time.After(10 * time.Millisecond):
		}
		if response, err := client.Get(healthURL); err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK {
			return true
		}
	}
	return false
}

func freeAddress() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	defer listener.Close()
	return listener.Addr().String(), nil
}
