package jsbox

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

type emptyKV struct{ plugin.KV }

func (emptyKV) Get(string, any) (bool, error) { return false, nil }

func TestAPluginIsStoppedAndThenStartsAfresh(t *testing.T) {
	timedOut := func(err error) bool { return errors.Is(err, context.DeadlineExceeded) }
	crashed := func(err error) bool { return errors.Is(err, ErrCrashed) }
	for name, c := range map[string]struct {
		body    string
		timeout time.Duration
		ended   func(error) bool
	}{
		"a loop":                    {`for (;;) try { for (;;); } catch {}`, 200 * time.Millisecond, timedOut},
		"a loop of promises":        {`for (;;) await 0`, 200 * time.Millisecond, timedOut},
		"a loop after returning":    {`(async () => { for (;;) await 0 })()`, 200 * time.Millisecond, timedOut},
		"a long built-in":           {`Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1)`, 200 * time.Millisecond, timedOut},
		"awaiting ctx for ever":     {`for (;;) await ctx.kv.get("k").catch(() => {})`, 200 * time.Millisecond, timedOut},
		"allocating in large steps": {`const all = []; for (;;) all.push(new Uint8Array(1 << 20).fill(1))`, time.Minute, crashed},
		"allocating in small steps": {`for (;;) globalThis.chain = { next: globalThis.chain }`, time.Minute, crashed},
		"recursion":                 {`const down = () => down() + 1; down()`, time.Minute, func(err error) bool { return mentions(err, "stack overflow") }},
		"recursion in a built-in":   {`JSON.parse("[".repeat(1e6))`, time.Minute, func(err error) bool { return mentions(err, "stack overflow") }},
	} {
		t.Run(name, func(t *testing.T) {
			pool := newPool(t, Options{MemoryBytes: 16 << 20})
			b := newBare(pool, "a", "test", `async (event, ctx) => { if (!event.bad) return ++state; `+c.body+` }`)
			b.kv = emptyKV{}
			b.expect(t, "{}", "1")
			if _, err := b.within(c.timeout, `{"bad":true}`); !c.ended(err) || pool.Live() != 0 {
				t.Errorf("got %v, with %d alive", err, pool.Live())
			}
			b.expect(t, "{}", "1")
		})
	}
}

func TestAPromiseThatCannotSettleFailsAtOnceAndKillsNothing(t *testing.T) {
	b := newBare(newPool(t, Options{}), "a", "test", `(event) => event.bad ? new Promise(() => {}) : ++state`)
	b.expect(t, "{}", "1")
	if _, err := b.within(time.Minute, `{"bad":true}`); !mentions(err, "never settle") {
		t.Errorf("got %v", err)
	}
	b.expect(t, "{}", "2")
}

func TestACallsUsesOfContextAreCapped(t *testing.T) {
	b := newBare(newPool(t, Options{}), "a", "test", `async (event, ctx) => { try { for (;; state++) await ctx.kv.get("k") } catch (e) { return [state, e.message] } }`)
	b.kv = emptyKV{}
	b.expect(t, "{}", `[10000,"a call may use ctx at most 10000 times"]`)
}

func TestNothingOfACallOutlivesIt(t *testing.T) {
	b := newBare(newPool(t, Options{}), "a", "test", `async (event, ctx) => {
		if (event.first) { globalThis.kept = ctx; setTimeout(() => state++, 10); setInterval(() => state++, 1); return 0 }
		await sleep(30);
		return [state, await kept.kv.get("k").catch((e) => e.message)] }`)
	b.expect(t, `{"first":true}`, "0")
	b.expect(t, "{}", `[0,"the call that this ctx was for has ended"]`)
}

func TestAChildThatBreaksTheProtocolIsNotHeard(t *testing.T) {
	framed := func(m message) []byte {
		encoded, _ := frame(m, nil)
		return encoded
	}
	ask := framed(message{Kind: kindAsk, Call: 1})
	for want, sent := range map[string][]byte{
		"24 MB":                {0xff, 0xff, 0xff, 0xff},
		"invalid character":    {0, 0, 0, 1, 'x'},
		"for no call":          framed(message{Kind: kindDone, Call: 2}),
		"unknown kind":         framed(message{Kind: kindCall, Call: 1}),
		"too many uses of ctx": bytes.Repeat(ask, maxInFlight+1),
		"too many lines":       bytes.Repeat(framed(message{Kind: kindLog, Call: 1}), maxLogs+1),
		"too many messages":    bytes.Repeat(framed(message{Kind: kindAbort, Call: 1}), 1000),
		"before its answers":   slices.Concat(ask, framed(message{Kind: kindDone, Call: 1})),
	} {
		c := newChild()
		c.calls[1] = &call{inbox: make(chan message, 200)}
		if err := c.listen(bytes.NewReader(slices.Concat(framed(message{Kind: kindReady}), sent))); !mentions(err, want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
