package pluginrun

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// A filter gets entries in lots, so that a sitemap fits a sandbox.
const entriesAtOnce, bytesAtOnce = 100, 2 << 20

// askForReader is ask for a hook that shapes a reply. That reply is shared only if the hook went by its event and its settings alone,
// which outdate the cache when they change. Who the reader is, it can learn only by giving that up.
func (r *Runner) askForReader(ctx context.Context, h handler, unlessStated plugin.ErrorPolicy, event any, accept func(json.RawMessage) error) error {
	var witness pluginhost.Witness
	policy := cmp.Or(h.hook.OnError, unlessStated)
	h.hook.OnError = plugin.Abort
	err := r.ask(witness.In(context.WithValue(causedBy(nil), readerKey{}, r.Reader(ctx))), h, plugin.Abort, event, accept)
	if witness.Load() || err != nil {
		reading.Narrow(ctx, reading.Personal)
	}
	if policy == plugin.Continue && contracts.PluginFailed.Matches(err) {
		return nil
	}
	return err
}

// Filters implements entries.Filter. A read within a write is for somebody who has been let in already.
func (r *Runner) Filters(ctx context.Context, c contracts.Collection) (bool, error) {
	all, err := r.rosterOf(ctx, c.Plugins)
	if err != nil || r.Within(ctx) {
		return false, err
	}
	if all.absent != "" {
		return false, contracts.PluginFailed.Errorf("The plugin %s decides what readers may see, and cannot run. The site's admin can update or disable it.", all.absent)
	}
	return len(all.byHook[plugin.FilterDelivery.Name]) > 0, nil
}

// Apply implements entries.Filter.
func (r *Runner) Apply(ctx context.Context, c contracts.Collection, all []contracts.Entry) (passed []contracts.Entry, err error) {
	handlers, err := r.handlers(ctx, c.Plugins, plugin.FilterDelivery.Name, nil)
	for rest := all; len(rest) > 0 && err == nil; {
		size := 0
		for bytes := 0; size < min(len(rest), entriesAtOnce) && bytes < bytesAtOnce; size++ {
			for _, value := range rest[size].Data {
				bytes += len(value)
			}
		}
		lot := rest[:size]
		for i := 0; i < len(handlers) && len(lot) > 0 && err == nil; i++ {
			lot, err = r.filter(ctx, handlers[i], c, lot)
		}
		passed, rest = append(passed, lot...), rest[size:]
	}
	if err != nil {
		return nil, err
	}
	if len(passed) < len(all) {
		reading.Shows(ctx, contracts.ListTag.Of(c.ID)) // an edit may bring one back
	}
	return passed, nil
}

// filtered shadows Note, so that it stays as the plugin wrote it.
type filtered struct {
	plugin.Filtered
	Note json.RawMessage `json:"note"`
}

func (r *Runner) filter(ctx context.Context, h handler, c contracts.Collection, lot []contracts.Entry) ([]contracts.Entry, error) {
	described, err := r.Site.Entries(ctx, c, lot, true)
	if err != nil {
		return nil, err
	}
	var changes []filtered
	err = r.askForReader(ctx, h, plugin.Abort, plugin.DeliveryEvent{Collection: c.Slug, Entries: described}, func(answer json.RawMessage) error {
		var answered []filtered
		if err := decode(answer, &answered); err != nil {
			return err
		}
		for _, change := range answered {
			if err := checkFiltered(c, lot, change.Filtered); err != nil {
				return err
			}
		}
		changes = answered
		return nil
	})
	for _, change := range changes {
		if at := slices.IndexFunc(lot, func(e contracts.Entry) bool { return e.ID == change.ID }); at >= 0 && change.Withhold {
			lot = slices.Delete(slices.Clone(lot), at, at+1)
		} else if at >= 0 {
			alter(&lot[at], h.Manifest.ID, change.Data, change.Note)
		}
	}
	return lot, err
}

// checkFiltered is strict, since a filter that misses its mark shows what it meant to hide.
func checkFiltered(c contracts.Collection, lot []contracts.Entry, change plugin.Filtered) error {
	if !slices.ContainsFunc(lot, func(e contracts.Entry) bool { return e.ID == change.ID }) {
		return fmt.Errorf("it answered for %q, which is no entry of the event", contracts.Excerpt(change.ID))
	}
	for slug, value := range change.Data {
		if f, found := c.Field(slug); !contracts.NoValue(value) && (!found || f.Storage == contracts.StoreLinks || !fieldtypes.Fits(f.FieldOptions, value)) {
			return fmt.Errorf("its value for %q fits no field of %s", contracts.Excerpt(slug), c.Slug)
		}
	}
	return nil
}

func alter(e *contracts.Entry, pluginID string, data plugin.Data, note json.RawMessage) {
	for slug, value := range data {
		if !slices.Equal(value, e.Data[slug]) {
			e.Altered = append(e.Altered, slug)
		}
		if e.Data[slug] = value; contracts.NoValue(value) {
			delete(e.Data, slug)
		}
	}
	if !contracts.NoValue(note) {
		e.Notes = contracts.Data(plugin.Data(e.Notes).With(pluginID, note))
	}
}
