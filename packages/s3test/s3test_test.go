package s3test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

func TestTheServerAndItsFilesGoWithTheTestOrItsKilledProcess(t *testing.T) {
	const childVariable = "S3TEST_CHILD"
	if os.Getenv(childVariable) != "" {
		fmt.Println(URL(t))
		_, _ = io.Copy(io.Discard, os.Stdin)
		return
	}
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	servers := func() int {
		entries, _ := os.ReadDir(folder)
		return len(entries)
	}
	var url string
	t.Run("a test", func(t *testing.T) { url = URL(t) })
	if url == "" {
		t.Skip("versitygw did not run")
	}
	if servers() != 0 {
		t.Fatal("files outlived the test")
	}

	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), childVariable+"=1")
	_, inErr := child.StdinPipe()
	output, outErr := child.StdoutPipe()
	if err := child.Start(); err != nil {
		t.Fatal(err, inErr, outErr)
	}
	url, err := bufio.NewReader(output).ReadString('\n')
	if servers() != 1 {
		t.Fatalf("the child has no server: %s %v", url, err)
	}
	if err := child.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	_ = child.Wait()
	for deadline := time.Now().Add(patience); servers() != 0; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("files outlived the process")
		}
	}
	_, address, _ := strings.Cut(strings.TrimSpace(url), "http://")
	if connection, err := net.Dial("tcp", address); err == nil {
		connection.Close()
		t.Error("the server still answers")
	}
}

func TestAServerThatCannotStartSaysWhy(t *testing.T) {
	if _, err := (launch{program: "no-such-program", address: "127.0.0.1:0"}).start(); err == nil || !strings.Contains(err.Error(), "no-such-program") {
		t.Errorf("got %v", err)
	}
}
