package ratelimit

import (
	"log/slog"
	"sync"
	"sync/atomic"
	"time"
)

const (
	keyPrefix = "pilcrow:limit:"
	// retryEvery is how often one request finds out whether Redis is back.
	retryEvery = time.Second
	// A large limit is drawn in loans of a thousandth, so that most requests need no round trip.
	loansInALimit = 1000
	loanLifetime  = 2 * time.Second
)

// Shared counts in Redis, and in this process while that does not answer.
type Shared struct {
	Redis *Redis
	// Local counts what was allowed all along, so that losing Redis gives nobody a new allowance here.
	Local *Limiter
	// Digest hides the keys, which may be addresses, and keeps apart installations that share a Redis.
	Digest func(string) string
	Logger *slog.Logger

	// retryAt is zero while Redis answers.
	retryAt atomic.Int64

	mu sync.Mutex
	// All the loans end together.
	loans    map[bucketKey]loan
	loansEnd time.Time
}

// loan is tokens that this process has taken and not yet used.
type loan struct {
	tokens int
	owed   time.Duration
}

// Take counts one request.
func (s *Shared) Take(r Rate, key string, now time.Time) Verdict {
	drawn, found := s.borrowed(bucketKey{r, key})
	if !found {
		if !s.mayAsk() {
			return s.Local.Take(r, key, now)
		}
		taken, owed, err := s.Redis.Take(r, s.nameOf(r, key), max(r.Count/loansInALimit, 1))
		if s.note(err); err != nil {
			return s.Local.Take(r, key, now)
		}
		if taken == 0 {
			return Verdict{Limit: r.Count, Reset: owed, RetryAfter: max(owed-r.Period+r.interval(), time.Millisecond)}
		}
		drawn = loan{taken - 1, owed}
		s.lend(bucketKey{r, key}, drawn)
	}
	s.Local.Take(r, key, now)
	return Verdict{Limit: r.Count, Remaining: max(int((r.Period-drawn.owed)/r.interval()), 0) + drawn.tokens, Reset: drawn.owed}
}

// Forget gives key its whole limit back.
func (s *Shared) Forget(r Rate, key string) {
	if s.Local.Forget(r, key); s.mayAsk() {
		s.note(s.Redis.Forget(s.nameOf(r, key)))
	}
}

// Answers reports whether Redis did when it was last asked.
func (s *Shared) Answers() bool { return s.retryAt.Load() == 0 }

func (s *Shared) nameOf(r Rate, key string) string { return keyPrefix + s.Digest(r.Name+"\n"+key) }

func (s *Shared) borrowed(key bucketKey) (loan, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if now := time.Now(); now.After(s.loansEnd) {
		s.loans, s.loansEnd = map[bucketKey]loan{}, now.Add(loanLifetime)
	}
	left := s.loans[key]
	if left.tokens == 0 {
		return left, false
	}
	left.tokens--
	s.loans[key] = left
	return left, true
}

func (s *Shared) lend(key bucketKey, drawn loan) {
	if drawn.tokens > 0 {
		s.mu.Lock()
		defer s.mu.Unlock()
		drawn.tokens += s.loans[key].tokens
		s.loans[key] = drawn
	}
}

func (s *Shared) mayAsk() bool {
	at, now := s.retryAt.Load(), time.Now()
	return at == 0 || now.UnixNano() >= at && s.retryAt.CompareAndSwap(at, now.Add(retryEvery).UnixNano())
}

func (s *Shared) note(err error) {
	if err == nil && !s.Answers() && s.retryAt.Swap(0) != 0 {
		s.Logger.Info("Redis answers again; rate limits are shared")
	} else if err != nil && s.retryAt.Swap(time.Now().Add(retryEvery).UnixNano()) == 0 {
		s.Logger.Warn("Redis does not answer; this node keeps its own rate limits until it does", "error", err)
	}
}
