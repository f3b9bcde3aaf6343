package monitor

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

func ms(key, label string) blocks.Column {
	return blocks.Column{Key: key, Label: label + ", ms", Format: "number"}
}

func weeksTable(all []week) blocks.Block {
	return blocks.Table([]blocks.Column{
		{Key: "path", Label: "Page"}, {Key: "region", Label: "From"}, ms("coldMs", "Cold"), ms("warmMs", "Warm"), ms("p95Ms", "p95"), {Key: "status", Label: "Status", Format: "badge"},
	}, all).With("empty_text", "No page has been chosen.")
}

// screen is what one interaction has the page show.
type screen struct {
	*plugin.Context
	settings
	tab int
	// outcome stands under the form that led to it.
	outcome []blocks.Block
}

const trendsTab, byHandTab, setUpTab = 0, 1, 2

func admin(ctx *plugin.Context, request plugin.Request, in blocks.Interaction) (_ blocks.Reply, err error) {
	s := screen{Context: ctx}
	switch in.ActionID {
	case "pages":
		if fault := checkPages(in.Values.Text("pages")); fault != nil {
			return blocks.Reply{}, plugin.Invalid("Pages %v.", fault)
		}
		if err = ctx.Settings.Set("pages", in.Values.Text("pages")); err == nil {
			err = enqueue(ctx, occasion{Source: scheduled, Region: home})
		}
	case "measure":
		asked := order{Path: in.Values.Text("path")}
		in.Values.Get("store", &asked.Store)
		var made result
		made, err = measureByHand(ctx, request, asked)
		s.tab, s.outcome = byHandTab, describe(made)
	case "token":
		var made issued
		made, err = newToken(ctx, request, struct{}{})
		s.tab, s.outcome = setUpTab, []blocks.Block{blocks.Banner("alert", "Copy it now", "It is shown only once."), blocks.Code(made.Token)}
	}
	if err == nil {
		s.settings, err = plugin.SettingsAs[settings](ctx)
	}
	if err != nil {
		return blocks.Reply{}, err
	}
	if in.Page == "widget:week" {
		weeks, err := weeksOf(ctx, s.settings, []string{home})
		return blocks.Show(weeksTable(weeks)), err
	}
	reply, err := s.page(in.Values)
	if in.ActionID == "pages" {
		reply = reply.Saying("The pages are saved, and are being measured.")
	}
	return reply, err
}

func (s screen) page(chosen plugin.Data) (blocks.Reply, error) {
	trends, err := s.trends(chosen)
	tabs := []blocks.Tab{{Label: "Trends", Blocks: trends}, {Label: "Measure now", Blocks: s.byHand(chosen.Text("path"))}, {Label: "Set-up", Blocks: s.setUp()}}
	tabs[s.tab].Blocks = append(tabs[s.tab].Blocks, s.outcome...)
	if len(s.paths()) == 0 && s.outcome == nil {
		s.tab = setUpTab
	}
	return blocks.Show(blocks.Tabs(tabs...).With("default_tab", s.tab)), err
}

func choice(id, label, chosen string, values ...string) blocks.Block {
	options := make([]plugin.Option, len(values))
	for i, value := range values {
		options[i] = plugin.Option{Value: value, Label: value}
	}
	return blocks.Choice("select", id, label, options...).With("initial_value", chosen)
}

func (s screen) trends(chosen plugin.Data) ([]blocks.Block, error) {
	paths, periods := s.paths(), []string{"7", "1", "30"}
	if len(paths) == 0 {
		return []blocks.Block{weeksTable(nil)}, nil
	}
	from, noRegions := regionsOf(s.Context)
	pick := func(id string, among []string) string { return among[max(slices.Index(among, chosen.Text(id)), 0)] }
	path, region, period := pick("page", paths), pick("region", from), pick("days", periods)
	days, _ := strconv.Atoi(period) // it is one of ours
	weeks, noWeeks := weeksOf(s.Context, s.settings, from)
	all, noResults := resultsOf(s.Context, path, region, days)
	marks, noDeploys := deploysOf(s.Context, s.Now().AddDate(0, 0, -days))
	return slices.Concat([]blocks.Block{
		blocks.Header("Medians of the last 7 days"), weeksTable(weeks),
		blocks.Header(fmt.Sprintf("%s, from %s", path, region)),
		blocks.Accordion("Show another", blocks.Form("show", "Show", choice("page", "Page", path, paths...), choice("region", "From", region, from...), choice("days", "Days", period, "1", "7", "30"))),
	}, s.charts(all, marks), latest(all)), errors.Join(noRegions, noWeeks, noResults, noDeploys)
}

func (s screen) byHand(path string) []blocks.Block {
	return []blocks.Block{blocks.Form("measure", "Measure",
		blocks.Input("text_input", "path", "Path").With("initial_value", cmp.Or(path, append(s.paths(), "/")[0])),
		blocks.Input("toggle", "store", "Store the result").With("description", "It is then listed, and stays out of the charts and the medians."),
	)}
}

func (s screen) setUp() []blocks.Block {
	return []blocks.Block{
		blocks.Form("pages", "Save", blocks.Input("text_input", "pages", "Pages of "+s.Site.URL+", one path on each line").With("multiline", true).With("placeholder", "/").With("initial_value", s.Pages)),
		blocks.Header("Deploys and other regions"),
		blocks.Section("Both take this site's monitor token. Send the notice once a deploy is live, and run the probe every 30 minutes."),
		blocks.Code(fmt.Sprintf("curl -H \"%s: $TOKEN\" -d commit=$COMMIT '%s'\n%s=$TOKEN pilcrow probe --server %s --site %s --region eu-west",
			tokenHeader, s.RouteURL("deploy", nil), tokenVariable, serverOf(s.Context), s.Site.ID)),
		blocks.Actions(blocks.Button("token", "Make a new token").With("confirm", blocks.Block{"text": "Any token that this site has now stops working.", "confirm": "Make it"})),
	}
}

func serverOf(ctx *plugin.Context) string {
	origin, _, _ := strings.Cut(ctx.RouteURL("", nil), "/api/")
	return origin
}
