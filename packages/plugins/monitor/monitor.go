// Package monitor measures how soon a site's pages begin to arrive.
package monitor

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

// The storage collections.
const (
	results = "results"
	deploys = "deploys"
	regions = "regions"
)

const (
	maxPages     = 20
	maxPathBytes = 200
	// maxSamples leaves room within the requests that one call may send.
	maxSamples = 40
	// home is the region of the server's own measurements.
	home = "server"
)

// Plugin returns it.
func Plugin() plugin.Plugin {
	byTime := plugin.Index{"at"}
	return plugin.Plugin{
		Manifest: plugin.Manifest{
			ID: "monitor", Version: "1.0.0", Name: "Monitor", Description: "Measures the time to first byte of chosen pages, every 30 minutes and after each deploy.",
			Capabilities: []plugin.Capability{plugin.NetworkUnrestricted},
			Storage: map[string]plugin.Indexes{
				results: {Indexes: []plugin.Index{byTime, {"path", "region", "at"}}}, deploys: {Indexes: []plugin.Index{byTime}}, regions: {Indexes: []plugin.Index{byTime}},
			},
			Settings: []plugin.Setting{
				{Key: "pages", Type: plugin.StringSetting, Label: "Pages", Description: "Paths on the site's address, one on each line.", Multiline: true, Check: checkPages},
				{Key: "samples", Type: plugin.NumberSetting, Label: "Warm requests", Default: 20, Min: new(3.0), Max: new(float64(maxSamples))},
				{Key: "coldMs", Type: plugin.NumberSetting, Label: "Cold threshold, in ms", Default: 2000, Min: new(1.0)},
				{Key: "warmMs", Type: plugin.NumberSetting, Label: "Warm threshold, in ms", Default: 500, Min: new(1.0)},
			},
			Pages:   []plugin.View{{ID: "/", Title: "Monitor"}},
			Widgets: []plugin.View{{ID: "week", Title: "Time to first byte", Size: "half"}},
		},
		Hooks: []plugin.Hook{
			plugin.Activate.Handle(func(ctx *plugin.Context, _ struct{}) error { return ctx.Jobs.Schedule("measure", "@every 30m", nil) }),
			plugin.Cron.Handle(onSchedule).WithTimeout(plugin.MaxTimeout),
			plugin.RunJob.Handle(measureForJob).WithTimeout(plugin.MaxTimeout),
		},
		Routes: []plugin.Route{
			withToken(plugin.Post("deploy", noteDeploy)), withToken(plugin.Get("plan", planOf)), withToken(plugin.Post("results", takeResults)),
			plugin.Post("measure", measureByHand).WithRate(20), plugin.Get("summary", summarise), plugin.Post("token", newToken),
			blocks.Route(admin),
		},
		Commands: []plugin.Command{{Name: "probe", Summary: "Measure a site's pages from here, for its plugin monitor", Define: defineProbe}},
	}
}

type settings struct {
	Pages   string  `json:"pages"`
	Samples float64 `json:"samples"`
	ColdMS  float64 `json:"coldMs"`
	WarmMS  float64 `json:"warmMs"`
}

func (s settings) paths() (paths []string) {
	for _, path := range strings.Fields(s.Pages) {
		if !slices.Contains(paths, path) {
			paths = append(paths, path)
		}
	}
	return paths
}

func checkPages(text string) (err error) {
	paths := settings{Pages: text}.paths()
	if len(paths) > maxPages {
		return fmt.Errorf("must be at most %d", maxPages)
	}
	for _, path := range paths {
		err = cmp.Or(err, checkPath(path))
	}
	return err
}

func checkPath(path string) error {
	if _, err := url.ParseRequestURI(path); err != nil || !strings.HasPrefix(path, "/") || len(path) > maxPathBytes {
		return errors.New("must be paths such as /posts/hello, of up to 200 bytes, and with %20 for a space")
	}
	return nil
}

// plan is what there is to measure.
type plan struct {
	Origin  string   `json:"origin"`
	Paths   []string `json:"paths"`
	Samples int      `json:"samples"`
}

func planOf(ctx *plugin.Context, _ plugin.Request, _ struct{}) (plan, error) {
	given, err := plugin.SettingsAs[settings](ctx)
	return plan{ctx.Site.URL, append([]string{}, given.paths()...), int(given.Samples)}, err
}
