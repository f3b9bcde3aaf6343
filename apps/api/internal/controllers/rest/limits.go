package rest

import (
	"net/netip"
	"strconv"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
)

// Limiter counts requests.
type Limiter interface {
	Take(rate limits.Rate, key string) (limits.Allowance, error)
}

// Count counts the request against its account, or else its address, and says in the reply what is left.
func (c *Call) Count(limiter Limiter, rate limits.Rate) error {
	key := c.Client.Address
	if c.Actor != nil {
		key = c.Actor.AccountID
	} else if address, err := netip.ParseAddr(key); err == nil && address.Unmap().Is6() {
		// One subscriber has a whole /64.
		key = netip.PrefixFrom(address, 64).Masked().String()
	}
	left, err := limiter.Take(rate, key)
	if left.Limit > 0 {
		c.showAllowance(left)
	}
	return err
}

func (c *Call) showAllowance(left limits.Allowance) {
	c.Header.Set("X-Ratelimit-Limit", strconv.Itoa(left.Limit))
	c.Header.Set("X-Ratelimit-Remaining", strconv.Itoa(left.Remaining))
	c.Header.Set("X-Ratelimit-Reset", strconv.Itoa(left.Reset))
}
