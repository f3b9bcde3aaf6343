// Package limits holds the rate limits.
package limits

import (
	"math"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/ratelimit"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Rate is a number of requests in a period.
type Rate = ratelimit.Rate

// Each is counted by account, or else by address, unless its comment says otherwise.
var (
	// Requests is for every route: above a static-site build or a bulk script.
	Requests = Rate{Name: "requests", Count: 60_000, Period: time.Minute}
	// HealthChecks is apart from that, since a balancer's may come from the same address as a flood.
	HealthChecks = Rate{Name: "health checks", Count: 60_000, Period: time.Minute}
	// SignIns is for routes that check a secret or begin a sign-in.
	SignIns = Rate{Name: "sign-ins", Count: 20, Period: time.Minute}
	// Polls is for devices that wait for approval or renew a token.
	Polls = Rate{Name: "polls", Count: 120, Period: time.Minute}
	// Letters is for routes at which a stranger causes mail.
	Letters = Rate{Name: "letters", Count: 10, Period: 10 * time.Minute}
	// StaffLetters is for routes at which a member does.
	StaffLetters = Rate{Name: "staff letters", Count: 60, Period: time.Hour}
	// Resends is for routes at which a member has a webhook called.
	Resends = Rate{Name: "resends", Count: 600, Period: 10 * time.Minute}
	// Sitemaps is for those that are not in the cache, since making one reads every entry.
	Sitemaps = Rate{Name: "sitemaps", Count: 120, Period: 10 * time.Minute}
	// Exports each read a whole collection or site.
	Exports = Rate{Name: "exports", Count: 300, Period: 10 * time.Minute}
	// ToolCalls stops an agent that is caught in a loop.
	ToolCalls = Rate{Name: "tool calls", Count: 1200, Period: time.Minute}
	// RoomMessages is counted by socket. The admin sends at most 40 a second.
	RoomMessages = Rate{Name: "room messages", Count: 1000, Period: 10 * time.Second}
	// AIUses is counted by account, or by site and plugin.
	AIUses = Rate{Name: "AI uses", Count: 30, Period: time.Minute}
	// Comments and Reactions are for readers.
	Comments  = Rate{Name: "comments", Count: 20, Period: 10 * time.Minute}
	Reactions = Rate{Name: "reactions", Count: 60, Period: 10 * time.Minute}
	// Guesses is counted by the account guessed at, from wherever they come.
	Guesses = Rate{Name: "guesses", Count: 10, Period: 15 * time.Minute}
	// Mailbox is counted by recipient and kind of link.
	Mailbox = Rate{Name: "mailbox", Count: 5, Period: 15 * time.Minute}
)

// Allowance is what is left of a limit. It is the details of a RATE_LIMITED.
type Allowance struct {
	// Limit is zero when limits are off.
	Limit     int `json:"limit"`
	Remaining int `json:"remaining"`
	// Reset and RetryAfter are seconds from now.
	Reset      int `json:"reset"`
	RetryAfter int `json:"retryAfter"`
}

// Wait is the details of a refusal that another server has caused.
type Wait struct {
	// RetryAfter is seconds from now.
	RetryAfter int `json:"retryAfter"`
}

// Service counts requests.
type Service struct {
	Off   bool
	Clock contracts.Clock
	// Shared is nil when this process counts alone.
	Shared *ratelimit.Shared
	Local  ratelimit.Limiter
}

type counter interface {
	Take(rate Rate, key string, now time.Time) ratelimit.Verdict
	Forget(rate Rate, key string)
}

func (s *Service) counterOf(rate Rate) counter {
	// A socket, or a check, is at one node.
	if s.Shared == nil || rate == RoomMessages || rate == HealthChecks {
		return &s.Local
	}
	return s.Shared
}

// Take counts a request, and refuses it past the limit.
func (s *Service) Take(rate Rate, key string) (Allowance, error) {
	if s.Off {
		return Allowance{}, nil
	}
	verdict := s.counterOf(rate).Take(rate, key, s.Clock())
	left := Allowance{verdict.Limit, verdict.Remaining, Seconds(verdict.Reset), Seconds(verdict.RetryAfter)}
	if left.RetryAfter > 0 {
		return left, contracts.RateLimited.Errorf("Too many requests. Try again in %s.", time.Duration(left.RetryAfter)*time.Second).With(left)
	}
	return left, nil
}

// Forget gives key its whole limit back.
func (s *Service) Forget(rate Rate, key string) { s.counterOf(rate).Forget(rate, key) }

// Seconds rounds up, so that whoever waits that long has waited enough.
func Seconds(d time.Duration) int { return int(math.Ceil(d.Seconds())) }
