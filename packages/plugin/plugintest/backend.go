package plugintest

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
)

type address struct{ collection, id string }

type record struct {
	value string
	keys  map[string]string
}

type task struct {
	pluginhost.Task
	lastRunAt *time.Time
}

// backend implements pluginhost.Backend.
type backend struct {
	site *Site
	// writing is held for a transaction, and mu for each step.
	writing, mu sync.Mutex
	records     map[address]record
	undo        map[address]*record
	tasks       []task
	now         time.Time
	lastID      int
}

func newBackend(site *Site) *backend {
	return &backend{site: site, records: map[address]record{}, now: time.Now().UTC().Truncate(time.Minute)}
}

func (b *backend) lock() (unlock func()) {
	b.mu.Lock()
	return b.mu.Unlock
}

func (b *backend) Site() plugin.Site {
	return plugin.Site{ID: "test", Name: "Test", URL: "https://site.example", Locale: "en"}
}

func (b *backend) Open(context.Context) pluginhost.Access {
	return pluginhost.Access{Content: content{b}, Taxonomies: taxonomies{b}, Media: media{b}, Users: users{b}, Email: email{b}, AI: model{b}}
}

func (b *backend) Reader(context.Context) plugin.Visitor { return b.site.Visitor }
func (b *backend) SettingsChanged(context.Context) error { return nil }

func (b *backend) Hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:16])
}

// Memory needs no encryption.
func (b *backend) Seal(_ string, value json.RawMessage) (string, error) { return string(value), nil }
func (b *backend) Unseal(_, sealed string) (json.RawMessage, error)     { return []byte(sealed), nil }

func (b *backend) Emit(_ context.Context, hook string, event json.RawMessage) error {
	defer b.lock()()
	b.site.Emitted = append(b.site.Emitted, Event{hook[strings.LastIndexByte(hook, ':')+1:], event})
	return nil
}

func (b *backend) Atomically(ctx context.Context, fn func(context.Context) error) error {
	b.writing.Lock()
	defer b.writing.Unlock()
	b.undo = map[address]*record{}
	err := fn(ctx)
	defer b.lock()()
	for at, before := range b.undo {
		if err != nil {
			b.set(at, before)
		}
	}
	return err
}

// set stores a record, or removes it, and remembers what the transaction found.
func (b *backend) set(at address, to *record) {
	if _, touched := b.undo[at]; !touched {
		b.undo[at] = nil
		if before, exists := b.records[at]; exists {
			b.undo[at] = &before
		}
	}
	if delete(b.records, at); to != nil {
		b.records[at] = *to
	}
}

func (b *backend) Read(_ context.Context, collection string, ids []string) (rows []pluginhost.Row, _ error) {
	defer b.lock()()
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		if found, exists := b.records[address{collection, id}]; exists {
			rows = append(rows, pluginhost.Row{ID: id, Value: found.value})
		}
	}
	return rows, nil
}

func (b *backend) Write(_ context.Context, collection, id, value string, keys map[string]string) error {
	defer b.lock()()
	b.set(address{collection, id}, &record{value, keys})
	return nil
}

func (b *backend) Erase(_ context.Context, collection string, ids []string) (int, error) {
	defer b.lock()()
	before := len(b.records)
	for _, id := range ids {
		b.set(address{collection, id}, nil)
	}
	return before - len(b.records), nil
}

func (b *backend) Scan(_ context.Context, span pluginhost.Span, descending bool, limit int) ([]pluginhost.Row, error) {
	rows := b.within(span)
	if slices.SortFunc(rows, func(a, b pluginhost.Row) int { return strings.Compare(a.Key, b.Key) }); descending {
		slices.Reverse(rows)
	}
	return rows[:min(limit, len(rows))], nil
}

func (b *backend) Count(_ context.Context, span pluginhost.Span) (int, error) {
	return len(b.within(span)), nil
}

func (b *backend) within(span pluginhost.Span) (rows []pluginhost.Row) {
	defer b.lock()()
	for at, found := range b.records {
		key, indexed := found.keys[span.Index]
		if span.Index == "" {
			key, indexed = at.id, true
		}
		if at.collection == span.Collection && indexed && key >= span.From && key < span.To {
			rows = append(rows, pluginhost.Row{Key: key, ID: at.id, Value: found.value})
		}
	}
	return rows
}

func (b *backend) PutTask(_ context.Context, added pluginhost.Task) error {
	defer b.lock()()
	if added.KeepWaiting && slices.ContainsFunc(b.tasks, func(t task) bool { return t.Hook == added.Hook && t.Key == added.Key }) {
		return nil
	}
	b.dropTask(added.Hook, added.Key)
	b.tasks = append(b.tasks, task{Task: added})
	return nil
}

func (b *backend) CancelSchedule(_ context.Context, name string) error {
	defer b.lock()()
	b.dropTask(plugin.Cron.Name, name)
	return nil
}

func (b *backend) dropTask(hook, key string) {
	b.tasks = slices.DeleteFunc(b.tasks, func(t task) bool { return key != "" && t.Hook == hook && t.Key == key })
}

func (b *backend) Schedules(context.Context) ([]plugin.Schedule, error) {
	defer b.lock()()
	all := []plugin.Schedule{}
	for _, t := range b.tasks {
		if t.Hook == plugin.Cron.Name {
			all = append(all, plugin.Schedule{Name: t.Name, Schedule: t.Schedule, NextRunAt: t.RunAt, LastRunAt: t.lastRunAt})
		}
	}
	slices.SortFunc(all, func(a, b plugin.Schedule) int { return strings.Compare(a.Name, b.Name) })
	return all, nil
}

// takeTask moves the time on to the first task that is due by until, or else to until.
func (b *backend) takeTask(until time.Time) (pluginhost.Task, bool) {
	defer b.lock()()
	slices.SortStableFunc(b.tasks, func(a, b task) int { return a.RunAt.Compare(b.RunAt) })
	if len(b.tasks) == 0 || b.tasks[0].RunAt.After(until) {
		b.now = until
		return pluginhost.Task{}, false
	}
	due := b.tasks[0].Task
	if b.tasks = b.tasks[1:]; due.RunAt.After(b.now) {
		b.now = due.RunAt
	}
	if next, recurs := pluginhost.NextRun(due.Schedule, b.now); recurs {
		again := task{due, new(b.now)}
		again.RunAt = next
		b.tasks = append(b.tasks, again)
	}
	return due, true
}
