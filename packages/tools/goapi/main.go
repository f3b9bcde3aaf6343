// Goapi prints the public Go API, a line for each thing that a program may rely on.
// Its test fails when a line of the baseline, compat/go-api.txt, is no longer printed.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

const module = "github.com/pilcrow-cms/pilcrow/"

// public is what docs/architecture.md promises.
var public = []string{module + "apps/api", module + "apps/pilcrow/bundled", module + "packages/drivers/...", module + "drivers/...", module + "packages/plugin/..."}

func main() {
	packages, err := load()
	if err != nil {
		fmt.Fprintln(os.Stderr, "goapi:", err)
		os.Exit(1)
	}
	fmt.Println(strings.Join(features(packages), "\n"))
}

// load reads the public packages from what the compiler made of them.
func load() (packages []*types.Package, err error) {
	list := exec.Command("go", append([]string{"list", "-tags=nodynamic", "-deps", "-export", "-f", "{{.ImportPath}}\t{{.Export}}\t{{.DepOnly}}\t{{with .Module}}{{.Path}}/{{end}}"}, public...)...)
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	exports, paths := map[string]string{}, []string{}
	for line := range strings.Lines(string(output)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		exports[fields[0]] = fields[1]
		if fields[2] == "false" && fields[3] == module && !slices.Contains(strings.Split(fields[0], "/"), "internal") {
			paths = append(paths, fields[0])
		}
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for _, path := range paths {
		loaded, err := compiled.Import(path)
		if err != nil {
			return nil, err
		}
		packages = append(packages, loaded)
	}
	return packages, nil
}
