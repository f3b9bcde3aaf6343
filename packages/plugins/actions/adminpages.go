package actions

import (
	"cmp"
	"fmt"
	"html"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

func (p page) status() string {
	if p.Published {
		return "Published"
	}
	return "Draft"
}

func toCampaign(c campaign) blocks.Block {
	return blocks.Actions(button("campaign", "Back to "+c.Name, c.ID))
}

func showNewPage(ctx *plugin.Context, campaignID string, k kind) (blocks.Reply, error) {
	c, err := loadCampaign(ctx, campaignID)
	p := page{Campaign: campaignID, Kind: k}
	if k == donation {
		p.Amounts = []int64{10, 25, 50, 100, 250}
	}
	return blocks.Show(toCampaign(c), blocks.Header("New "+string(k)+" page"), pageForm(p, c)), err
}

func showPage(ctx *plugin.Context, id string) (blocks.Reply, error) {
	p, err := loadPage(ctx, id)
	if err != nil {
		return blocks.Reply{}, err
	}
	c, err := loadCampaign(ctx, p.Campaign)
	counted, failure := loadTally(ctx, id)
	remove := blocks.Actions(dangerous("delete-page", "Delete the page", id, "Its address and its embeds stop working. A page that has submissions is kept."))
	tabs := blocks.Tabs(
		blocks.Tab{Label: "Edit", Blocks: []blocks.Block{pageForm(p, c), remove}},
		blocks.Tab{Label: "Results", Blocks: results(p, c, statsOf(p, counted))},
		blocks.Tab{Label: "Share", Blocks: sharing(ctx, p)},
	)
	return blocks.Show(toCampaign(c), blocks.Header(p.Title), blocks.Context(p.Kind.words().name+" · "+p.status()), tabs.With("block_id", "page "+id)), cmp.Or(err, failure)
}

func pageForm(p page, c campaign) blocks.Block {
	words, goalHint := p.Kind.words(), "A number of people. With a goal, the count is public."
	if p.Kind == donation {
		goalHint = "In " + c.Currency + ". With a goal, the sum of intents is public."
	}
	fields := []blocks.Block{
		line("title", "Title", p.Title, ""),
		lines("body", "Text", p.Body, "Plain text. An empty line starts a paragraph."),
		line("button", "Button", p.Button, "").With("placeholder", words.button),
		lines("thanks", "Thank-you", p.Thanks, "").With("placeholder", words.thanks),
		field("number_input", "goal", "Goal", p.Goal, goalHint+" 0 is none.").With("min", 0),
		field("media_picker", "imageUrl", "Picture", p.ImageURL, "On the page, and where its link is shared."),
		line("imageAlt", "Picture's description", p.ImageAlt, ""),
		line("summary", "Summary", p.Summary, "Shown where its link is shared. Without one, the start of the text is."),
	}
	if p.Kind == donation {
		var rows []regionRow
		for _, r := range p.Regions {
			rows = append(rows, regionRow{r.Region, writeAmounts(r.Amounts)})
		}
		fields = append(fields,
			line("amounts", "Suggested amounts", writeAmounts(p.Amounts), "Whole numbers of "+c.Currency+", with spaces between."),
			repeater("regions", "Amounts by region", "Region", rows, maxRegions, line("region", "Country or state", "", "Such as CA or US-MN."), line("amounts", "Amounts", "", "")),
		)
	}
	const unchanged = "The same as the page's"
	fields = append(fields,
		repeater("variants", "A/B variants", "Variant", p.Variants, maxVariants,
			line("id", "Name", "", "Such as a or b. Leave one variant's wording empty, to compare with the page as it is."),
			field("number_input", "weight", "Weight", 1, "Its share of visitors. 0 pauses it.").With("min", 0).With("max", maxWeight),
			line("title", "Its title", "", "").With("placeholder", unchanged), lines("body", "Its text", "", "").With("placeholder", unchanged),
			line("button", "Its button", "", "").With("placeholder", unchanged),
		),
		field("toggle", "published", "Published", p.Published, ""),
	)
	return editor("save-page", "Save the page", p.identity, "It is in the page's address, and cannot be changed later.", fields, p.Campaign, string(p.Kind))
}

func repeater(name, label, item string, rows any, most int, fields ...blocks.Block) blocks.Block {
	return field("repeater", name, label, rows, "").With("item_label", item).With("max_items", most).With("fields", fields)
}

type regionRow struct {
	Region  region `json:"region"`
	Amounts string `json:"amounts"`
}

func readPageForm(in blocks.Interaction) (page, error) {
	var form struct {
		page
		Amounts string      `json:"amounts"`
		Regions []regionRow `json:"regions"`
	}
	context, err := readEditor(in, &form)
	if err := cmp.Or(err, ensure(len(context) == 2, "The form does not say what it edits.")); err != nil {
		return page{}, err
	}
	p := form.page
	p.Campaign, p.Kind = context[0], kind(context[1])
	p.Amounts, err = readAmounts(form.Amounts)
	for _, r := range form.Regions {
		amounts, failure := readAmounts(r.Amounts)
		p.Regions, err = append(p.Regions, regionalAmounts{r.Region, amounts}), cmp.Or(err, failure)
	}
	return p, err
}

func writeAmounts(amounts []int64) string { return strings.Trim(fmt.Sprint(amounts), "[]") }

// readAmounts lets a comma follow an amount, but not split one: 1,500 is not 1 and 500.
func readAmounts(text string) (amounts []int64, _ error) {
	for word := range strings.FieldsSeq(text) {
		amount, err := strconv.ParseInt(strings.TrimSuffix(word, ","), 10, 64)
		if err != nil {
			return nil, plugin.Invalid("%.20q is no amount. Write whole numbers with spaces between, such as 25 100 1500.", word)
		}
		amounts = append(amounts, amount)
	}
	return amounts, nil
}

func results(p page, c campaign, all stats) []blocks.Block {
	rate := func(f figures) string {
		if f.Rate == nil {
			return "–"
		}
		return fmt.Sprintf("%.1f%%", *f.Rate*100)
	}
	counted := capitalised(p.Kind.words().counted)
	facts := []blocks.Fact{{Label: "Views", Value: all.Views}, {Label: counted, Value: all.Conversions}, {Label: "Conversion rate", Value: rate(all.figures)}}
	columns := []blocks.Column{
		{Key: "id", Label: "Variant"}, {Key: "weight", Label: "Weight", Format: "number"}, {Key: "views", Label: "Views", Format: "number"},
		{Key: "conversions", Label: counted, Format: "number"}, {Key: "rate", Label: "Rate", Format: "number"},
	}
	note := "Views leave out bots. With few of them, a difference between variants may be chance."
	if p.Kind == donation {
		facts = append(facts, blocks.Fact{Label: "Intended", Value: all.money.in(c.Currency)})
		columns, note = append(columns, blocks.Column{Key: "amount", Label: "Intended", Format: "number"}), intentsOnly+"\n"+note
	}
	var rows []map[string]any
	for _, v := range all.Variants {
		rows = append(rows, map[string]any{"id": v.ID, "weight": v.Weight, "views": v.Views, "conversions": v.Conversions, "rate": rate(v.figures), "amount": v.money.in(c.Currency)})
	}
	return []blocks.Block{blocks.Stats(facts...), blocks.Table(columns, rows), blocks.Context(note)}
}

func sharing(ctx *plugin.Context, p page) []blocks.Block {
	if !p.Published {
		return []blocks.Block{blocks.Empty("This page is a draft", "Publish it, and its address and its embed are here.")}
	}
	shown := []blocks.Block{
		blocks.Actions(blocks.Link("Open the page", p.address(ctx))), blocks.Code(p.address(ctx)),
		blocks.Section("To embed it, paste this into any site's page:"),
		blocks.Code(fmt.Sprintf("<script src=\"%s\" data-page=\"%s\" async></script>\n<noscript><a href=\"%s\">%s</a></noscript>",
			html.EscapeString(ctx.RouteURL("embed", nil)), p.ID, html.EscapeString(p.address(ctx)), html.EscapeString(p.Title))),
	}
	if p.Kind == donation {
		shown = append(shown, blocks.Section("To show the thank-you, have your processor send donors back to:"), blocks.Code(p.address(ctx, "thanks")))
	}
	return shown
}
