package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"strings"
	"testing"
)

func TestCompatTheGoAPIKeepsItsBaseline(t *testing.T) {
	baseline, err := os.ReadFile("../../../compat/go-api.txt")
	if err != nil {
		t.Fatal(err)
	}
	packages, err := load()
	if err != nil {
		t.Fatal(err)
	}
	if lines := broken(strings.Split(strings.TrimSpace(string(baseline)), "\n"), features(packages)); len(lines) > 0 {
		t.Errorf("programs may rely on these, which were changed or removed (see docs/compatibility.md):\n%s", strings.Join(lines, "\n"))
	}
}

func TestCompatOnlyABreakOfAGoAPIIsReported(t *testing.T) {
	const released = `package p
		const Limit = 5
		type Store interface { Get(key string) error }
		type Sealed interface { Name() string; seal() }
		type Options struct { Size int; base }
		type base struct { Shared bool }
		type hidden struct { Reached int }
		func (o Options) Check() error { return nil }
		func Open(o Options, tags ...string) *hidden { return nil }
		func First[T any](all []T) T { return all[0] }`
	baseline := featuresOf(t, released)
	for _, c := range []struct{ old, new, want string }{
		{"const Limit", "func New() {}; const Limit", ""},
		{"Size int", "Size, Depth int; private int", ""},
		{"key string", "name string", ""},
		{"seal()", "seal(); More()", ""},
		{"[T any](all []T) T", "[E interface{}](all []E) E", ""},
		{"func Open", "func open", "func Open("},
		{"Limit = 5", "Limit = 6", "const Limit"},
		{"Get(key string) error", "Get(key string) error; Close()", "type Store interface { Get }"},
		{"key string", "key []byte", "method (Store) Get(string) error"},
		{"Size int", "Size int64", "field Options.Size int"},
		{"Size int", "Size int; Tags []string", "type Options is comparable"},
		{"Shared bool", "shared bool", "field Options.Shared"},
		{"Reached int", "Renamed int", "field hidden.Reached"},
		{"(o Options) Check", "(o *Options) Check", "method (Options) Check"},
		{"...string", "[]string", "func Open("},
		{"[T any]", "[T comparable]", "func First"},
	} {
		got := strings.Join(broken(baseline, featuresOf(t, strings.Replace(released, c.old, c.new, 1))), "\n")
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%q to %q: reported %q, want %q", c.old, c.new, got, c.want)
		}
	}
}

func featuresOf(t *testing.T, source string) []string {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	checked, err := new(types.Config).Check(module+"p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return features([]*types.Package{checked})
}
