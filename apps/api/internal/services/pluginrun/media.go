package pluginrun

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// BeforeUpload implements media.Hooks.
func (r *Runner) BeforeUpload(ctx context.Context, who contracts.Actor, filename string, file contracts.MediaFile, rename func(string) error) error {
	plugins, err := r.pluginsOf(ctx, contracts.SiteRef{ID: who.SiteID})
	if err != nil || r.Within(ctx) {
		return err
	}
	handlers, err := r.handlers(ctx, plugins, plugin.BeforeUpload.Name, who.Plugins)
	for i := 0; i < len(handlers) && err == nil; i++ {
		event := plugin.UploadEvent{File: plugin.Upload{Name: filename, Type: file.MimeType, Size: file.Size}}
		err = r.ask(causedBy(who.Plugins), handlers[i], plugin.Continue, event, func(answer json.RawMessage) (err error) {
			if err = decode(answer, &event.File); err == nil {
				err = rename(event.File.Name)
			}
			if err == nil {
				filename = event.File.Name
			}
			return err
		})
	}
	return err
}

// FollowMedia subscribes in the transaction.
func (r *Runner) FollowMedia(ctx context.Context, change contracts.Change) error {
	if change.Action != contracts.MediaCreated {
		return nil
	}
	plugins, err := r.pluginsOf(ctx, contracts.SiteRef{ID: change.By.SiteID})
	if err != nil {
		return err
	}
	return r.announce(ctx, plugins, plugin.AfterUpload.Name, change.By.Plugins, func() (any, error) {
		file, err := r.Site.Open(ctx, contracts.Operator(change.By.SiteID)).Media.Get(change.TargetID)
		return plugin.MediaEvent{Media: *cmp.Or(file, new(plugin.File))}, err
	})
}
