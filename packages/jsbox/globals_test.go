package jsbox

import (
	"bytes"
	"log/slog"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func TestGlobals(t *testing.T) {
	pool := newPool(t, Options{})
	const helpers = `const failure = (run) => { try { run() } catch (e) { return e.name } }, utf8 = (text) => new TextEncoder().encode(text), hex = (b) => new Uint8Array(b).toHex();`
	for name, c := range map[string]struct{ body, want string }{
		"URL": {`const u = new URL("../é f?a=1#h", "HTTPS://Bücher.example:443/x/y/z"); u.port = 8080; u.searchParams.append("b", "~ ü");
			const href = u.href; u.search = "c=%FF+%41"; return [href, u.origin, [...u.searchParams], new URL("http://0x7f.1").hostname, failure(() => new URL("/a")), URL.canParse("a:"), u]`,
			`["https://xn--bcher-kva.example:8080/x/%C3%A9%20f?a=1&b=%7E+%C3%BC#h","https://xn--bcher-kva.example:8080",[["c","� A"]],"127.0.0.1","TypeError",true,"https://xn--bcher-kva.example:8080/x/%C3%A9%20f?c=%FF+%41#h"]`},
		"URLSearchParams": {`const p = new URLSearchParams("?b=1&a=x=y&b=2&c&b=3"); p.delete("b", "3"); p.sort(); const all = p.getAll("b"); p.set("b", 9); return [all, String(p), p.size, p.get("z"), p.has("c")]`,
			`[["1","2"],"a=x%3Dy&b=9&c=",3,null,true]`},
		"timers": {`const seen = []; setTimeout((x) => seen.push(x), 30, "late"); setTimeout(() => seen.push("soon")); clearTimeout(setTimeout(() => seen.push("never")));
			queueMicrotask(() => seen.push("micro")); let ticks = 0;
			await new Promise((wake) => { const id = setInterval(() => { if (++ticks === 3) { clearInterval(id); setTimeout(wake, 30) } }, 1) }); return [seen, ticks]`, `[["micro","soon","late"],3]`},
		"text": {`const bytes = utf8("\ufeffa€\0"), d = new TextDecoder();
			return [hex(bytes), d.decode(bytes.subarray(0, 6), { stream: true }), d.decode(bytes.subarray(6)), new TextDecoder("latin1").decode(new Uint8Array([0xe9])),
				failure(() => new TextDecoder("utf-8", { fatal: true }).decode(new Uint8Array([0xff]))), failure(() => new TextDecoder("none"))]`,
			`["efbbbf61e282ac00","a","€\u0000","é","TypeError","RangeError"]`},
		"base64": {`return [btoa("é\xff"), atob("6f8"), failure(() => btoa("€")), failure(() => atob("*"))]`, `["6f8=","éÿ","InvalidCharacterError","InvalidCharacterError"]`},
		"structuredClone": {`const a = { when: new Date(5), map: new Map([[1, new Set([2])]]), bytes: utf8("a") }; a.self = a; const b = structuredClone(a); a.bytes[0] = 0;
			return [b !== a, b.self === b, +b.when, [...b.map.get(1)], b.bytes[0], failure(() => structuredClone(() => {}))]`, `[true,true,5,[2],97,"DataCloneError"]`},
		"Headers and Response": {`const h = new Headers([["B", "1"], ["a", " 2 "], ["b", "3"]]), r = Response.json({ a: 1 }, { status: 404 });
			return [[...h], failure(() => h.set("a", "x\ny")), r.ok, r.headers.get("content-type"), await r.json(), await r.text().catch((e) => e.name)]`,
			`[[["a","2"],["b","1, 3"]],"TypeError",false,"application/json",{"a":1},"TypeError"]`},
		"abort": {`const c = new AbortController(), both = AbortSignal.any([c.signal]); c.abort(); return [both.aborted, failure(() => both.throwIfAborted())]`, `[true,"AbortError"]`},
		// The second case of RFC 4231.
		"crypto": {`const { subtle } = crypto, text = utf8("what do ya want for nothing?"), key = await subtle.importKey("raw", utf8("Jefe"), { name: "HMAC", hash: "SHA-256" }, false, ["sign", "verify"]);
			const mac = await subtle.sign("HMAC", key, text);
			return [hex(mac), await subtle.verify("HMAC", key, mac, text), await subtle.verify("HMAC", key, mac.slice(1), text), hex(await subtle.digest("SHA-1", utf8("abc"))),
				/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(crypto.randomUUID()), crypto.getRandomValues(new Uint32Array(8)).some(Boolean)]`,
			`["5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",true,false,"a9993e364706816aba3e25717850c26c9cd0d89d",true,true]`},
		"no way out": {`return ["fetch", "process", "require", "native", "dispatch", "std", "os", "print"].filter((name) => name in globalThis)`, `[]`},
		"no imports but the bundle's": {`const loaded = []; for (const name of ["std", "os", "node:fs", "plugin", "guest/native.js", "./native.js", "../guest/native.js", "/backend.js", "./backend.js", "emdash/plugin"])
			await import(name).then(() => loaded.push(name), () => {}); return loaded`, `["./backend.js","emdash/plugin"]`},
		"no code from text": {`const makers = [eval, Function, ...[() => {}, async () => {}, function* () {}, async function* () {}].map((f) => f.constructor)];
			return [[...new Set(makers.map((make) => failure(() => make("1"))))], failure(() => eval("1")), failure(() => setTimeout("1")), failure instanceof Function, Object.getPrototypeOf(makers[3]) === Function.prototype]`,
			`[["EvalError"],"EvalError","TypeError",true,true]`},
	} {
		t.Run(name, func(t *testing.T) { expectJSON(t, routeSite(t, pool, helpers+c.body), c.want) })
	}
}

func TestLogsReachTheCallsLog(t *testing.T) {
	b := newBare(newPool(t, Options{}), "a", "test", `(event, ctx) => {
		ctx.log.warn("careful", { cause: new Error("boom") }); console.log("a", 1, { b: 2n }); for (let i = 0; i < 1000; i++) console.error("x".repeat(5000)) }`)
	var logged bytes.Buffer
	_, err := b.hook.Run(&plugin.Context{Context: t.Context(), Log: slog.New(slog.NewTextHandler(&logged, nil))}, []byte("{}"))
	lines := strings.Split(strings.TrimSpace(logged.String()), "\n")
	if err != nil || len(lines) != maxLogs || !strings.HasSuffix(lines[0], `WARN msg=careful detail="{\"cause\":\"Error: boom\"}"`) || !strings.HasSuffix(lines[1], `INFO msg="a 1 {\"b\":\"2\"}"`) || len(lines[2]) > 1100 {
		t.Errorf("%v, %d lines: %.400s", err, len(lines), &logged)
	}
}
