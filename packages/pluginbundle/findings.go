package pluginbundle

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// maxPerRule keeps a flood of one kind of finding from hiding another.
const maxPerRule = 20

// Finding is one thing that a review has noticed.
type Finding struct {
	Rule     string `json:"rule"`
	Blocking bool   `json:"blocking"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Message  string `json:"message"`
}

// rule names are stored, and docs/javascript-plugins.md lists them.
type rule string

// These block.
const (
	ruleEval           rule = "eval"
	ruleFunction       rule = "new-function"
	ruleBlobWorker     rule = "blob-worker"
	ruleChildProcess   rule = "child-process"
	ruleProcessBinding rule = "process-binding"
	rulePath           rule = "path"
	ruleLink           rule = "link"
	ruleManifest       rule = "manifest"
	ruleImport         rule = "import"
	ruleLoad           rule = "load"
)

// These call for caution.
const (
	ruleRequire        rule = "require"
	ruleFileSystem     rule = "file-system"
	ruleComputedImport rule = "computed-import"
	ruleBrowserStorage rule = "browser-storage"
	ruleBase64         rule = "base64"
	ruleHexEscapes     rule = "hex-escapes"
	ruleUndeclaredHost rule = "undeclared-host"
	ruleSweeping       rule = "sweeping-capability"
	ruleUnknownHook    rule = "unknown-hook"
	ruleUnscanned      rule = "unscanned"
)

func (r rule) blocks() bool {
	return slices.Contains([]rule{
		ruleEval, ruleFunction, ruleBlobWorker, ruleChildProcess, ruleProcessBinding, rulePath, ruleLink, ruleManifest, ruleImport, ruleLoad,
	}, r)
}

type findings map[rule][]Finding

func (f findings) add(r rule, file string, line int, format string, args ...any) {
	if len(f[r]) == maxPerRule {
		return
	}
	found := Finding{Rule: string(r), Blocking: r.blocks(), File: printable(file), Line: max(line, 1), Message: printable(fmt.Sprintf(format, args...))}
	if !slices.Contains(f[r], found) {
		f[r] = append(f[r], found)
	}
}

func (f findings) blocked() bool {
	for r := range f {
		if r.blocks() {
			return true
		}
	}
	return false
}

func (f findings) sorted() []Finding {
	all := []Finding{}
	for _, some := range f {
		all = append(all, some...)
	}
	rank := map[bool]int{true: 0, false: 1}
	slices.SortFunc(all, func(a, b Finding) int {
		return cmp.Or(rank[a.Blocking]-rank[b.Blocking], cmp.Compare(a.File, b.File), a.Line-b.Line, cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Message, b.Message))
	})
	return all
}

// printable makes a bundle's text fit for a terminal and a database.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, fmt.Sprintf("%.500s", text))
}

// lineOf finds the first of some words that a file has, in quotes if it can. It is 0 if there is none.
func (b *bundle) lineOf(file string, words ...string) int {
	text := b.text(file)
	for _, quote := range []string{`"`, `'`, "`", ""} {
		for _, word := range words {
			if at := strings.Index(text, quote+word+quote); at >= 0 && word != "" {
				return 1 + strings.Count(text[:at], "\n")
			}
		}
	}
	return 0
}
