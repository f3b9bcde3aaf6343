package ratelimit

import (
	"fmt"
	"testing"
	"time"
)

func TestALimitIsSpentAndRegainedEvenly(t *testing.T) {
	var limiter Limiter
	rate, start := Rate{"test", 2, time.Minute}, time.Now()
	for _, step := range []struct {
		key  string
		at   time.Duration
		want Verdict
	}{
		{"a", 0, Verdict{2, 1, 30 * time.Second, 0}},
		{"a", 0, Verdict{2, 0, time.Minute, 0}},
		{"a", 15 * time.Second, Verdict{2, 0, 45 * time.Second, 15 * time.Second}},
		{"b", 15 * time.Second, Verdict{2, 1, 30 * time.Second, 0}},
		{"a", 30 * time.Second, Verdict{2, 0, time.Minute, 0}},
	} {
		if got := limiter.Take(rate, step.key, start.Add(step.at)); got != step.want {
			t.Errorf("%s at %s: got %+v, want %+v", step.key, step.at, got, step.want)
		}
	}
}

func TestIdleKeysAreDroppedAndSpentOnesKept(t *testing.T) {
	var limiter Limiter
	quick, slow, now := Rate{"quick", 1, time.Second}, Rate{"slow", 1, 24 * time.Hour}, time.Now()
	limiter.Take(slow, "spent", now)
	for n := range 5 * sweepAt {
		now = now.Add(time.Second)
		limiter.Take(quick, fmt.Sprint(n), now)
	}
	if len(limiter.buckets) > sweepAt || limiter.Take(slow, "spent", now).RetryAfter == 0 {
		t.Errorf("%d buckets are kept, or the spent one was not", len(limiter.buckets))
	}
}
