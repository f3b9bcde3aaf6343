package e2e

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func nodeOrSkip(t *testing.T) string {
	node, err := exec.LookPath("./node_modules/node/bin/node")
	if err != nil {
		t.Skip("the EmDash client is not installed: install Node, then run go tool task test")
	}
	return node
}

func TestEmDashClient(t *testing.T) {
	node := nodeOrSkip(t)
	files, err := filepath.Glob("*.test.mjs")
	if err != nil || len(files) == 0 {
		t.Fatalf("found no checks: %v", err)
	}
	onBoth(t, func(t *testing.T, in *installation) {
		token := in.ownerToken()
		server := in.start()
		for _, file := range files {
			t.Run(strings.TrimSuffix(file, ".test.mjs"), func(t *testing.T) {
				runChecks(t, node, file, "CMS_URL="+server.url, "CMS_TOKEN="+token)
			})
		}
		server.stop()
	})
}

// runChecks reports each of a file's checks as a subtest, so that it is counted
// and a skip is seen.
func runChecks(t *testing.T, node, file string, env ...string) {
	reportFile := filepath.Join(t.TempDir(), "report.xml")
	cmd := exec.CommandContext(t.Context(), node, "--test", "--test-timeout=900000",
		"--test-reporter=junit", "--test-reporter-destination="+reportFile,
		"--test-reporter=spec", "--test-reporter-destination=stdout", file)
	cmd.Env = append(os.Environ(), env...)
	replayRun(t, cmd, reportFile)
}

// replayRun runs a command that writes a JUnit report.
func replayRun(t *testing.T, cmd *exec.Cmd, reportFile string) {
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("node: %v\n%s", err, output)
	}
	report, err := os.ReadFile(reportFile)
	if err != nil {
		t.Fatal(err)
	}
	var results junitSuite
	if err := xml.Unmarshal(report, &results); err != nil {
		t.Fatal(err)
	}
	results.replay(t)
}

type junitSuite struct {
	Name   string       `xml:"name,attr"`
	Suites []junitSuite `xml:"testsuite"`
	Cases  []struct {
		Name    string     `xml:"name,attr"`
		Failure *junitNote `xml:"failure"`
		Skipped *junitNote `xml:"skipped"`
	} `xml:"testcase"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
}

func (s junitSuite) replay(t *testing.T) {
	if len(s.Suites)+len(s.Cases) == 0 {
		t.Error("no check ran")
	}
	for _, suite := range s.Suites {
		t.Run(suite.Name, suite.replay)
	}
	for _, check := range s.Cases {
		t.Run(check.Name, func(t *testing.T) {
			if check.Failure != nil {
				t.Fatal(check.Failure.Message)
			}
			if check.Skipped != nil {
				t.Skip("skipped by Node:", check.Skipped.Message)
			}
		})
	}
}
