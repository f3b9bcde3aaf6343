package pluginbundle

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2/js"
)

const (
	minBase64 = 200
	// maxHosts and maxImports are how many different ones a file is read for.
	maxHosts   = 200
	maxImports = 2 * maxFiles
)

var (
	hexEscapes   = regexp.MustCompile(`(?:\\(?:x|u00)[[:xdigit:]]{2}){30}`)
	address      = regexp.MustCompile(`(?i)\b(?:https?|wss?)://(?:[^\s/@"'\x60]*@)?([a-z0-9][a-z0-9.-]*)(\$\{)?`)
	fileFunction = regexp.MustCompile(`^(?:(?:read|write|append|copy)File|readdir|mkdir|rmdir|unlink)(?:Sync)?$|^(?:rm|open|exists|stat)Sync$|^create(?:Read|Write)Stream$`)
)

// scanner reads one file. It shows what a plugin's author seems to mean; the sandbox is what stops it.
type scanner struct {
	tokens
	*module
	findings findings
	file     string
	// Lines are counted up to offset.
	offset, line int
	// workers is the lines that start one, and makesBlobURL whether anything in the file gives one such a URL.
	workers      []int
	makesBlobURL bool
}

// scan reads a file once.
func (b *bundle) scan(name string) *module {
	if known := b.modules[name]; known != nil {
		return known
	}
	all, stoppedAt, err := tokenize(b.text(name))
	s := scanner{tokens: all, module: new(module), findings: b.findings, file: name, line: 1}
	for i, t := range s.all {
		s.moveTo(int(t.start))
		switch {
		case t.kind == js.ImportToken && !s.isDot(i-1):
			s.readImport(i)
		case t.kind == js.FromToken && s.is(i+1, js.StringToken) && s.endsClause(i-1):
			s.addImport(s.value(i + 1))
		case t.kind == js.IdentifierToken:
			s.readName(i)
		case s.is(i, js.StringToken, js.TemplateToken, js.TemplateStartToken, js.TemplateMiddleToken, js.TemplateEndToken):
			s.readText(i)
		}
	}
	for _, line := range s.workers {
		if s.makesBlobURL {
			b.add(ruleBlobWorker, name, line, "It starts a worker from a blob or data URL, which runs code that no review has seen.")
		}
	}
	if err != nil {
		s.moveTo(stoppedAt)
		s.broken = &mention{err.Error(), s.line}
		s.note(ruleUnscanned, "The scan stopped here: %v.", err)
	}
	b.modules[name] = s.module
	return s.module
}

func (s *scanner) moveTo(offset int) {
	if offset < s.offset {
		s.offset, s.line = 0, 1
	}
	s.line += strings.Count(s.source[s.offset:offset], "\n")
	s.offset = offset
}

func (s *scanner) note(r rule, format string, args ...any) {
	s.findings.add(r, s.file, s.line, format, args...)
}

// endsClause is for what comes before the from of an import or an export.
func (s *scanner) endsClause(i int) bool {
	return s.is(i, js.CloseBraceToken, js.MulToken) || s.is(i-1, js.ImportToken, js.AsToken)
}

// isCall is false for a method that is being defined.
func (s *scanner) isCall(paren int) bool {
	if s.is(paren, js.OptChainToken) {
		paren++
	}
	if !s.is(paren, js.OpenParenToken) {
		return false
	}
	closer := int(s.at(paren).closer)
	return !s.is(closer+1, js.OpenBraceToken) || s.is(paren-2, js.ExtendsToken) || strings.Contains(s.source[s.at(closer).end:s.at(closer+1).start], "\n")
}

func (s *scanner) readImport(i int) {
	switch {
	case s.is(i+1, js.StringToken):
		s.addImport(s.value(i + 1))
	case !s.isCall(i + 1):
	case s.isText(i+2) && s.is(i+3, js.CloseParenToken, js.CommaToken):
		s.addImport(s.value(i + 2))
	default:
		s.computesImport = true
		s.note(ruleComputedImport, "It imports a module whose name it works out as it runs.")
	}
}

func (s *scanner) addImport(specifier string) {
	s.readModuleName(specifier)
	s.remember(&s.imports, specifier, maxImports)
}

func (s *scanner) remember(list *[]mention, text string, most int) {
	if len(*list) < most && !slices.ContainsFunc(*list, func(m mention) bool { return m.text == text }) {
		*list = append(*list, mention{text, s.line})
	}
}

