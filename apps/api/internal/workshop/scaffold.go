package workshop

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"text/template"
)

//go:embed templates
var templates embed.FS

// It has to do as a plugin's id and as the scheme of a URL.
var validName = regexp.MustCompile(`^[a-z][a-z0-9-]{0,63}$`)

// Scaffold is a module to start.
type Scaffold struct {
	// Kind is plugin, email, storage or ai.
	Kind string
	// Dir must not exist yet. Its last part is the name.
	Dir string
	// Module is example.com/NAME unless given.
	Module string
}

// New writes a module whose test passes. It leaves nothing behind if it fails.
func (w Workshop) New(ctx context.Context, s Scaffold) (err error) {
	name := filepath.Base(s.Dir)
	files, _ := fs.Glob(templates, "templates/"+s.Kind+"/*") // no match says it all
	values := struct{ Name, Package string }{name, strings.ReplaceAll(name, "-", "")}
	switch {
	case len(files) == 0:
		return fmt.Errorf("there is no scaffold of the kind %q", s.Kind)
	case !validName.MatchString(name):
		return fmt.Errorf("the name %q must start with a lower-case letter, and have up to 64 of those, digits and -", name)
	case token.IsKeyword(values.Package) || values.Package == "main":
		values.Package += s.Kind
	}
	if err := os.Mkdir(s.Dir, 0o755); err != nil {
		return err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, os.RemoveAll(s.Dir))
		}
	}()
	m, err := w.begin(ctx, s.Dir, cmp.Or(s.Module, "example.com/"+name))
	for i := 0; i < len(files) && err == nil; i++ {
		err = render(files[i], s.Dir, values)
	}
	if err == nil {
		_, err = m.run(ctx, "mod", "tidy")
	}
	return err
}

func render(file, dir string, values any) error {
	var text bytes.Buffer
	if err := template.Must(template.ParseFS(templates, file)).Execute(&text, values); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, strings.TrimSuffix(path.Base(file), ".tmpl")), text.Bytes(), 0o644)
}
