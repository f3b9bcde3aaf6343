package e2e

import (
	"archive/zip"
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"flag"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

var recordRelease = flag.String("record", "", "a git tag or commit, whose binary is to make a new folder of stored data")

// record builds a release, has it store the recipe in each format, and keeps that with its answers. It needs git, tar and pg_dump.
func record(t *testing.T, ref string) {
	name, _, _ := strings.Cut(outputOf(t, ".", "git", "tag", "--points-at", ref)+outputOf(t, ".", "git", "rev-parse", "--short", ref), "\n")
	folder := filepath.Join(releasesFolder, name)
	if _, err := os.Stat(folder); err == nil {
		t.Fatalf("%s is there already, and a release's data is never made again", folder)
	}
	source, made := t.TempDir(), t.TempDir()
	outputOf(t, "../..", "git", "archive", "--output", filepath.Join(source, "source.tar"), ref)
	outputOf(t, source, "tar", "-xf", "source.tar", "--exclude=go.work") // as a release is built
	released := filepath.Join(source, "released.exe")
	outputOf(t, source, "go", "build", "-tags=nodynamic", "-trimpath", "-o", released, "./apps/pilcrow")
	writeFile(t, filepath.Join(made, "migrations.sha256"), []byte(strings.Join(migrationSums(t, os.DirFS(source)), "\n")+"\n"))

	for _, database := range []string{"sqlite", "postgres"} {
		in, url := install(t, "PILCROW_URL="+recordedOrigin), ""
		if in.binary = released; database == "postgres" {
			url = pgtest.URL(t)
			in.env = append(in.env, "PILCROW_DB="+url)
		}
		bundle := in.packPlugin("ledger", ledgerManifest, ledgerBackend)
		answers, err := json.MarshalIndent(fill(in, bundle), "", " ")
		if err != nil {
			t.Fatal(err)
		}
		writeFile(t, filepath.Join(made, database+".json"), append(answers, '\n'))
		if database == "postgres" {
			dump := outputOf(t, ".", "pg_dump", "--inserts", "--no-owner", "--no-privileges", url)
			// Without psql's own commands, any client can run it.
			writeFile(t, filepath.Join(in.data, postgresDump), regexp.MustCompile(`(?m)^\\(un)?restrict .*$`).ReplaceAll([]byte(dump), nil))
		}
		writeFile(t, filepath.Join(made, database+".zip"), zipOf(t, in.data))
		if database == "sqlite" {
			in.run("backup", filepath.Join(made, "backup.zip"))
			in.run("export", filepath.Join(made, "site.zip"))
			in.run("schema", "pull", filepath.Join(made, "schema.json"))
			writeFile(t, filepath.Join(made, "plugin.tar"), readFile(t, bundle))
		}
	}
	if err := os.CopyFS(folder, os.DirFS(made)); err != nil {
		t.Fatal(err)
	}
}

// fill leaves the installation stopped, with work pending.
func fill(in *installation, bundle string) *recording {
	r := recipe{&recording{Tokens: map[string]string{"owner": in.ownerToken()}, Password: rand.Text()}, in, in.start()}
	r.addSchema()
	r.addEntries(r.addPicture())
	r.addPlugin(bundle)
	r.addPeople()
	r.addSecondSite()
	due := r.addPendingWork()
	for i, asked := range r.Answers {
		status, body := r.s.answerTo(r.Tokens[asked.As], asked.Path)
		if r.Answers[i].Body = body; status != http.StatusOK {
			in.t.Errorf("GET %s: %d %s", asked.Path, status, body)
		}
	}
	if r.s.stop(); time.Now().After(due) {
		in.t.Error("the pending work fell due before the server stopped; try on a quieter machine")
	}
	if in.t.Failed() {
		in.t.FailNow()
	}
	return r.recording
}

func zipOf(t *testing.T, folder string) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	if err := errors.Join(archive.AddFS(os.DirFS(folder)), archive.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func outputOf(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stderr = dir, &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", program, args[0], err, &stderr)
	}
	return string(output)
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func writeFile(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := os.WriteFile(path, content, 0o644); err != nil {
		t.Fatal(err)
	}
}
