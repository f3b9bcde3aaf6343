package pluginrun

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// decode reads a plugin's answer as the body of a request would be read.
func decode(answer json.RawMessage, into any) error {
	clean, err := jsonguard.Clean(answer, contracts.MaxJSONDepth)
	if err == nil {
		decoder := json.NewDecoder(bytes.NewReader(clean))
		if _, isFilter := into.(*[]filtered); isFilter {
			decoder.DisallowUnknownFields() // a misspelt key would show what it meant to hide
		}
		err = decoder.Decode(into)
	}
	if err != nil {
		return fmt.Errorf("its answer is not of the form that this hook takes: %w", err)
	}
	return nil
}

// AroundSave implements content.Hooks.
func (r *Runner) AroundSave(ctx context.Context, c contracts.Collection, who contracts.Actor, id string, sent contracts.Data, save func(contracts.Data) error) error {
	handlers, err := r.handlers(ctx, c.Plugins, plugin.BeforeSave.Name, who.Plugins)
	data, changers := plugin.Data{}, []handler{}
	maps.Copy(data, sent)
	for i := 0; i < len(handlers) && err == nil; i++ {
		event := plugin.SaveEvent{Content: data, Collection: c.Slug, IsNew: id == "", ID: id}
		err = r.ask(causedBy(who.Plugins), handlers[i], plugin.Continue, event, func(answer json.RawMessage) error {
			// Decoded over what was sent, so that no answer loses a value by leaving it out.
			changed := maps.Clone(data)
			if err := decode(answer, &changed); err != nil {
				return err
			}
			if !maps.EqualFunc(changed, data, slices.Equal) {
				data, changers = changed, append(changers, handlers[i])
			}
			return nil
		})
	}
	if err != nil {
		return err
	}
	spoilt := save(contracts.Data(data))
	if refusal, refused := contracts.AsRefusal(spoilt); !refused || len(changers) == 0 || !isAboutValues(refusal) {
		return spoilt
	}
	if slices.ContainsFunc(changers, func(h handler) bool { return h.hook.OnError == plugin.Abort }) {
		return spoilt
	}
	if err = save(sent); err == nil {
		for _, h := range changers {
			r.Failed(h.Running, h.hook.Name, fmt.Errorf("the entry was saved without plugins' changes, since %w", spoilt))
		}
	}
	return err
}

func isAboutValues(refusal *contracts.Error) bool {
	_, namesValues := refusal.Details.(contracts.IssueDetails)
	return namesValues || refusal.Code.Kind == contracts.KindForbidden
}

// BeforeDelete implements content.Hooks.
func (r *Runner) BeforeDelete(ctx context.Context, c contracts.Collection, who contracts.Actor, id string, permanent bool) error {
	handlers, err := r.handlers(ctx, c.Plugins, plugin.BeforeDelete.Name, who.Plugins)
	for i := 0; i < len(handlers) && err == nil; i++ {
		err = r.ask(causedBy(who.Plugins), handlers[i], plugin.Continue, plugin.DeleteEvent{ID: id, Collection: c.Slug, Permanent: permanent}, nil)
	}
	return err
}

// FollowEntries subscribes in the transaction, so a hook is queued if and only if its change commits.
func (r *Runner) FollowEntries(ctx context.Context, event contracts.EntryChanged) error {
	c, live := event.Schema, len(event.Outdates) > 0
	if c.Plugins == nil {
		return nil
	}
	if event.Action == contracts.ContentTrashed || event.Action == contracts.ContentDeleted {
		return r.announce(ctx, c.Plugins, plugin.AfterDelete.Name, event.By.Plugins, func() (any, error) {
			return plugin.DeleteEvent{ID: event.Entry.ID, Collection: c.Slug, Permanent: event.Action == contracts.ContentDeleted, Live: live}, nil
		})
	}
	signal := map[contracts.Action]plugin.Signal[plugin.EntryEvent]{
		contracts.ContentCreated: plugin.AfterSave, contracts.ContentUpdated: plugin.AfterSave,
		contracts.ContentDraftDiscarded: plugin.AfterSave, contracts.ContentRevisionRestored: plugin.AfterSave,
		contracts.ContentPublished: plugin.AfterPublish, contracts.ContentUnpublished: plugin.AfterUnpublish, contracts.ContentRestored: plugin.AfterRestore,
		contracts.ContentScheduled: plugin.AfterSchedule, contracts.ContentUnscheduled: plugin.AfterUnschedule,
	}[event.Action]
	return r.announce(ctx, c.Plugins, signal.Name, event.By.Plugins, func() (any, error) {
		entry := event.Entry
		if event.Draft != nil {
			entry.Data = event.Draft
		}
		described, err := r.Site.Entries(ctx, c, []contracts.Entry{entry}, false)
		return plugin.EntryEvent{Content: described[0], Collection: c.Slug, IsNew: event.Action == contracts.ContentCreated, Live: live}, err
	})
}
