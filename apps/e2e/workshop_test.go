package e2e

import (
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// outside runs a command in an installation's folder, which is not in the checkout. It may compile for minutes.
func (in *installation) outside(dir, name string, args ...string) {
	in.t.Helper()
	command := exec.CommandContext(in.t.Context(), name, args...)
	command.Dir, command.Env = filepath.Join(in.dir, dir), in.env
	if output, err := command.CombinedOutput(); err != nil {
		in.t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, output)
	}
}

func TestScaffoldsPassTheirTestsAndBuildIntoABinary(t *testing.T) {
	t.Parallel()
	in := install(t)
	checkout, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	build := []string{"build", "--source", checkout, "--output", "custom.exe"}
	for _, scaffold := range [][]string{{"plugin", "say-hello"}, {"driver", "acme"}, {"driver", "oracle", "--kind", "ai"}, {"driver", "memory", "--kind", "storage", "--module", "example.org/store/v2"}} {
		in.outside("", in.binary, append(append([]string{"new"}, scaffold...), "--source", checkout)...)
		in.outside(scaffold[1], "go", "test")
		build = append(build, "--with", scaffold[1])
	}
	in.mustFail("new plugin acme", "exists")
	in.mustFail("new plugin Hello", "lower-case")
	in.mustFail("build --with nowhere", "neither a folder")
	_, unbuilt := os.Stat(adminIndex)
	if unbuilt != nil {
		build = append(build, "--no-admin")
	}
	in.outside("", in.binary, build...)

	in.binary, in.env = filepath.Join(in.dir, "custom.exe"), append(in.env, "PILCROW_STORAGE=memory:", "PILCROW_AI=oracle://key?model=any", "PILCROW_EMAIL=acme://key", "PILCROW_EMAIL_FROM=cms@example.com")
	in.run("plugin", "enable", "say-hello")
	s := in.start()
	if got := s.call("", "GET /api/plugins/say-hello/hello?name=reader", "").Get("message").Str; got != "Hello, reader." {
		t.Errorf("its route answered %q", got)
	}
	if unbuilt != nil {
		t.Skip("the admin is not built: run go tool task test")
	}
	response, err := http.Get(s.url + "/admin/")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	want, _ := os.ReadFile(adminIndex)
	if page, _ := io.ReadAll(response.Body); string(page) != string(want) {
		t.Errorf("its admin is %s", page)
	}
}
