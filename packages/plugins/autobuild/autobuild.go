// Package autobuild has a static site built again when what is published changes.
package autobuild

import (
	"errors"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

// quiet is how long nothing must change before the hook is called.
const quiet = 5 * time.Second

// Plugin returns it.
func Plugin() plugin.Plugin {
	return plugin.Plugin{
		Manifest: plugin.Manifest{
			ID: "autobuild", Version: "1.0.0", Name: "Autobuild",
			Description:  "Calls a deploy hook of Cloudflare Pages, Netlify or Vercel when an entry is published, unpublished or deleted.",
			Capabilities: []plugin.Capability{plugin.ContentRead, plugin.NetworkUnrestricted},
			Settings: []plugin.Setting{
				{Key: "hookUrl", Type: plugin.SecretSetting, Label: "Deploy hook URL", Check: checkHook},
				{Key: "collections", Type: plugin.StringSetting, Label: "Collections", Description: "Slugs, separated by commas. Without any, all of them."},
			},
			Pages: []plugin.View{{ID: "/", Title: "Autobuild"}},
		},
		Hooks: []plugin.Hook{
			follow(plugin.AfterPublish, "Published"), follow(plugin.AfterUnpublish, "Unpublished"), follow(plugin.AfterRestore, "Restored"),
			follow(plugin.AfterSave, "Changed"), // a collection may have no drafts
			plugin.AfterDelete.Handle(func(ctx *plugin.Context, e plugin.DeleteEvent) error {
				return changed(ctx, e.Live, "Deleted", e.Collection)
			}),
			plugin.RunJob.Handle(func(ctx *plugin.Context, job plugin.TaskEvent) error { return build(ctx, job.Name) }).WithTimeout(plugin.MaxTimeout),
		},
		Routes: []plugin.Route{blocks.Route(admin), plugin.Get("latest", latest).AsPublic().WithRate(1200)},
	}
}

type settings struct {
	HookURL     string `json:"hookUrl"`
	Collections string `json:"collections"`
}

func (s settings) chosen() []string {
	return strings.Fields(strings.ToLower(strings.ReplaceAll(s.Collections, ",", " ")))
}

func unknownAmong(chosen []string, models []plugin.Model) []string {
	return slices.DeleteFunc(slices.Clone(chosen), func(slug string) bool {
		return slices.ContainsFunc(models, func(model plugin.Model) bool { return model.Slug == slug })
	})
}

func checkHook(text string) error {
	if address, err := url.Parse(strings.TrimSpace(text)); err != nil || address.Scheme != "https" || address.Hostname() == "" {
		return errors.New("must be an address that starts with https://")
	}
	return nil
}

func follow(signal plugin.Signal[plugin.EntryEvent], how string) plugin.Hook {
	return signal.Handle(func(ctx *plugin.Context, e plugin.EntryEvent) error { return changed(ctx, e.Live, how, e.Collection) })
}

func changed(ctx *plugin.Context, live bool, how, collection string) error {
	if !live {
		return nil
	}
	given, err := plugin.SettingsAs[settings](ctx)
	if err != nil || given.HookURL == "" {
		return err
	}
	if chosen := given.chosen(); len(chosen) > 0 && !slices.Contains(chosen, collection) {
		// One that was chosen may have this name now, and a build too many does less harm than none.
		if models, err := ctx.Content.Collections(); err != nil || len(unknownAmong(chosen, models)) == 0 {
			return err
		}
	}
	return ctx.Jobs.Enqueue(plugin.Job{Name: how + " in " + collection, Key: "build", Delay: quiet})
}
