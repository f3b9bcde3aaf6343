package pluginrun

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// backend implements pluginhost.Backend. Whatever it is asked, it is for its one site and plugin.
type backend struct {
	*Runner
	records       Records
	lane          contracts.Lane
	logger        *slog.Logger
	plugins       atomic.Pointer[contracts.Plugins]
	shapesReplies bool
}

func (b *backend) Site() plugin.Site {
	of := b.plugins.Load()
	return plugin.Site{ID: of.SiteID, Name: of.Name, URL: strings.TrimRight(cmp.Or(of.URL, b.PublicURL), "/"), Locale: of.Locale}
}

// actor has an admin's rights, which the plugin's capabilities narrow.
func (b *backend) actor(ctx context.Context) contracts.Actor {
	return contracts.Actor{SiteID: b.lane.SiteID, Role: contracts.Admin, Via: contracts.ViaPlugin, Plugins: append(slices.Clone(causesOf(ctx)), b.lane.Lane)}
}

func (b *backend) Open(ctx context.Context) pluginhost.Access {
	return b.Runner.Site.Open(ctx, b.actor(ctx))
}

type readerKey struct{}

func (b *backend) Reader(ctx context.Context) plugin.Visitor {
	reader, _ := ctx.Value(readerKey{}).(plugin.Visitor)
	reader.Header = reader.Header.Clone()
	return reader
}

func (b *backend) SettingsChanged(ctx context.Context) error {
	if !b.shapesReplies {
		return nil
	}
	return b.Kernel.Emit(ctx, contracts.Change{By: b.actor(ctx), Outdates: []string{contracts.SiteTag.Of(b.lane.SiteID)}})
}

func (b *backend) label(key string) string {
	return strings.Join([]string{"plugin", b.lane.SiteID, b.lane.Lane, key}, " ")
}

func (b *backend) Hash(text string) string { return b.Box.Digest(b.label(text)) }

func (b *backend) Seal(key string, value json.RawMessage) (string, error) {
	return b.Box.Seal(b.label(key), string(value))
}

func (b *backend) Unseal(key, sealed string) (json.RawMessage, error) {
	var value string
	err := b.Box.Open(b.label(key), sealed, &value)
	return json.RawMessage(value), err
}

func (b *backend) Atomically(ctx context.Context, fn func(context.Context) error) error {
	return Outward(b.logger, b.records.Atomically(ctx, fn))
}

func (b *backend) Read(ctx context.Context, collection string, ids []string) ([]pluginhost.Row, error) {
	rows, err := b.records.Read(ctx, collection, ids)
	return rows, Outward(b.logger, err)
}

func (b *backend) Scan(ctx context.Context, span pluginhost.Span, descending bool, limit int) ([]pluginhost.Row, error) {
	rows, err := b.records.Scan(ctx, span, descending, limit)
	return rows, Outward(b.logger, err)
}

func (b *backend) Count(ctx context.Context, span pluginhost.Span) (int, error) {
	count, err := b.records.Count(ctx, span)
	return count, Outward(b.logger, err)
}

// Write and Erase come only within Atomically.
func (b *backend) Write(ctx context.Context, collection, id, value string, keys map[string]string) error {
	return b.records.Write(ctx, collection, id, value, keys)
}

func (b *backend) Erase(ctx context.Context, collection string, ids []string) (int, error) {
	return b.records.Erase(ctx, collection, ids)
}

var errOurs = errors.New("the server failed; its log has the cause")

// Outward makes an error fit for a plugin to read. The text of an internal one goes to the log alone.
func Outward(logger *slog.Logger, err error) error {
	known := []error{plugin.ErrInvalid, plugin.ErrConflict, plugin.ErrUndeclared, errOurs, context.Canceled, context.DeadlineExceeded}
	switch refusal, refused := contracts.AsRefusal(err); {
	case err == nil, slices.ContainsFunc(known, func(kind error) bool { return errors.Is(err, kind) }):
		return err
	case !refused:
		logger.Error("the server failed a plugin's call", "error", err)
		return errOurs
	case refusal.Code.Kind == contracts.KindConflict:
		return fmt.Errorf("%w: %s", plugin.ErrConflict, refusal.Message)
	case refusal.Code.Kind == contracts.KindUnavailable:
		return errors.New(refusal.Message)
	default:
		return fmt.Errorf("%w: %s", plugin.ErrInvalid, refusal.Message)
	}
}
