package jsbox

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const counter = `async (event, ctx) => { if (event.wait) await ctx.kv.get("k"); return ++state }`

// occupy keeps calls in a child until the function that it returns is called.
func occupy(t *testing.T, b bare, calls int) (finish func()) {
	kv := newGate()
	b.kv = kv
	var running sync.WaitGroup
	for range calls {
		running.Go(func() {
			if _, err := b.within(time.Minute, `{"wait":true}`); err != nil {
				t.Error(err)
			}
		})
		<-kv.reached
	}
	return func() {
		close(kv.open)
		running.Wait()
	}
}

func expectNoRoom(t *testing.T, b bare) {
	t.Helper()
	if _, err := b.within(50*time.Millisecond, "{}"); !mentions(err, "no sandbox was free") {
		t.Errorf("got %v", err)
	}
}

func TestStateBelongsToOneSiteAndEdition(t *testing.T) {
	pool := newPool(t, Options{})
	a, b := newBare(pool, "a", "test", counter), newBare(pool, "b", "test", counter)
	if pool.Live() != 0 {
		t.Error("binding started a child")
	}
	a.expect(t, "{}", "1")
	a.expect(t, "{}", "2")
	b.expect(t, "{}", "1")
	finish := occupy(t, a, 1)
	newBare(pool, "a", "test", `() => "new"`).expect(t, "{}", `"new"`)
	if finish(); pool.Live() != 2 {
		t.Errorf("%d alive", pool.Live())
	}
	pool.Stop("a", "test")
	b.expect(t, "{}", "2")
	if pool.Live() != 1 || pool.Close() != nil || pool.Live() != 0 {
		t.Errorf("%d alive", pool.Live())
	}
	if _, err := b.within(time.Minute, "{}"); !errors.Is(err, errClosed) {
		t.Errorf("got %v", err)
	}
}

func TestAnIdleChildIsReaped(t *testing.T) {
	pool := newPool(t, Options{IdleAfter: 20 * time.Millisecond})
	b := newBare(pool, "a", "test", `async () => { await sleep(60); return ++state }`)
	b.expect(t, "{}", "1")
	eventually(t, "reaping", func() bool { return pool.Live() == 0 })
	b.expect(t, "{}", "1")
}

func TestAtTheCapTheLeastRecentlyUsedGoes(t *testing.T) {
	pool := newPool(t, Options{MaxChildren: 2})
	a, b, c := newBare(pool, "a", "test", counter), newBare(pool, "b", "test", counter), newBare(pool, "c", "test", counter)
	a.expect(t, "{}", "1")
	b.expect(t, "{}", "1")
	a.expect(t, "{}", "2")
	c.expect(t, "{}", "1")
	a.expect(t, "{}", "3")

	finishA := occupy(t, a, 1)
	expectNoRoom(t, newBare(pool, "a", "second", counter)) // one site may not have both
	defer occupy(t, c, 1)()
	expectNoRoom(t, b)
	time.AfterFunc(20*time.Millisecond, finishA)
	if b.expect(t, "{}", "1"); pool.Live() != 2 {
		t.Errorf("%d alive", pool.Live())
	}
}

func TestCallsOverlapAndOneThatWaitsInVainKillsNothing(t *testing.T) {
	b := newBare(newPool(t, Options{}), "a", "test", counter)
	finishMost := occupy(t, b, maxOverlap-1)
	b.expect(t, "{}", "1")
	finishLast := occupy(t, b, 1)
	expectNoRoom(t, b)
	finishMost()
	finishLast()
	b.expect(t, "{}", fmt.Sprint(maxOverlap+2))
}

func TestATimerSetInAnotherCallsTurnStillFires(t *testing.T) {
	b := newBare(newPool(t, Options{}), "a", "test", `async (event, ctx) => {
		if (event.wait) return (globalThis.shared = ctx.kv.get("k"));
		ctx.kv.get("k");
		await shared; await sleep(10); return "woke" }`)
	finish := occupy(t, b, 1)
	kv := newGate()
	b.kv = kv
	go func() {
		<-kv.reached
		close(kv.open)
		finish()
	}()
	b.expect(t, "{}", `"woke"`)
}

func TestCancellingKillsTheChild(t *testing.T) {
	pool := newPool(t, Options{})
	b := newBare(pool, "a", "test", `(event) => event.wait ? sleep(1e6) : 1`)
	b.expect(t, "{}", "1")
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(100*time.Millisecond, cancel)
	if _, err := b.under(ctx, `{"wait":true}`); !errors.Is(err, context.Canceled) || pool.Live() != 0 {
		t.Errorf("got %v, with %d alive", err, pool.Live())
	}
}

func TestCodeThatCannotBeHadLeavesNoChild(t *testing.T) {
	pool, lost := newPool(t, Options{}), errors.New("lost")
	bound := pool.Bind(plugin.Plugin{Hooks: []plugin.Hook{{}}}, "1", func(context.Context) (Code, error) { return Code{}, lost })
	if _, err := (bare{hook: bound.Hooks[0]}).within(time.Minute, "{}"); !errors.Is(err, lost) || pool.Live() != 0 {
		t.Errorf("got %v, with %d alive", err, pool.Live())
	}
}

func TestConcurrentCallsGetTheirOwnAnswers(t *testing.T) {
	pool := newPool(t, Options{MaxChildren: 3})
	var running sync.WaitGroup
	for worker := range 40 {
		running.Go(func() {
			b := newBare(pool, fmt.Sprint(worker%4), "test", `async (event, ctx) => { await Promise.all([ctx.kv.get("k"), sleep(event % 3)]); return event }`)
			b.kv = emptyKV{}
			for i := range 10 {
				if b.expect(t, fmt.Sprint(worker*100+i), fmt.Sprint(worker*100+i)); pool.Live() > 3 {
					t.Errorf("%d alive", pool.Live())
				}
			}
		})
	}
	running.Wait()
}
