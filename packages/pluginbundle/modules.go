package pluginbundle

import (
	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
)

// maxCodeBytes is for all that an entry can reach.
const maxCodeBytes = 10 << 20

// module is what a scan has learned of a file, beside its findings.
type module struct {
	imports, hosts []mention
	computesImport bool
	// broken says why the scan stopped early, if it did.
	broken *mention
}

type mention struct {
	text string
	line int
}

// reach scans and collects all that an entry can import. After a computed import, that is every script.
func (b *bundle) reach(entry, namedIn string) jsbox.Code {
	code := jsbox.Code{Entry: entry, Modules: map[string]string{}}
	if !b.has(entry) {
		b.add(ruleImport, namedIn, b.lineOf(namedIn, entry), "%s is not in the bundle. Has the plugin been built?", entry)
		return code
	}
	size, computed := 0, false
	include := func(name string) bool {
		_, included := code.Modules[name]
		if !included {
			code.Modules[name] = b.text(name)
			size += len(b.text(name))
		}
		return !included
	}
	include(entry)
	for queue := []string{entry}; len(queue) > 0; queue = queue[1:] {
		name, m := queue[0], b.scan(queue[0])
		if computed = computed || m.computesImport; m.broken != nil {
			delete(b.findings, ruleUnscanned) // this says more
			b.add(ruleLoad, name, m.broken.line, "It does not load: %s.", m.broken.text)
		}
		for _, imported := range m.imports {
			switch target := jsbox.Resolve(name, imported.text); {
			case jsbox.Provides(imported.text):
			case !b.has(target):
				b.add(ruleImport, name, imported.line, "It imports %.100q, which is not in the bundle. Bundle it in, or import a file by its relative path.", imported.text)
			case include(target):
				queue = append(queue, target)
			}
		}
	}
	for _, name := range b.scripts() {
		if computed && b.scan(name).broken == nil {
			include(name)
		}
	}
	if size > maxCodeBytes {
		b.add(ruleLoad, entry, 1, "With its imports it is larger than %d MB.", maxCodeBytes>>20)
	}
	return code
}