func (s *scanner) readModuleName(specifier string) {
	switch strings.TrimPrefix(specifier, "node:") {
	case "child_process":
		s.note(ruleChildProcess, "It uses child_process, which starts other programs.")
	case "fs", "fs/promises":
		s.note(ruleFileSystem, "It uses the file system, which the sandbox does not have.")
	}
}

func (s *scanner) readName(i int) {
	switch isKey := s.is(i+1, js.ColonToken) && s.is(i-1, js.OpenBraceToken, js.CommaToken); {
	case s.isDot(i - 1):
		s.readReference(i-2, s.value(i), i+1)
	case !isKey && (!s.is(i+1, js.OpenParenToken) || s.isCall(i+1)):
		s.readUse("", s.value(i), i-1, i+1)
	}
}

// readReference takes a property, of what ends at owner. One of the global object is as good as a variable.
func (s *scanner) readReference(owner int, name string, next int) {
	of := s.value(owner)
	if slices.Contains([]string{"globalThis", "window", "self", "global"}, of) {
		of = ""
	}
	s.readUse(of, name, owner-1, next)
}

// readUse takes a variable, or a property of an owner, between two tokens.
func (s *scanner) readUse(owner, name string, previous, next int) {
	isCalled := s.isCall(next) || s.is(previous, js.NewToken)
	switch {
	case name == "createObjectURL":
		s.makesBlobURL = true
	case name == "Worker" || name == "SharedWorker":
		if s.is(previous, js.NewToken) && len(s.workers) < maxPerRule {
			s.workers = append(s.workers, s.line)
		}
	case owner == "process" && (name == "binding" || name == "_linkedBinding"):
		s.note(ruleProcessBinding, "It uses process.%s, which reaches into Node itself.", name)
	case owner == "document" && name == "cookie", owner == "" && (name == "localStorage" || name == "sessionStorage" || name == "indexedDB"):
		s.note(ruleBrowserStorage, "It uses a browser's %s, which the sandbox does not have.", name)
	case owner == "child_process":
		s.readModuleName(owner)
	case isCalled && (owner == "fs" || fileFunction.MatchString(name)):
		s.readModuleName("fs")
	case owner == "" && name == "eval":
		s.note(ruleEval, "It uses eval, which runs code that no review has seen.")
	case owner == "" && name == "Function" && isCalled:
		s.note(ruleFunction, "It makes a Function from text, which runs code that no review has seen.")
	case isCalled && (name == "getBuiltinModule" || (owner == "" || owner == "module" || owner == "mainModule") && strings.TrimLeft(name, "_") == "require"):
		s.note(ruleRequire, "It calls %s, which the sandbox does not have.", name)
		if s.isText(next + 1) {
			s.readModuleName(s.value(next + 1))
		}
	}
}

func (s *scanner) readText(i int) {
	text := s.value(i)
	if s.isText(i) && s.is(i-1, js.OpenBracketToken) && s.is(i+1, js.CloseBracketToken) {
		if s.is(i-2, js.OptChainToken) {
			s.readReference(i-3, text, i+2)
		} else if s.at(i - 2).endsOperand {
			s.readReference(i-2, text, i+2)
		}
	}
	if start := strings.TrimPrefix(text, "`"); strings.HasPrefix(start, "blob:") || strings.HasPrefix(start, "data:") && s.value(i-2) == "Worker" {
		s.makesBlobURL = true
	}
	if hasBase64(text) {
		s.note(ruleBase64, "It holds %d or more characters of base64, which may hide something.", minBase64)
	}
	if strings.Count(s.raw(i), `\`) >= 30 && hexEscapes.MatchString(s.raw(i)) {
		s.note(ruleHexEscapes, "It holds 30 or more hex escapes in a row, which may hide something.")
	}
	if !strings.Contains(text, "://") {
		return
	}
	for _, found := range address.FindAllStringSubmatch(text, maxHosts) {
		host := strings.ToLower(strings.TrimRight(found[1], ".-"))
		unfinished := found[2] != "" && len(host) < len(found[1])
		// These only name vocabularies, in JSON-LD, SVG and schemas.
		if !unfinished && !slices.Contains([]string{"schema.org", "www.w3.org", "json-schema.org"}, host) {
			s.remember(&s.hosts, host, maxHosts)
		}
	}
}

func hasBase64(text string) bool {
	run := 0
	for _, c := range []byte(text) {
		if run++; (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') && (c < '0' || c > '9') && c != '+' && c != '/' && c != '=' {
			run = 0
		} else if run == minBase64 {
			return true
		}
	}
	return false
}
