package stripetest

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// supervisor runs the server until its standard input closes, which the kernel sees to however the test process ends.
const supervisor = `exec 3<&0; "$@" & server=$!; exec >&-; read -r _ <&3; kill -KILL $server`

// Mock starts stripe-mock on loopback and returns its address. It skips the test if there is none.
func Mock(tb testing.TB) string {
	tb.Helper()
	program, found := findMock()
	if _, err := exec.LookPath("sh"); !found || err != nil {
		tb.Skip("this needs sh and stripe-mock: go tool task test builds it into bin")
	}
	shell := exec.Command("sh", "-c", supervisor, "stripetest", program, "-http-addr", "127.0.0.1:", "-https-addr", "127.0.0.1:")
	shell.Env = []string{"PATH=" + os.Getenv("PATH")} // it would take its port from PORT
	lifeline, inErr := shell.StdinPipe()
	output, outErr := shell.StdoutPipe()
	if err := shell.Start(); err != nil || inErr != nil || outErr != nil {
		tb.Fatal(err, inErr, outErr)
	}
	tb.Cleanup(func() {
		_ = lifeline.Close()
		_ = shell.Wait() // its server was killed
	})
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if _, address, says := strings.Cut(lines.Text(), "Listening for HTTP at address: "); says {
			go func() { _, _ = io.Copy(io.Discard, output) }() // it logs each request
			return "http://" + address
		}
	}
	tb.Fatal("stripe-mock did not start")
	return ""
}

// findMock looks in the bin of each folder above the test, then on the PATH.
func findMock() (string, bool) {
	folder, _ := os.Getwd()
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if program, err := exec.LookPath(filepath.Join(folder, "bin", "stripe-mock")); err == nil {
			return program, true
		}
	}
	program, err := exec.LookPath("stripe-mock")
	return program, err == nil
}
