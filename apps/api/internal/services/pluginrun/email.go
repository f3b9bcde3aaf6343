package pluginrun

import (
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// AroundEmail implements mail.Hooks. It runs for each attempt.
func (r *Runner) AroundEmail(ctx context.Context, siteID string, causes []string, message email.Message, send func(email.Message) error) error {
	plugins, err := r.pluginsOf(ctx, contracts.SiteRef{ID: siteID})
	if err != nil {
		return err
	}
	event := plugin.EmailEvent{Message: plugin.Message{To: message.To[0].Email, Subject: message.Subject, Text: message.Text, HTML: message.HTML}, Source: "system"}
	if len(causes) > 0 {
		event.Source = causes[len(causes)-1]
	}
	handlers, err := r.handlers(ctx, plugins, plugin.BeforeEmail.Name, causes)
	for i := 0; i < len(handlers) && err == nil; i++ {
		err = r.ask(causedBy(causes), handlers[i], plugin.Continue, event, func(answer json.RawMessage) error {
			var changed plugin.Message
			if err := decode(answer, &changed); err != nil {
				return err
			}
			next := message
			next.To, next.Subject, next.Text, next.HTML = []email.Address{{Email: changed.To}}, changed.Subject, changed.Text, changed.HTML
			next, err := email.Prepare(next)
			if err == nil {
				message, event.Message = next, changed
			}
			return err
		})
	}
	if err == nil {
		err = r.deliver(ctx, plugins, causes, event, func() error { return send(message) })
	}
	if contracts.PluginRefused.Matches(err) {
		return email.Permanent(err)
	}
	if wanted, _ := r.Wants(ctx, plugins, contracts.Actor{Plugins: causes}, plugin.AfterEmail.Name); err != nil || !wanted {
		return err
	}
	// It has gone, so nothing that follows may have it sent again.
	if err := r.InSite(context.WithoutCancel(ctx), siteID, func(ctx context.Context) error {
		return r.announce(ctx, plugins, plugin.AfterEmail.Name, causes, func() (any, error) { return event, nil })
	}); err != nil {
		r.Logger.Warn("plugins will not hear of a message that was sent", "site", siteID, "error", err)
	}
	return nil
}

// deliver falls back on the server's driver only for a plugin whose policy is to continue.
func (r *Runner) deliver(ctx context.Context, plugins *contracts.Plugins, causes []string, event plugin.EmailEvent, send func() error) error {
	transports, err := r.handlers(ctx, plugins, plugin.DeliverEmail.Name, nil)
	if err != nil {
		return err
	}
	if len(transports) == 0 {
		return send()
	}
	first, policy := transports[0], transports[0].hook.OnError
	first.hook.OnError = plugin.Abort
	if err = r.ask(causedBy(causes), first, plugin.Abort, event, nil); policy == plugin.Continue && contracts.PluginFailed.Matches(err) {
		return send()
	}
	return err
}
