package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

func TestTheReadmeWalkEndsAtAPublishedEntry(t *testing.T) {
	for _, tool := range []string{"bash", "curl"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("the README's walk needs %s", tool)
		}
	}
	readme, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	walk := regexp.MustCompile("(?s)```sh\n(bin/pilcrow .*?)```").FindSubmatch(readme)
	if walk == nil {
		t.Fatal("the README has no walk")
	}
	onBoth(t, func(t *testing.T, in *installation) {
		server := in.start()
		if err := os.Symlink(filepath.Dir(in.binary), filepath.Join(in.dir, "bin")); err != nil {
			t.Fatal(err)
		}
		shell := exec.CommandContext(t.Context(), "bash", "-ec", strings.ReplaceAll(string(walk[1]), "http://127.0.0.1:3000", server.url))
		shell.Dir, shell.Env = in.dir, append(in.env, "no_proxy=127.0.0.1")
		output, err := shell.Output()
		lines := strings.Split(strings.TrimSpace(string(output)), "\n")
		last := gjson.Get(lines[len(lines)-1], "data.item.[slug,data]").Raw
		if err != nil || strings.Contains(string(output), `"success":false`) || last != `["hello-world",{"title":"Hello, world"}]` {
			t.Errorf("the walk ended with %v:\n%s", err, output)
		}
	})
}
