package ratelimit_test

import (
	"log/slog"
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/ratelimit"
	"github.com/pilcrow-cms/pilcrow/packages/redistest"
)

func node(t *testing.T, url string) *ratelimit.Shared {
	redis := ratelimit.NewRedis(url)
	t.Cleanup(func() { redis.Close() })
	return &ratelimit.Shared{Redis: redis, Local: new(ratelimit.Limiter), Digest: func(key string) string { return key }, Logger: slog.New(slog.DiscardHandler)}
}

func allowed(n *ratelimit.Shared, rate ratelimit.Rate, key string, tries int) (count int) {
	for range tries {
		if n.Take(rate, key, time.Now()).RetryAfter == 0 {
			count++
		}
	}
	return count
}

func TestNodesShareALimit(t *testing.T) {
	url, rate := redistest.New(t).URL, ratelimit.Rate{Name: "guesses", Count: 10, Period: 10 * time.Hour}
	a, b := node(t, url), node(t, url)
	if got := [...]int{allowed(a, rate, "x", 6), allowed(b, rate, "x", 6), allowed(b, rate, "y", 11)}; got != [...]int{6, 4, 10} {
		t.Errorf("allowed %v", got)
	}
	if refused := a.Take(rate, "x", time.Now()); refused.RetryAfter.Round(10*time.Minute) != time.Hour || refused.Reset.Round(time.Hour) != rate.Period {
		t.Errorf("refused with %+v", refused)
	}
	b.Forget(rate, "x")
	if verdict := a.Take(rate, "x", time.Now()); verdict.RetryAfter != 0 || verdict.Remaining != 9 {
		t.Errorf("after Forget: %+v", verdict)
	}
}

func TestConcurrentNodesNeverPassALimitThatIsDrawnInLoans(t *testing.T) {
	url, rate := redistest.New(t).URL, ratelimit.Rate{Name: "requests", Count: 20_000, Period: 20_000 * time.Hour}
	var total atomic.Int64
	var all sync.WaitGroup
	for range 3 {
		n := node(t, url)
		all.Go(func() { total.Add(int64(allowed(n, rate, "x", 7000))) })
	}
	// What is left of a loan as it ends is lost.
	if all.Wait(); total.Load() > 20_000 || total.Load() < 19_000 {
		t.Errorf("allowed %d", total.Load())
	}
}

func TestANodeKeepsItsOwnCountWhileRedisIsDown(t *testing.T) {
	redis, rate := redistest.New(t), ratelimit.Rate{Name: "guesses", Count: 10, Period: 10 * time.Hour}
	a, b := node(t, redis.URL), node(t, redis.URL)
	allowed(a, rate, "x", 7)
	redis.Stop()
	if got := [...]int{allowed(a, rate, "x", 20), allowed(b, rate, "x", 20)}; got != [...]int{3, 10} || a.Answers() {
		t.Errorf("allowed %v", got)
	}
	redis.Start()
	for deadline := time.Now().Add(time.Minute); !a.Answers() || !b.Answers(); time.Sleep(20 * time.Millisecond) {
		if allowed(a, rate, "probe", 1); time.Now().After(deadline) {
			t.Fatal("the nodes did not find Redis again")
		}
		allowed(b, rate, "probe", 1)
	}
	if got := allowed(a, rate, "y", 8) + allowed(b, rate, "y", 8); got != 10 {
		t.Errorf("allowed %d once it was back", got)
	}
}

func TestARedisThatHangsIsNotWaitedForAgainAtOnce(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer silent.Close()
	// Waiting for each would outlast the test.
	if got := allowed(node(t, "redis://"+silent.Addr().String()), ratelimit.Rate{Count: 5, Period: 10 * time.Hour}, "x", 100_000); got != 5 {
		t.Errorf("allowed %d", got)
	}
}
