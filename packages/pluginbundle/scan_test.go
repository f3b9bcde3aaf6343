package pluginbundle_test

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
)

// withCode has some code on the third line of its entry, where it never runs.
func withCode(code string) []byte {
	return plain(files{
		"manifest.json": manifestWith(`"capabilities": ["network:request"]`, `"allowedHosts": ["*.good.example"]`),
		"backend.js":    plainBackend + "\r\nasync function unused(a, b) {\n" + code + "\n}",
	}).tar()
}

func TestEachRuleFindsItsLine(t *testing.T) {
	for want, samples := range map[string][]string{
		"rejected, eval": {
			`eval(a)`, `(0, eval)(a)`, `globalThis.eval(a)`, `self?.["ev\x61l"](a)`, `\u0065val(a)`, "`${eval(a)}`", `a ? eval : b`, "eval(a)\n{}",
			`if (a) /"/.test(b); eval(a) //"`, `a = b++ / 2; eval(a); b = a / 2`, `{} /'/.test(a); eval(a) //'`, `a.if(b) / eval(a) / 2`,
		},
		"rejected, new-function":    {`new Function(a)`, `Function(a)()`, `new window.Function`},
		"rejected, blob-worker":     {`new Worker(URL.createObjectURL(a))`, "new SharedWorker(a);\nb = URL.createObjectURL(a)", `new Worker("blob:x")`, `new Worker("data:,1")`},
		"rejected, child-process":   {`child_process.exec(a)`},
		"rejected, process-binding": {`process.binding("fs")`, `globalThis.process["binding"](a)`},
		"rejected, import":          {`import("left-pad")`, "import(`./missing.js`)", `import("../outside.js")`},
		"rejected, load":            {`"unfinished`, "'caf\xe9'", `a b`, strings.Repeat("[", 100_000), `a <!--b; eval(a)`},
		"caution, require":          {`require(a)`, `__require("path")`},
		"caution, file-system":      {`fs.watch(a)`, `readFileSync(a)`, `a.promises.writeFile(b)`},
		"caution, computed-import":  {`import(a)`, `import("./" + a)`, "import(`./${a}.js`)"},
		"caution, browser-storage":  {`localStorage.a`, `window.sessionStorage`, `indexedDB.open(a)`, `document.cookie`},
		"caution, base64":           {`"` + strings.Repeat("QUJD", 50) + `"`, "`data:;base64," + strings.Repeat("QU/+", 50) + "${a}`"},
		"caution, hex-escapes":      {`"` + strings.Repeat(`\x20`, 30) + `"`},
		"caution, undeclared-host":  {`"https://other.example/a"`, "`https://other.example${a}`", `"https:\/\/api.good.example@other.example"`},

		"rejected, child-process backend.js:3, require": {`require("child_process")`, `process.getBuiltinModule("node:child_process")`},
		"rejected, child-process backend.js:3, import":  {`import("node:child_process")`},
		"caution, file-system backend.js:3, require":    {`require("fs/promises")`},
		"rejected, import backend.js:3, file-system":    {`import("node:fs")`},
	} {
		for _, code := range samples {
			t.Run(code[:min(len(code), 40)], func(t *testing.T) { expect(t, read(t, withCode(code)), want+" backend.js:3") })
		}
	}
}

func TestWhatOnlyLooksLikeAFindingIsNone(t *testing.T) {
	expect(t, read(t, withCode(strings.Join([]string{
		`// eval(a); require("child_process") https://other.example`,
		`/* new Function(a) */ "eval(a)"; 'child_process'; /eval(["'])/.test(a); ` + "`require(${a}) process.binding`",
		`a.eval(b); a.require(b); a.import(b); ({ eval: 1, require(a) {}, import(a) {}, localStorage: 2 }); ["eval"]`,
		`a instanceof Function; Function.prototype.call; new Worker(a); Array.from("abc"); import.meta.url; a = (b) / 2 / b`,
		`"https://api.good.example/a"; "https://schema.org"; ` + "`https://${a}/`; `https://api.${a}`",
		`"` + strings.Repeat("Q", 199) + `"; "` + strings.Repeat(`\x20`, 29) + `"`,
	}, ";\n"))), "scanned")
}

func TestEveryScriptIsScannedAndOnlyWhatIsImportedIsKept(t *testing.T) {
	bundle := plain(files{
		"backend.js": `#!/usr/bin/env node` + "\n" + `import "./lib/a.mjs"; export { default } from "./lib/b.txt"; import { definePlugin } from "emdash/plugin"`,
		"lib/a.mjs":  `import * as all from "../backend.js"`, "lib/b.txt": plainBackend,
		"spare.js": `import "react"`, "backend.js.map": `eval(1)`, "backend.d.ts": `eval(1)`,
	})
	kept := func(want ...string) {
		t.Helper()
		if got := slices.Sorted(maps.Keys(read(t, bundle.tar()).Code.Modules)); !slices.Equal(got, want) {
			t.Errorf("kept %v", got)
		}
	}
	expect(t, read(t, bundle.tar()), "scanned")
	kept("backend.js", "lib/a.mjs", "lib/b.txt")
	bundle["lib/a.mjs"] = `export const load = (name) => import(name)`
	kept("backend.js", "lib/a.mjs", "lib/b.txt", "spare.js")
	bundle["lib/b.txt"], bundle["spare.js"], bundle["jsx.js"] = "\n\neval(1)", "\neval(1)", "<a>it's</a>"
	expect(t, read(t, bundle.tar()), "rejected, eval lib/b.txt:3, eval spare.js:2, unscanned jsx.js:1, computed-import lib/a.mjs:1")
	kept()
}

func TestAFloodOfFindingsHidesNoOther(t *testing.T) {
	review := read(t, withCode(strings.Repeat("require(a);\n", 5000)+"eval(a)"))
	if len(review.Findings) != 21 || review.Findings[0].Rule != "eval" || review.Findings[0].Line != 5003 {
		t.Errorf("%d findings, the first %+v", len(review.Findings), review.Findings[0])
	}
}

func TestBlockedCodeNeverRuns(t *testing.T) {
	closed := newPool(t)
	_ = closed.Close()
	described := files{"package.json": npmPackage, "index.js": `export default { id: "demo" }`, "sandbox.js": `eval(1)`}
	for _, bundle := range []files{plain(files{"backend.js": `eval(1)`}), described} {
		review, err := pluginbundle.Read(t.Context(), bytes.NewReader(bundle.tar()), closed)
		if m := review.Plugin.Manifest; err != nil || review.Tier != pluginbundle.Rejected || m.ID != "demo" || m.Version != "1.0.0" {
			t.Errorf("%+v, %v", review, err)
		}
	}
	if _, err := pluginbundle.Read(t.Context(), bytes.NewReader(plain(nil).tar()), closed); err == nil {
		t.Error("a closed pool ran code")
	}
}
