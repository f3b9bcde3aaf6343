// Package passwords hashes passwords with argon2id.
package passwords

import (
	"context"
	"runtime"

	"github.com/alexedwards/argon2id"
	"golang.org/x/sync/semaphore"
	"golang.org/x/text/unicode/norm"
)

// Hasher bounds how many hashes run at once, since each takes 19 MB.
type Hasher struct {
	slots *semaphore.Weighted
}

// NewHasher runs one hash at a time on each processor.
func NewHasher() *Hasher { return &Hasher{semaphore.NewWeighted(int64(runtime.GOMAXPROCS(0)))} }

// Hash returns a salted hash that names its own parameters, so these can be raised later.
func (h *Hasher) Hash(ctx context.Context, password string) (string, error) {
	if err := h.slots.Acquire(ctx, 1); err != nil {
		return "", err
	}
	defer h.slots.Release(1)
	// OWASP's recommendation for argon2id.
	params := argon2id.Params{Memory: 19 * 1024, Iterations: 2, Parallelism: 1, SaltLength: 16, KeyLength: 32}
	return argon2id.CreateHash(normalize(password), &params)
}

// Matches takes as long for an empty hash as for a wrong password, so its speed tells nothing.
func (h *Hasher) Matches(ctx context.Context, password, hash string) (bool, error) {
	if hash == "" {
		_, err := h.Hash(ctx, password)
		return false, err
	}
	if err := h.slots.Acquire(ctx, 1); err != nil {
		return false, err
	}
	defer h.slots.Release(1)
	return argon2id.ComparePasswordAndHash(normalize(password), hash)
}

// normalize makes a password the same on keyboards that compose its letters differently.
func normalize(password string) string { return norm.NFKC.String(password) }
