package fairshare

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func grab(p *Pool, name string) (places []Place) {
	for place, taken := p.Try(name); taken; place, taken = p.Try(name) {
		places = append(places, place)
	}
	return places
}

func TestEachPartyLeavesRoomForTheNext(t *testing.T) {
	pool := &Pool{Size: 16, KeepRoom: true}
	var got []int
	for _, name := range strings.Fields("a b c d e f") {
		got = append(got, len(grab(pool, name)))
	}
	if fmt.Sprint(got) != "[8 4 2 1 1 0]" {
		t.Errorf("they got %v", got)
	}
	if all := len(grab(&Pool{Size: 16}, "a")); all != 16 {
		t.Errorf("without KeepRoom one party got %d of 16", all)
	}
}

func TestPartiesTakeTurnsHoweverManyEachHasWaiting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool, order := &Pool{Size: 1}, ""
		first := grab(pool, "a")[0]
		var all sync.WaitGroup
		for _, name := range strings.Fields("a a a a b b c") {
			all.Go(func() {
				place, _ := pool.Take(t.Context(), name)
				order += name
				place.Release()
			})
			synctest.Wait()
		}
		first.Release()
		first.Release()
		if all.Wait(); order != "abcabaa" {
			t.Errorf("served in the order %s", order)
		}
	})
}

func TestOnlyTheCrowdedPartyIsTurnedAway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := &Pool{Size: 1, MaxWaiting: 1}
		grab(pool, "a")
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		go func() { _, _ = pool.Take(ctx, "a") }()
		synctest.Wait()
		if _, err := pool.Take(ctx, "a"); !errors.Is(err, ErrCrowded) {
			t.Errorf("a second to wait got %v", err)
		}
		if _, err := pool.Take(ctx, "b"); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("another party got %v", err)
		}
	})
}

func TestConcurrentUseNeitherOverfillsNorLosesAPlace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := &Pool{Size: 6, KeepRoom: true}
		var inside, served, refused atomic.Int32
		var all sync.WaitGroup
		for worker := range uint64(40) {
			all.Go(func() {
				random := rand.New(rand.NewPCG(1, worker))
				for range 100 {
					ctx, cancel := context.WithTimeout(t.Context(), time.Duration(random.IntN(20)))
					place, err := pool.Take(ctx, fmt.Sprint(random.IntN(8)))
					if cancel(); err != nil {
						refused.Add(1)
						continue
					}
					if served.Add(1); inside.Add(1) > 6 {
						t.Error("more are inside than there are places")
					}
					time.Sleep(time.Duration(random.IntN(5)))
					inside.Add(-1)
					place.Release()
				}
			})
		}
		all.Wait()
		if held, waiting := pool.Load(); held+waiting+len(pool.parties) != 0 || served.Load() == 0 || refused.Load() == 0 {
			t.Errorf("%d held, %d waiting and %d parties are left, after %d served and %d refused", held, waiting, len(pool.parties), served.Load(), refused.Load())
		}
	})
}
