package actions

import (
	"cmp"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/internal/bots"
)

// visit is somebody at a published page.
type visit struct {
	page     page
	campaign campaign
	tally    tally
	settings settings
	region   region
	variant  variant
}

// arrive answers for a draft as for a page that does not exist.
func arrive(ctx *plugin.Context, visitor plugin.Visitor, pageID, visitorID string) (v visit, err error) {
	if v.page, err = loadPage(ctx, pageID); err != nil || !v.page.Published {
		return v, cmp.Or(err, missing("page", pageID))
	}
	if v.campaign, err = loadCampaign(ctx, v.page.Campaign); err != nil {
		return v, err
	}
	if v.tally, err = loadTally(ctx, pageID); err != nil {
		return v, err
	}
	v.settings, err = plugin.SettingsAs[settings](ctx)
	v.region, v.variant = v.settings.regionOf(visitor), v.page.variantFor(hashOf(ctx, visitor, visitorID))
	return v, cmp.Or(err, checkLine("visitor", visitorID, 200))
}

// view is all that is public of a page.
type view struct {
	ID          string     `json:"id"`
	Kind        kind       `json:"kind"`
	Campaign    string     `json:"campaign"`
	Variant     string     `json:"variant"`
	Title       string     `json:"title"`
	Paragraphs  []string   `json:"paragraphs"`
	Button      string     `json:"button"`
	Thanks      string     `json:"thanks"`
	PrivacyURL  string     `json:"privacyUrl,omitempty"`
	Region      region     `json:"region,omitempty"`
	Currency    string     `json:"currency,omitempty"`
	Amounts     []int64    `json:"amounts,omitempty"`
	Progress    *progress  `json:"progress,omitempty"`
	Disclaimers []notice   `json:"disclaimers"`
	OpenGraph   openGraph  `json:"openGraph"`
	Turnstile   *challenge `json:"turnstile,omitempty"`
	SubmitURL   string     `json:"submitUrl"`
}

type progress struct {
	Value int64 `json:"value"`
	Goal  int64 `json:"goal"`
}

// openGraph is the same for every variant, since a link is shared with all.
type openGraph struct {
	Title       string `json:"title"`
	Description string `json:"description,omitempty"`
	URL         string `json:"url"`
	SiteName    string `json:"siteName"`
	Image       string `json:"image,omitempty"`
	ImageAlt    string `json:"imageAlt,omitempty"`
}

func (v visit) view(ctx *plugin.Context) (shown view, err error) {
	p, words := v.page, v.page.Kind.words()
	shown = view{
		ID: p.ID, Kind: p.Kind, Campaign: v.campaign.Name, Variant: v.variant.ID, Title: cmp.Or(v.variant.Title, p.Title),
		Paragraphs: paragraphs(cmp.Or(v.variant.Body, p.Body)), Button: cmp.Or(v.variant.Button, p.Button, words.button), Thanks: p.thanks(),
		PrivacyURL: v.campaign.PrivacyURL, Region: v.region, Turnstile: v.settings.challenge(ctx), SubmitURL: ctx.RouteURL("submit", nil),
		OpenGraph: openGraph{p.Title, cmp.Or(p.Summary, opening(p.Body)), p.address(ctx), ctx.Site.Name, p.image(ctx), p.ImageAlt},
	}
	total := v.tally.total()
	reached := total.Conversions
	if p.Kind == donation {
		shown.Currency, shown.Amounts, reached = v.campaign.Currency, p.amountsIn(v.region), int64(total.money/100)
	}
	if p.Goal > 0 {
		shown.Progress = &progress{reached, p.Goal}
	}
	shown.Disclaimers, err = noticesFor(ctx, v.campaign, p.Kind, v.region)
	return shown, err
}

func paragraphs(text string) []string {
	all := []string{}
	for part := range strings.SplitSeq(strings.ReplaceAll(text, "\r\n", "\n"), "\n\n") {
		if part = strings.TrimSpace(part); part != "" {
			all = append(all, part)
		}
	}
	return all
}

func opening(text string) string {
	const most = 200
	letters := []rune(strings.Join(strings.Fields(text), " "))
	if len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return string(letters)
}

type pageInput struct {
	ID      string `json:"id"`
	Format  string `json:"format,omitempty"`
	Visitor string `json:"visitor,omitempty"`
	Embed   bool   `json:"embed,omitempty"`
	Thanks  bool   `json:"thanks,omitempty"`
}

func (in pageInput) Validate() error {
	return ensure(in.Format == "" || in.Format == "html" || in.Format == "json", "The format must be html or json.")
}

func servePage(ctx *plugin.Context, r plugin.Request, in pageInput) (plugin.Response, error) {
	v, err := arrive(ctx, r.Visitor, in.ID, in.Visitor)
	if err == nil && !in.Thanks && !bots.Is(r.Header) {
		// A view that cannot be counted is still worth showing.
		if err := ctx.Commit(counting(in.ID, tally{v.variant.ID + views: 1})); err != nil {
			ctx.Log.Warn("a view was not counted", "page", in.ID, "error", err)
		}
	}
	if in.Format != "json" {
		return screen{Embedded: in.Embed, IsThanks: in.Thanks}.show(ctx, v, err)
	}
	if err != nil {
		return plugin.Response{}, err
	}
	shown, err := v.view(ctx)
	if err != nil {
		return plugin.Response{}, err
	}
	return plugin.JSON(shown)
}
