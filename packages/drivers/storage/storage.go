// Package storage is the port through which Pilcrow keeps files. A driver must pass storagetest.Run.
package storage

import (
	"context"
	"errors"
	"io"
	"iter"
	"net/url"
	"time"
)

// ErrNotFound is wrapped by the error for a key that holds nothing.
var ErrNotFound = errors.New("no such object")

// Driver opens the stores whose URLs have one of its schemes.
type Driver struct {
	Schemes []string
	// Open checks the URL and contacts nothing. Its error must not quote a secret.
	Open func(target *url.URL, options Options) (Store, error)
}

// Options is what a driver is told besides its URL.
type Options struct {
	// DataDir is the server's own folder.
	DataDir string
}

// Store holds objects by key. It is safe for concurrent use, and refuses a key that fails CheckKey.
// No key is a folder of another: with "a/b" stored, "a" is never uploaded.
type Store interface {
	// Upload streams body to its end. A reader sees the old object or the new one, never a
	// part, and an upload that fails leaves the old one. An error of body or ctx is wrapped.
	Upload(ctx context.Context, key string, body io.Reader, options UploadOptions) error
	// Download streams an object, or as much of a part as it has.
	Download(ctx context.Context, key string, part Range) (io.ReadCloser, error)
	Exists(ctx context.Context, key string) (Object, bool, error)
	// Delete succeeds for a key that holds nothing.
	Delete(ctx context.Context, key string) error
	// List yields the objects whose keys begin with prefix, in any order. They may be deleted meanwhile.
	List(ctx context.Context, prefix string) iter.Seq2[Object, error]
	// SignedUploadURL lets a client upload without passing through Pilcrow. A store
	// that cannot returns errors.ErrUnsupported, and Pilcrow takes the upload itself.
	SignedUploadURL(ctx context.Context, key string, options SignOptions) (SignedUpload, error)
	Close() error
}

// Object describes what a key holds.
type Object struct {
	Key        string
	Size       int64
	ModifiedAt time.Time
}

// UploadOptions describes a body.
type UploadOptions struct {
	// Size is -1 when unknown. Otherwise a body of another length fails the upload.
	Size        int64
	ContentType string
}

// Range is a part of an object. A Length of zero reads to the end.
type Range struct {
	Offset, Length int64
}

// SignOptions is what a signed upload is held to.
type SignOptions struct {
	Size        int64
	ContentType string
	Lifetime    time.Duration
}

// SignedUpload is a request that needs no credentials.
type SignedUpload struct {
	URL, Method string
	Headers     map[string]string
}
