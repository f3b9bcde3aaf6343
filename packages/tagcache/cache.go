package tagcache

import (
	"math"
	"strconv"
	"sync/atomic"

	"github.com/maypok86/otter/v2"
	"golang.org/x/sync/singleflight"
)

// bookkeeping is about what a kept value costs beyond its own bytes.
const bookkeeping = 256

// Tagged is a value with what it shows.
type Tagged[V any] struct {
	Value V
	Tags  []string
	// Bytes is the memory that Value takes.
	Bytes int
}

type kept[V any] struct {
	Tagged[V]
	goodAt atomic.Uint64
}

// Cache holds values up to a number of bytes, and evicts those that are least used.
type Cache[V any] struct {
	ledger  *Ledger
	values  *otter.Cache[string, *kept[V]]
	flights singleflight.Group
}

// New returns an empty cache. maxBytes must be above zero.
func New[V any](ledger *Ledger, maxBytes uint64) *Cache[V] {
	return &Cache[V]{ledger: ledger, values: otter.Must(&otter.Options[string, *kept[V]]{MaximumWeight: maxBytes, Weigher: weigh[V]})}
}

func weigh[V any](key string, k *kept[V]) uint32 {
	bytes := bookkeeping + len(key) + k.Bytes
	for _, tag := range k.Tags {
		bytes += len(tag) + 16
	}
	return uint32(min(bytes, math.MaxInt32))
}

// Get returns the value under key, unless it has been dropped.
func (c *Cache[V]) Get(key string) (Tagged[V], bool) {
	k, found := c.values.GetIfPresent(key)
	if !found || !c.ledger.holds(&k.goodAt, k.Tags) {
		return Tagged[V]{}, false
	}
	return k.Tagged, true
}

// Put keeps a value whose reading began at since.
func (c *Cache[V]) Put(key string, since Stamp, value Tagged[V]) {
	k := &kept[V]{Tagged: value}
	if k.goodAt.Store(uint64(since)); c.ledger.holds(&k.goodAt, k.Tags) {
		c.values.Set(key, k)
	}
}

// Fill reads a value and keeps it. Callers with the same key and stamp share one read, so nobody joins
// a read that began before a change that they have seen. When read returns nil, nothing is kept or shared.
func (c *Cache[V]) Fill(key string, since Stamp, read func() *Tagged[V]) *Tagged[V] {
	shared, _, _ := c.flights.Do(strconv.FormatUint(uint64(since), 36)+" "+key, func() (any, error) {
		if value, found := c.Get(key); found {
			return &value, nil // from a flight that ended just before this one
		}
		value := read()
		if value != nil {
			c.Put(key, since, *value)
		}
		return value, nil
	})
	return shared.(*Tagged[V])
}
