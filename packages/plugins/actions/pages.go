package actions

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/url"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const maxPages, maxAmounts, maxRegions = 100, 8, 100

type kind string

const donation, petition, pledge kind = "donation", "petition", "pledge"

// kindWords is how a kind of page is spoken of.
type kindWords struct{ name, button, thanks, counted string }

func (k kind) words() kindWords {
	return map[kind]kindWords{
		donation: {"Donation", "Continue to payment", "Thank you for your support.", "intents to give"},
		petition: {"Petition", "Sign the petition", "Your name is on the petition.", "signatures"},
		pledge:   {"Pledge", "Take the pledge", "Your pledge is counted.", "pledges"},
	}[k]
}

type page struct {
	identity
	Campaign  string `json:"campaign"`
	Kind      kind   `json:"kind"`
	Published bool   `json:"published,omitempty"`

	Title    string `json:"title"`
	Body     string `json:"body,omitempty"`
	Button   string `json:"button,omitempty"`
	Thanks   string `json:"thanks,omitempty"`
	Summary  string `json:"summary,omitempty"`
	ImageURL string `json:"imageUrl,omitempty"`
	ImageAlt string `json:"imageAlt,omitempty"`

	// Goal is people, or for a donation whole units of the currency, as Amounts are.
	Goal     int64             `json:"goal,omitempty"`
	Amounts  []int64           `json:"amounts,omitempty"`
	Regions  []regionalAmounts `json:"regions,omitempty"`
	Variants []variant         `json:"variants,omitempty"`
}

type regionalAmounts struct {
	Region  region  `json:"region"`
	Amounts []int64 `json:"amounts"`
}

// amountsIn falls back from a state to its country, and then to the page's own.
func (p page) amountsIn(visitors region) []int64 {
	for _, wanted := range []region{visitors, visitors.country()} {
		if i := slices.IndexFunc(p.Regions, func(r regionalAmounts) bool { return r.Region == wanted }); i >= 0 {
			return p.Regions[i].Amounts
		}
	}
	return p.Amounts
}

func (p page) thanks() string { return cmp.Or(p.Thanks, p.Kind.words().thanks) }

func (p page) address(ctx *plugin.Context, switches ...string) string {
	query := url.Values{"id": {p.ID}}
	for _, name := range switches {
		query.Set(name, "true")
	}
	return ctx.RouteURL("page", query)
}

// image is the whole address of its picture, or empty if the page's policy would not show that.
func (p page) image(ctx *plugin.Context) string {
	own, _ := url.Parse(p.address(ctx)) // the server's address is valid
	image, err := own.Parse(p.ImageURL)
	if p.ImageURL == "" || err != nil {
		return ""
	}
	if hasScheme(p.ImageURL, "https") || p.ImageURL[0] == '/' && image.Host == own.Host || hasScheme(p.ImageURL, own.Scheme) && image.Host == own.Host {
		return image.String()
	}
	return ""
}

func (p page) check(ctx *plugin.Context) error {
	err := cmp.Or(
		ensure(p.Kind.words().name != "", "The kind must be donation, petition or pledge."), required("Title", p.Title), checkID("The id", p.ID),
		checkWording("", p.Title, p.Body, p.Button), checkText("The thank-you", p.Thanks, 2000), checkLine("The summary", p.Summary, 300),
		ensure(p.ImageURL == "" || len(p.ImageURL) <= maxAddress && p.image(ctx) != "", "The picture must be on this server, or at an address that starts with https://."),
		checkLine("The picture's description", p.ImageAlt, 300),
		ensure(p.Goal >= 0 && p.Goal <= 1e12, "The goal must be a whole number, from 0 to a million million."),
		ensure(p.Kind == donation || len(p.Amounts)+len(p.Regions) == 0, "Only a donation page has amounts."),
		checkAmounts(p.Amounts), ensure(len(p.Regions) <= maxRegions, "A page has amounts for at most %d regions.", maxRegions), checkVariants(p.Variants),
	)
	for i := 0; i < len(p.Regions) && err == nil; i++ {
		r := p.Regions[i]
		isFirst := !slices.ContainsFunc(p.Regions[:i], func(other regionalAmounts) bool { return other.Region == r.Region })
		err = cmp.Or(r.Region.check(), ensure(isFirst, "%s is listed twice.", r.Region), ensure(len(r.Amounts) > 0, "%s has no amounts.", r.Region), checkAmounts(r.Amounts))
	}
	return err
}

func checkWording(of, title, body, button string) error {
	return cmp.Or(checkLine("The title"+of, title, 200), checkText("The text"+of, body, 10_000), checkLine("The button"+of, button, 60))
}

func checkAmounts(amounts []int64) error {
	distinct := slices.Compact(slices.Sorted(slices.Values(amounts)))
	inRange := len(amounts) == 0 || distinct[0] >= 1 && distinct[len(distinct)-1] <= maxAmount
	return ensure(inRange && len(distinct) == len(amounts) && len(amounts) <= maxAmounts, "Suggest up to %d different amounts, each from 1 to %s.", maxAmounts, grouped(maxAmount))
}

func loadPage(ctx *plugin.Context, id string) (page, error) {
	return load[page](ctx, pages, "page", id)
}

func allPages(ctx *plugin.Context) ([]page, error) { return loadAll[page](ctx, pages, nil) }

// pagesOf returns a campaign's, and their tallies by id.
func pagesOf(ctx *plugin.Context, campaignID string) ([]page, map[string]tally, error) {
	all, err := loadAll[page](ctx, pages, plugin.Where{"campaign": campaignID})
	if err != nil {
		return nil, nil, err
	}
	ids := make([]string, len(all))
	for i, p := range all {
		ids[i] = p.ID
	}
	counted, err := plugin.ByID[tally](ctx.Storage(tallies), ids...)
	return all, counted, err
}

func savePage(ctx *plugin.Context, p page) (page, error) {
	c, err := loadCampaign(ctx, p.Campaign)
	needsProcessor := p.Published && p.Kind == donation
	if err := cmp.Or(p.check(ctx), err, ensure(!needsProcessor || c.ProcessorURL != "", "Give the campaign a processor's address before you publish a donation page.")); err != nil {
		return p, err
	}
	return plugin.Update(ctx, pages, p.ID, func(stored *page, exists bool) (_ []plugin.Write, err error) {
		before := *stored
		*stored = p
		if stored.identity, err = p.succeeding(before.identity, "page"); err != nil {
			return nil, err
		}
		if !exists {
			return []plugin.Write{{Collection: tallies, ID: p.ID, Data: tally{}}}, checkRoom(ctx, pages, plugin.Where{"campaign": c.ID}, maxPages, "campaign")
		}
		return nil, ensure(p.Kind == before.Kind && p.Campaign == before.Campaign, "A page keeps its kind and its campaign.")
	})
}

// deletePage leaves people's data to those who may see it.
func deletePage(ctx *plugin.Context, id string) error {
	read, err := load[json.RawMessage](ctx, tallies, "page", id)
	var counted tally
	if err := cmp.Or(err, json.Unmarshal(read, &counted)); err != nil {
		return err
	}
	if counted.total().Conversions > 0 {
		return conflict("This page has submissions. Unpublish it, or have an admin delete them under Supporters first.")
	}
	err = ctx.Commit(plugin.Write{Collection: pages, ID: id, Delete: true}, plugin.Write{Collection: tallies, ID: id, Delete: true, IfStill: read})
	if errors.Is(err, plugin.ErrChanged) {
		return conflict("This page is being visited. Unpublish it first.")
	}
	return err
}
