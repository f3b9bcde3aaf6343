// Package s3test gives a test a bucket on an S3 server of its own. The server is versitygw, because it checks signatures.
package s3test

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

const (
	bucket   = "files"
	patience = time.Minute
)

// URL starts a server on loopback, which stops when the test ends, and returns
// the s3:// address of its empty bucket. It skips the test if there is no versitygw.
func URL(tb testing.TB) string {
	tb.Helper()
	program, err := exec.LookPath("versitygw")
	if err != nil {
		tb.Skip("versitygw is not on the PATH: go tool task test builds it")
	}
	root, secret := tb.TempDir(), rand.Text()
	if err := os.Mkdir(filepath.Join(root, bucket), 0o750); err != nil {
		tb.Fatal(err)
	}
	// Another process can take the port between our choosing and the server's binding it.
	for range 3 {
		address := freeAddress(tb)
		server := exec.CommandContext(tb.Context(), program, "--access", "test", "--secret", secret, "--port", address, "--quiet", "posix", root)
		if serves(tb, server, address) {
			return fmt.Sprintf("s3://test:%s@%s?region=us-east-1&endpoint=http://%s", secret, bucket, address)
		}
	}
	tb.Fatal("versitygw did not start")
	return ""
}

func serves(tb testing.TB, server *exec.Cmd, address string) bool {
	server.Stderr = os.Stderr
	if err := server.Start(); err != nil {
		tb.Fatal(err)
	}
	exited := make(chan struct{})
	go func() {
		_ = server.Wait() // it is killed when the test ends
		close(exited)
	}()
	tb.Cleanup(func() { <-exited })
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		select {
		case <-exited:
			return false
		case <-time.After(10 * time.Millisecond):
		}
		if connection, err := net.Dial("tcp", address); err == nil {
			return connection.Close() == nil
		}
	}
	return false
}

func freeAddress(tb testing.TB) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().String()
}
