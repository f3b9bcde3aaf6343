package plugin

import (
	"context"
	"encoding/json"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// Context is one call's way into one site. It ends with the call, and refuses everything afterwards.
// No part of it is nil: one whose capability is not in the manifest refuses with ErrUndeclared.
type Context struct {
	context.Context
	Manifest Manifest
	Site     Site
	Log      *slog.Logger
	KV       KV
	Settings Settings
	Jobs     Jobs
	Events   Events
	// Storage returns a collection that the manifest declares.
	Storage func(collection string) Collection
	// Commit changes records of any of those, all or none.
	Commit func(writes ...Write) error

	// Now is the server's time, in UTC.
	Now func() time.Time
	// Hash stands in for texts that must not be kept, such as an address. It is keyed for this instance, site and plugin.
	Hash func(texts ...string) string
	// Flag returns one of the plugin's flags.
	Flag func(name string) string
	// RouteURL returns the whole address of one of the plugin's routes, with a query that may be nil. It names this site.
	RouteURL func(name string, query url.Values) string

	Content    Content
	Taxonomies Taxonomies
	Media      Media
	Users      Users
	Email      Email
	AI         AI
	// HTTP reaches the manifest's hosts, at public addresses, by https.
	HTTP *http.Client

	// Reader is who asked for the reply that FilterDelivery or PageMetadata is shaping. Calling it keeps that reply out of every cache.
	Reader func() Visitor
}

// Site is the one that a call is for.
type Site struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// URL is the origin of its pages, with no trailing slash.
	URL    string `json:"url"`
	Locale string `json:"locale"`
}

// URL returns the address of a path on the site.
func (c *Context) URL(path string) string { return c.Site.URL + "/" + strings.TrimLeft(path, "/") }

// KV is JSON values by key. Keys that start with "settings:" are the settings.
type KV interface {
	// Get reads a value into a pointer, and reports whether there was one.
	Get(key string, into any) (bool, error)
	Set(key string, value any) error
	Delete(key string) (existed bool, err error)
	// List returns the values whose keys start with a prefix, in the order of their keys.
	List(prefix string) ([]Record, error)
	// Increment adds to a whole number, which starts at 0, and returns the sum. No concurrent addition is lost.
	Increment(key string, by int64) (int64, error)
}

// Settings is what the site's admin has given, with the manifest's defaults for the rest.
type Settings interface {
	// All has secrets in the clear.
	All() (Data, error)
	// Set checks a value against the manifest. Nil goes back to the default.
	Set(key string, value any) error
}

// Jobs keeps work for later. It survives a restart, and ends when the plugin is disabled.
// One plugin's jobs and schedules run one at a time in a site.
type Jobs interface {
	// Enqueue has RunJob called.
	Enqueue(job Job) error
	// Schedule has Cron called: by a cron expression in UTC, or once at an RFC 3339 time. It replaces the schedule of that name.
	Schedule(name, schedule string, data any) error
	// Cancel ends the schedule of a name.
	Cancel(name string) error
	Schedules() ([]Schedule, error)
}

// Job is one piece of work.
type Job struct {
	Name string
	Data any
	// Delay is how long it waits at least.
	Delay time.Duration
	// Key, if given, makes it replace the waiting job that has the same one. With Delay, that debounces.
	Key string
	// KeepWaiting has that one stay instead, so that a stream of calls cannot put it off.
	KeepWaiting bool
}

// Schedule is one that is set.
type Schedule struct {
	Name      string     `json:"name"`
	Schedule  string     `json:"schedule"`
	NextRunAt time.Time  `json:"nextRunAt"`
	LastRunAt *time.Time `json:"lastRunAt"`
}

// Events tells the site's other plugins.
type Events interface {
	// Emit has the hooks of EventOf(this plugin's id, name) called, later and in order.
	Emit(name string, data any) error
}

// Record is a stored value.
type Record struct {
	ID   string          `json:"id"`
	Data json.RawMessage `json:"data"`
}
