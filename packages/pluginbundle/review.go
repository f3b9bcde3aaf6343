// Package pluginbundle reads the bundle of a JavaScript plugin, and reviews it before anybody installs it.
package pluginbundle

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// MaxPackedBytes is the size of the largest bundle.
const MaxPackedBytes = 10 << 20

// ErrUnreadable is wrapped for a file that is no bundle at all, or is past a limit of size. The message is for people.
var ErrUnreadable = errors.New("the bundle cannot be read")

func unreadable(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrUnreadable, printable(fmt.Sprintf(format, args...)))
}

// Tier is what a review comes to.
type Tier string

// The tiers: no finding, none that blocks, and one that does.
const (
	Scanned  Tier = "scanned"
	Caution  Tier = "caution"
	Rejected Tier = "rejected"
)

// Review is what is known of a bundle.
type Review struct {
	SHA256 string
	Size   int64
	Tier   Tier
	// Findings has the blocking ones first.
	Findings []Finding
	// Plugin has no Run functions, and passes pluginhost.Check. In a rejected review, only its id and version are sure to be valid.
	Plugin plugin.Plugin
	// Code is the modules that the entry can reach. A rejected review has none.
	Code jsbox.Code
}

// Read reviews an EmDash bundle, or a tarball of npm pack. Once it knows the plugin's id and version,
// any fault of the bundle is a finding rather than an error.
func Read(ctx context.Context, file io.Reader, pool *jsbox.Pool) (Review, error) {
	packed, err := io.ReadAll(io.LimitReader(file, MaxPackedBytes+1))
	if err != nil {
		return Review{}, err
	}
	if len(packed) > MaxPackedBytes {
		return Review{}, unreadable("it is larger than %d MB", MaxPackedBytes>>20)
	}
	b := newBundle()
	if err := b.unpack(bytes.NewReader(packed)); err != nil {
		return Review{}, err
	}
	b.dropWrappers()
	for _, name := range b.scripts() {
		b.scan(name)
	}
	sum := sha256.Sum256(packed)
	return b.review(ctx, pool, Review{SHA256: hex.EncodeToString(sum[:]), Size: int64(len(packed))})
}

// ReadDir is Read for a folder, but for its node_modules and what starts with a dot. Its SHA256 is of the files' names and bytes.
// It scans only what the plugin imports, since a folder also holds tests and build scripts.
func ReadDir(ctx context.Context, dir string, pool *jsbox.Pool) (Review, error) {
	b := newBundle()
	if err := b.copyFolder(dir); err != nil {
		return Review{}, err
	}
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(b.files)) {
		fmt.Fprintf(hash, "%q %d\n%s", name, len(b.files[name]), b.files[name])
	}
	return b.review(ctx, pool, Review{SHA256: hex.EncodeToString(hash.Sum(nil)), Size: b.size})
}

func (b *bundle) review(ctx context.Context, pool *jsbox.Pool, r Review) (Review, error) {
	l, err := b.layout()
	if err != nil {
		return Review{}, err
	}
	code := b.reach(l.entry, l.entryNamedIn)
	d, err := b.declaration(ctx, pool, l)
	if err != nil {
		return Review{}, err
	}
	r.Plugin.Manifest = b.manifest(d)
	b.checkReach(r.Plugin.Manifest, d.file)
	if !b.blocked() {
		if err := b.define(ctx, pool, code, d, &r.Plugin); err != nil {
			return Review{}, err
		}
	}
	switch r.Findings = b.sorted(); {
	case b.blocked():
		r.Tier = Rejected
	case len(r.Findings) > 0:
		r.Tier, r.Code = Caution, code
	default:
		r.Tier, r.Code = Scanned, code
	}
	return r, nil
}
