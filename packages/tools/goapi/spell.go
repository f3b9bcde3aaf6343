package main

import (
	"fmt"
	"go/types"
	"iter"
	"strings"
)

// spell writes a type without the names of parameters, which are no part of it, and the same in any version of Go.
// A type of ours that it meets is listed too, whichever package it is in, since programs can use it.
func (l *lister) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return l.nameOf(t)
	case *types.TypeParam:
		return fmt.Sprint("$", t.Index())
	case *types.Pointer:
		return "*" + l.spell(t.Elem())
	case *types.Slice:
		return "[]" + l.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), l.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", l.spell(t.Key()), l.spell(t.Elem()))
	case *types.Chan:
		return map[types.ChanDir]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + l.spell(t.Elem())
	case *types.Signature:
		return "func" + l.signature(t)
	case *types.Struct:
		return "struct{" + list(t.Fields(), func(field *types.Var) string { return field.Name() + " " + l.spell(field.Type()) }) + "}"
	case *types.Interface:
		if t.Empty() {
			return "any"
		}
		if t.IsMethodSet() {
			return "interface{" + list(t.Methods(), func(method *types.Func) string { return method.Name() + l.signature(method.Signature()) }) + "}"
		}
	}
	return t.String()
}

func (l *lister) nameOf(t *types.Named) string {
	name, p := t.Obj().Name(), t.Obj().Pkg()
	if p != nil {
		if strings.HasPrefix(p.Path(), module) {
			l.object(t.Origin().Obj())
		}
		name = strings.TrimPrefix(p.Path(), module) + "." + name
	}
	// It is an alias of another package's type in some builds of Go.
	if name == "encoding/json/jsontext.Value" {
		name = "encoding/json.RawMessage"
	}
	if t.TypeArgs().Len() > 0 {
		name += "[" + list(t.TypeArgs().Types(), l.spell) + "]"
	}
	return name
}

func (l *lister) signature(s *types.Signature) string {
	text := "(" + list(s.Params().Variables(), func(parameter *types.Var) string {
		if s.Variadic() && parameter == s.Params().At(s.Params().Len()-1) {
			return "..." + strings.TrimPrefix(l.spell(parameter.Type()), "[]")
		}
		return l.spell(parameter.Type())
	}) + ")"
	results := list(s.Results().Variables(), func(result *types.Var) string { return l.spell(result.Type()) })
	if s.Results().Len() > 1 {
		results = "(" + results + ")"
	}
	return strings.TrimSpace(text + " " + results)
}

func (l *lister) typeParameters(parameters *types.TypeParamList) string {
	if parameters.Len() == 0 {
		return ""
	}
	return "[" + list(parameters.TypeParams(), func(p *types.TypeParam) string { return l.spell(p) + " " + l.spell(p.Constraint()) }) + "]"
}

func list[T any](items iter.Seq[T], spell func(T) string) string {
	var spelt []string
	for item := range items {
		spelt = append(spelt, spell(item))
	}
	return strings.Join(spelt, ", ")
}
