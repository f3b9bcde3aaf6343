// Package ratelimit counts requests by key, in the memory of one process or, for several, in Redis.
package ratelimit

import (
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// sweepAt is the least number of buckets at which full ones are dropped.
const sweepAt = 10_000

// Rate allows Count requests at once, and regains them evenly over Period.
type Rate struct {
	// Name keeps two uses of the same numbers apart.
	Name   string
	Count  int
	Period time.Duration
}

func (r Rate) interval() time.Duration { return r.Period / time.Duration(r.Count) }

// Verdict is the answer to one request.
type Verdict struct {
	Limit, Remaining int
	// Reset is how long until the whole limit is there again.
	Reset time.Duration
	// RetryAfter is zero when the request is allowed.
	RetryAfter time.Duration
}

type bucketKey struct {
	rate Rate
	key  string
}

// Limiter is a token bucket for each rate and key. Its zero value is ready.
type Limiter struct {
	mu        sync.Mutex
	buckets   map[bucketKey]*rate.Limiter
	nextSweep int
}

// Take counts one request.
func (l *Limiter) Take(r Rate, key string, now time.Time) Verdict {
	l.mu.Lock()
	defer l.mu.Unlock()
	interval := r.interval()
	bucket := l.buckets[bucketKey{r, key}]
	if bucket == nil {
		l.sweep(now)
		bucket = rate.NewLimiter(rate.Every(interval), r.Count)
		l.buckets[bucketKey{r, key}] = bucket
	}
	allowed := bucket.AllowN(now, 1)
	left := bucket.TokensAt(now)
	verdict := Verdict{Limit: r.Count, Remaining: int(left), Reset: time.Duration((float64(r.Count) - left) * float64(interval))}
	if !allowed {
		verdict.RetryAfter = max(time.Duration((1-left)*float64(interval)), time.Millisecond)
	}
	return verdict
}

// Forget gives key its whole limit back.
func (l *Limiter) Forget(r Rate, key string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.buckets, bucketKey{r, key})
}

// sweep drops buckets that are as good as new, whenever their number has doubled.
func (l *Limiter) sweep(now time.Time) {
	if len(l.buckets) < l.nextSweep {
		return
	}
	inUse := map[bucketKey]*rate.Limiter{}
	for key, bucket := range l.buckets {
		if bucket.TokensAt(now) < float64(key.rate.Count) {
			inUse[key] = bucket
		}
	}
	l.buckets, l.nextSweep = inUse, max(sweepAt, 2*len(inUse))
}
