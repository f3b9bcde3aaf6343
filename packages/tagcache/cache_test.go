package tagcache

import (
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

func tagged(value string, tags ...string) Tagged[string] {
	return Tagged[string]{Value: value, Tags: tags, Bytes: len(value)}
}

func has(c *Cache[string], key string) bool {
	_, found := c.Get(key)
	return found
}

func TestADropEndsWhatHasItsTagAndNothingElse(t *testing.T) {
	var ledger Ledger
	c := New[string](&ledger, 1<<20)
	c.Put("a", ledger.Now(), tagged("A", "x", "y"))
	c.Put("b", ledger.Now(), tagged("B", "z"))
	if ledger.Drop("y"); has(c, "a") || !has(c, "b") {
		t.Error("dropping y should end a alone")
	}
	if c.Put("a", ledger.Now(), tagged("A2", "y")); !has(c, "a") {
		t.Error("a value read after the drop should be kept")
	}
	if ledger.DropAll(); has(c, "a") || has(c, "b") {
		t.Error("DropAll should end everything")
	}
}

func TestAReadThatRacedADropIsNeitherKeptNorJoined(t *testing.T) {
	var ledger Ledger
	c := New[string](&ledger, 1<<20)
	c.Fill("a", ledger.Now(), func() *Tagged[string] {
		ledger.Drop("x")
		if later := c.Fill("a", ledger.Now(), func() *Tagged[string] { return new(tagged("new", "x")) }); later.Value != "new" {
			t.Errorf("a read after the drop got %q", later.Value)
		}
		return new(tagged("old", "x"))
	})
	if got, _ := c.Get("a"); got.Value != "new" {
		t.Errorf("the cache holds %q", got.Value)
	}
}

func TestConcurrentMissesShareOneRead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var ledger Ledger
		var reads atomic.Int32
		var callers sync.WaitGroup
		c, release := New[string](&ledger, 1<<20), make(chan struct{})
		for range 20 {
			callers.Go(func() {
				got := c.Fill("a", ledger.Now(), func() *Tagged[string] {
					reads.Add(1)
					<-release
					return new(tagged("A"))
				})
				if got.Value != "A" {
					t.Errorf("got %q", got.Value)
				}
			})
		}
		synctest.Wait()
		close(release)
		if callers.Wait(); reads.Load() != 1 {
			t.Errorf("%d reads", reads.Load())
		}
	})
}

func TestForgettingOldDropsRevivesNothing(t *testing.T) {
	var ledger Ledger
	c := New[string](&ledger, 1<<20)
	c.Put("dropped", ledger.Now(), tagged("A", "x"))
	c.Put("busy", ledger.Now(), tagged("B", "y"))
	ledger.Drop("x")
	for n := range 3 * generationSize {
		if ledger.Drop(fmt.Sprint(n)); n%1000 == 0 && !has(c, "busy") {
			t.Fatal("a value in use was lost")
		}
	}
	if has(c, "dropped") || len(ledger.recent)+len(ledger.older) > 2*generationSize {
		t.Error("the ledger should be bounded, and the dropped value gone")
	}
}

func TestItIsBoundedInBytes(t *testing.T) {
	var ledger Ledger
	c := New[string](&ledger, 100_000)
	for n := range 200 {
		c.Put(fmt.Sprint(n), ledger.Now(), Tagged[string]{Bytes: 10_000})
	}
	if c.values.CleanUp(); c.values.EstimatedSize() == 0 || c.values.EstimatedSize() > 10 {
		t.Errorf("it holds %d values of 10 KB in 100 KB", c.values.EstimatedSize())
	}
}
