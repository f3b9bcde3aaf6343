package main

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// features lists an API so that a compatible change only adds lines, as the api folder of Go itself does.
func features(packages []*types.Package) []string {
	l := lister{seen: map[types.Object]bool{}}
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				l.object(object)
			}
		}
	}
	slices.Sort(l.lines)
	return l.lines
}

// broken returns the lines of a baseline that hold no longer.
func broken(baseline, current []string) []string {
	return slices.DeleteFunc(slices.Clone(baseline), func(line string) bool { return slices.Contains(current, line) })
}

type lister struct {
	lines []string
	seen  map[types.Object]bool
}

func (l *lister) object(object types.Object) {
	if l.seen[object] {
		return
	}
	l.seen[object] = true
	add := func(format string, args ...any) {
		l.lines = append(l.lines, strings.TrimPrefix(object.Pkg().Path(), module)+": "+fmt.Sprintf(format, args...))
	}
	switch name := object.Name(); object := object.(type) {
	case *types.Const:
		add("const %s %s = %s", name, l.spell(object.Type()), object.Val().ExactString())
	case *types.Var:
		add("var %s %s", name, l.spell(object.Type()))
	case *types.Func:
		add("func %s%s%s", name, l.typeParameters(object.Signature().TypeParams()), l.signature(object.Signature()))
	case *types.TypeName:
		if object.IsAlias() {
			add("type %s = %s", name, l.spell(object.Type()))
		} else {
			l.named(object.Type().(*types.Named), add)
		}
	}
}

func (l *lister) named(named *types.Named, add func(string, ...any)) {
	name := named.Obj().Name()
	declared := "type " + name + l.typeParameters(named.TypeParams())
	switch underlying := named.Underlying().(type) {
	case *types.Struct:
		add("%s struct", declared)
		for _, field := range selectable(named, underlying, map[*types.Struct]bool{}) {
			add("field %s.%s %s", name, field.Name(), l.spell(field.Type()))
		}
		if types.Comparable(named) {
			add("type %s is comparable", name)
		}
	case *types.Interface:
		// Another method would break every implementation, so one line names them all, unless only we can implement it.
		var methods []string
		for method := range underlying.Methods() {
			methods = append(methods, method.Name())
			if !method.Exported() {
				methods = []string{"sealed"}
				break
			}
		}
		if !underlying.IsMethodSet() {
			methods = []string{l.spell(underlying)}
		}
		add("%s interface { %s }", declared, strings.Join(methods, ", "))
	default:
		add("%s %s", declared, l.spell(underlying))
	}
	for receiver, methods := range map[string]*types.MethodSet{name: types.NewMethodSet(named), "*" + name: types.NewMethodSet(types.NewPointer(named))} {
		for method := range methods.Methods() {
			if method.Obj().Exported() {
				add("method (%s) %s%s", receiver, method.Obj().Name(), l.signature(method.Type().(*types.Signature)))
			}
		}
	}
}

// selectable returns a type's exported fields, with those promoted from embedded structs that are not exported themselves.
func selectable(of types.Type, fields *types.Struct, seen map[*types.Struct]bool) (found []*types.Var) {
	seen[fields] = true
	for field := range fields.Fields() {
		inner := field.Type()
		if pointer, is := inner.(*types.Pointer); is {
			inner = pointer.Elem()
		}
		if selected, _, _ := types.LookupFieldOrMethod(of, true, nil, field.Name()); field.Exported() && selected == field {
			found = append(found, field)
		} else if embedded, is := inner.Underlying().(*types.Struct); is && field.Embedded() && !seen[embedded] {
			found = append(found, selectable(of, embedded, seen)...)
		}
	}
	return found
}
