package workshop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	modules "golang.org/x/mod/module"

	"github.com/pilcrow-cms/pilcrow/apps/admin"
)

// Order is a binary to build.
type Order struct {
	// With is packages that have a function Plugin or Driver: each a module's folder, or PATH, PATH@VERSION or PATH=FOLDER.
	With    []string
	Output  string
	NoAdmin bool
}

// part is a package that goes into the binary.
type part struct {
	Path      string
	Functions []string
}

// Build makes a Pilcrow with all that it ships with, and more.
func (w Workshop) Build(ctx context.Context, order Order) error {
	output, unplaced := filepath.Abs(order.Output)
	dir, err := os.MkdirTemp("", "pilcrow-build-")
	if err := cmp.Or(unplaced, err); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // the system clears what is left
	if info, err := os.Stat(output); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder; name the binary with --output", order.Output)
	}
	m, err := w.begin(ctx, dir, "pilcrow")
	parts := make([]part, len(order.With))
	for i := 0; i < len(parts) && err == nil; i++ {
		parts[i].Path, err = m.add(ctx, order.With[i])
	}
	for i := 0; i < len(parts) && err == nil; i++ {
		parts[i].Functions, err = m.functionsOf(ctx, parts[i].Path)
	}
	if err == nil && !order.NoAdmin {
		err = m.addAdmin(ctx)
	}
	if err == nil {
		err = render("templates/main.go.tmpl", dir, map[string]any{"Parts": parts, "Admin": !order.NoAdmin})
	}
	if err == nil {
		_, err = m.run(ctx, "build", "-mod=mod", "-tags=nodynamic", "-buildvcs=false", "-o", output, ".")
	}
	return err
}

// add requires what an item of Order.With names, and returns the path of its package.
func (m module) add(ctx context.Context, with string) (string, error) {
	path, folder, isLocal := strings.Cut(with, "=")
	if named := moduleIn(with); named != "" {
		path, folder, isLocal = named, with, true
	}
	if !isLocal {
		path, _, _ = strings.Cut(with, "@")
		if modules.CheckImportPath(path) != nil || !strings.Contains(strings.Split(path, "/")[0], ".") {
			return "", fmt.Errorf("--with %s is neither a folder with a go.mod nor the path of a module", with)
		}
		_, err := m.run(ctx, "get", with)
		return path, err
	}
	folder, err := filepath.Abs(folder)
	if err != nil || moduleIn(folder) == "" {
		return "", cmp.Or(err, fmt.Errorf("%s has no go.mod", folder))
	}
	return path, m.local(ctx, moduleIn(folder), folder)
}

// functionsOf reads a package's source for those of the two that it has.
func (m module) functionsOf(ctx context.Context, path string) (names []string, _ error) {
	files, err := m.run(ctx, "list", "-mod=mod", "-f", `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`, path)
	if err != nil {
		return nil, err
	}
	for file := range strings.Lines(files) {
		parsed, err := parser.ParseFile(token.NewFileSet(), strings.TrimSpace(file), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		for _, declared := range parsed.Decls {
			if f, is := declared.(*ast.FuncDecl); is && f.Recv == nil && (f.Name.Name == "Plugin" || f.Name.Name == "Driver") {
				names = append(names, f.Name.Name)
			}
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s has neither a function Plugin nor a function Driver", path)
	}
	return names, nil
}

// addAdmin puts the admin's build beside main.go, since the module cache has only its sources and cannot be written to.
func (m module) addAdmin(ctx context.Context) error {
	sources, err := m.run(ctx, "list", "-mod=mod", "-f", "{{.Dir}}", pilcrowModule+"/apps/admin")
	if err != nil {
		return err
	}
	if err := admin.BuildFrom(ctx, os.DirFS(sources), filepath.Join(m.dir, "admin"), m.progress); err != nil {
		return errors.Join(err, errors.New("--no-admin builds the rest"))
	}
	return nil
}
