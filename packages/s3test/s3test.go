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
	return serve(tb, "").URL
}

// Server is one that a test can stop and resume.
type Server struct {
	// URL is the s3:// address of its bucket.
	URL string
	// Stop kills it.
	Stop   func()
	tb     testing.TB
	launch launch
}

// Start is URL for a test that takes the server away.
func Start(tb testing.TB) *Server {
	tb.Helper()
	return serve(tb, tb.TempDir())
}

// Resume brings a stopped server back on the same port, with the objects it had.
func (s *Server) Resume() {
	s.tb.Helper()
	stop, err := s.launch.start()
	if err != nil {
		s.tb.Fatalf("s3test: %v", err)
	}
	s.Stop = stop
}

func serve(tb testing.TB, kept string) *Server {
	tb.Helper()
	program, found := findProgram()
	if !found {
		tb.Skip("versitygw is not installed: go tool task test builds it into bin")
	}
	if _, err := exec.LookPath("sh"); err != nil {
		tb.Skip("versitygw is started by sh, which is not on the PATH")
	}
	s := &Server{tb: tb, launch: launch{program: program, secret: rand.Text(), kept: kept}}
	// Another process can take the port between our choosing and the server's binding it.
	var failures error
	for range 3 {
		var err error
		if s.launch.address, err = freeAddress(); err == nil {
			s.Stop, err = s.launch.start()
		}
		if err == nil {
			tb.Cleanup(func() { s.Stop() })
			s.URL = fmt.Sprintf("s3://%s:%s@%s?region=us-east-1&endpoint=http://%s", accessKey, s.launch.secret, bucket, s.launch.address)
			return s
		}
		failures = errors.Join(failures, err)
	}
	tb.Fatalf("s3test: %v", failures)
	return nil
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
