// Package pluginbundle reads and reviews the bundle of a JavaScript plugin.
package pluginbundle

import (
	"context"
	"errors"
	"io"

	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Tier is what a review comes to.
type Tier string

// The tiers.
const (
	Scanned  Tier = "scanned"
	Caution  Tier = "caution"
	Rejected Tier = "rejected"
)

// Finding is one thing that a review has noticed.
type Finding struct {
	Rule     string `json:"rule"`
	Blocking bool   `json:"blocking"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Message  string `json:"message"`
}

// Review is what is known of a bundle.
type Review struct {
	SHA256   string
	Size     int64
	Tier     Tier
	Findings []Finding
	Plugin   plugin.Plugin
	Code     jsbox.Code
}

// MaxPackedBytes is the size of the largest bundle.
const MaxPackedBytes = 10 << 20

// ErrUnreadable is wrapped for a file that is no bundle, or is past a limit.
var ErrUnreadable = errors.New("the bundle cannot be read")

// Read reviews a bundle.
func Read(ctx context.Context, file io.Reader, pool *jsbox.Pool) (Review, error) {
	return Review{}, errors.ErrUnsupported
}

// ReadDir reviews a folder.
func ReadDir(ctx context.Context, dir string, pool *jsbox.Pool) (Review, error) {
	return Review{}, errors.ErrUnsupported
}

// Stamp changes when ReadDir's result could.
func Stamp(dir string) (string, error) { return "", errors.ErrUnsupported }
