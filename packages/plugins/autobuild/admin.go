package autobuild

import (
	"cmp"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

var columns = []blocks.Column{
	{Key: "at", Label: "When", Format: "relative_time"}, {Key: "cause", Label: "Cause"}, {Key: "outcome", Label: "Outcome", Format: "badge"}, {Key: "detail", Label: "Detail"},
}

func admin(ctx *plugin.Context, _ plugin.Request, in blocks.Interaction) (blocks.Reply, error) {
	var toast string
	var err error
	switch in.ActionID {
	case "save":
		toast, err = "The settings are saved.", save(ctx, in.Values)
	case "remove":
		toast, err = "The hook is removed.", ctx.Settings.Set("hookUrl", nil)
	case "build":
		if failure := build(ctx, "By hand"); failure != nil {
			reply, err := page(ctx)
			return reply.Warning("No build has started: " + failure.Error()), err
		}
		toast = "A build has been asked for."
	}
	if err != nil {
		return blocks.Reply{}, err
	}
	reply, err := page(ctx)
	if toast != "" {
		reply = reply.Saying(toast)
	}
	return reply, err
}

func save(ctx *plugin.Context, values plugin.Data) error {
	if hook := strings.TrimSpace(values.Text("hookUrl")); hook != "" {
		if err := checkHook(hook); err != nil {
			return plugin.Invalid("The deploy hook %v.", err)
		}
		if err := ctx.Settings.Set("hookUrl", hook); err != nil {
			return err
		}
	}
	var chosen []string
	values.Get("collections", &chosen)
	return ctx.Settings.Set("collections", strings.Join(chosen, ", "))
}

func page(ctx *plugin.Context) (blocks.Reply, error) {
	var calls []call
	_, noCalls := ctx.KV.Get(callsKey, &calls)
	given, noSettings := plugin.SettingsAs[settings](ctx)
	models, noModels := ctx.Content.Collections()
	return blocks.Show(slices.Concat(status(given.HookURL), []blocks.Block{
		blocks.Form("save", "Save",
			blocks.Input("secret_input", "hookUrl", "Deploy hook URL").With("has_value", given.HookURL != ""),
			blocks.Choice("checkbox", "collections", "Only for these collections", optionsOf(models, given.chosen())...).With("initial_value", given.chosen()),
		),
		blocks.Header("Latest calls"),
		blocks.Table(columns, calls).With("empty_text", "The hook has not been called yet."),
	})...), errors.Join(noCalls, noSettings, noModels)
}

func optionsOf(models []plugin.Model, chosen []string) (options []plugin.Option) {
	for _, model := range models {
		options = append(options, plugin.Option{Value: model.Slug, Label: model.Label})
	}
	for _, slug := range unknownAmong(chosen, models) {
		options = append(options, plugin.Option{Value: slug, Label: slug + " (there is none, so every collection counts)"})
	}
	return options
}

func status(hook string) []blocks.Block {
	address, err := url.Parse(strings.TrimSpace(hook))
	if hook == "" || err != nil {
		return []blocks.Block{blocks.Banner("alert", "There is no deploy hook yet", "Make one in your project's settings at Cloudflare Pages, Netlify or Vercel, and paste it here.")}
	}
	provider := map[string]string{"api.cloudflare.com": "Cloudflare Pages", "api.netlify.com": "Netlify", "api.vercel.com": "Vercel"}[address.Hostname()]
	return []blocks.Block{
		blocks.Fields(blocks.Fact{Label: "Builds at", Value: cmp.Or(provider, "Another host")}, blocks.Fact{Label: "Hook", Value: "https://" + address.Host + "/••••••••"}),
		blocks.Actions(
			blocks.Button("build", "Build now").With("style", "primary"),
			blocks.Button("remove", "Remove the hook").With("confirm", blocks.Block{"text": "The site will no longer be built when an entry is published."}),
		),
	}
}
