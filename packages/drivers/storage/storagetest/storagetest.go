// Package storagetest is the conformance suite for storage drivers.
package storagetest

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

// Run checks the storage contract. open must return an empty store each time.
func Run(t *testing.T, open func(*testing.T) storage.Store) {
	for name, check := range map[string]func(subject){
		"returns the bytes it was given":       roundTrip,
		"returns a part":                       ranges,
		"reports a missing key as not found":   missingKey,
		"lists by prefix":                      listing,
		"refuses a key that could escape":      badKeys,
		"keeps nothing from a failed upload":   failedUploads,
		"never shows part of an upload":        overwriting,
		"holds a signed upload to its promise": signedUpload,
		"lets a signed upload expire":          signedExpiry,
		"takes a body of unknown size":         unknownSize,
		"stops when its context has ended":     endedContext,
		"lists past one page":                  longListing,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := subject{t, open(t)}
			check(s)
			s.must(s.store.Close())
		})
	}
}

type subject struct {
	*testing.T
	store storage.Store
}

func (s subject) must(err error) {
	if s.Helper(); err != nil {
		s.Fatal(err)
	}
}

func (s subject) upload(key, content string) error {
	// Not seekable, as a request's body is not.
	body := io.MultiReader(strings.NewReader(content))
	return s.store.Upload(s.Context(), key, body, storage.UploadOptions{Size: int64(len(content)), ContentType: "text/plain"})
}

func (s subject) read(key string, part storage.Range) string {
	s.Helper()
	body, err := s.store.Download(s.Context(), key, part)
	s.must(err)
	content, err := io.ReadAll(body)
	s.must(err)
	s.must(body.Close())
	return string(content)
}

func (s subject) holds(key, want string) {
	s.Helper()
	if got := s.read(key, storage.Range{}); got != want {
		s.Errorf("%s holds %.40q, want %.40q", key, got, want)
	}
}

func (s subject) lists(prefix string, want ...string) {
	s.Helper()
	var keys []string
	for object, err := range s.store.List(s.Context(), prefix) {
		s.must(err)
		keys = append(keys, object.Key)
	}
	if slices.Sort(keys); !slices.Equal(keys, want) {
		s.Errorf("under %q are %v, want %v", prefix, keys, want)
	}
}

func (s subject) listError(ctx context.Context, prefix string) error {
	for _, err := range s.store.List(ctx, prefix) {
		if err != nil {
			return err
		}
	}
	return nil
}
