// Package s3test gives a test a bucket on an S3 server of its own. The server is versitygw, because it checks signatures.
package s3test

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

const (
	bucket    = "files"
	accessKey = "test"
)

// URL starts a server on loopback and returns the s3:// address of its empty bucket. The server
// and its files go when the test ends or its process dies, so TestMain has nothing to do.
// It skips the test if there is no versitygw.
func URL(tb testing.TB) string {
	tb.Helper()
	program, found := findProgram()
	if !found {
		tb.Skip("versitygw is not installed: go tool task test builds it into bin")
	}
	if _, err := exec.LookPath("sh"); err != nil {
		tb.Skip("versitygw is started by sh, which is not on the PATH")
	}
	secret := rand.Text()
	// Another process can take the port between our choosing and the server's binding it.
	var failures error
	for range 3 {
		address, stop, err := start(program, secret)
		if err == nil {
			tb.Cleanup(stop)
			return fmt.Sprintf("s3://%s:%s@%s?region=us-east-1&endpoint=http://%s", accessKey, secret, bucket, address)
		}
		failures = errors.Join(failures, err)
	}
	tb.Fatalf("s3test: %v", failures)
	return ""
}

// findProgram looks in the bin of each folder above the test, then on the PATH.
func findProgram() (string, bool) {
	folder, _ := os.Getwd()
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if program, err := exec.LookPath(filepath.Join(folder, "bin", "versitygw")); err == nil {
			return program, true
		}
	}
	program, err := exec.LookPath("versitygw")
	return program, err == nil
}
