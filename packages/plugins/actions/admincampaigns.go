package actions

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

func campaignsScreen(ctx *plugin.Context, _ plugin.Request, in blocks.Interaction) (blocks.Reply, error) {
	id := valueOf(in)
	switch in.ActionID {
	case "new-campaign":
		form, err := campaignForm(ctx, campaign{}.withDefaults())
		return blocks.Show(toCampaigns(), blocks.Header("New campaign"), form), err
	case "campaign":
		return showCampaign(ctx, id)
	case "save-campaign":
		var c campaign
		_, err := readEditor(in, &c)
		if err == nil {
			c, err = saveCampaign(ctx, c)
		}
		return after(err, "The campaign is saved.", func() (blocks.Reply, error) { return showCampaign(ctx, c.ID) })
	case "delete-campaign":
		return after(deleteCampaign(ctx, id), "The campaign is deleted.", func() (blocks.Reply, error) { return showCampaigns(ctx) })
	case "new-donation", "new-petition", "new-pledge":
		return showNewPage(ctx, id, kind(strings.TrimPrefix(in.ActionID, "new-")))
	case "page":
		return showPage(ctx, id)
	case "save-page":
		p, err := readPageForm(in)
		if err == nil {
			p, err = savePage(ctx, p)
		}
		return after(err, "The page is saved.", func() (blocks.Reply, error) { return showPage(ctx, p.ID) })
	case "delete-page":
		p, err := loadPage(ctx, id)
		return after(cmp.Or(err, deletePage(ctx, id)), "The page is deleted.", func() (blocks.Reply, error) { return showCampaign(ctx, p.Campaign) })
	default:
		return showCampaigns(ctx)
	}
}

func toCampaigns() blocks.Block { return blocks.Actions(blocks.Button("campaigns", "All campaigns")) }

func showCampaigns(ctx *plugin.Context) (blocks.Reply, error) {
	all, err := allCampaigns(ctx)
	create := blocks.Button("new-campaign", "New campaign").With("style", "primary")
	if len(all) == 0 {
		return blocks.Show(blocks.Empty("No campaigns yet", "A campaign holds donation, petition and pledge pages, and says who is asking.").With("actions", []blocks.Block{create})), err
	}
	shown := []blocks.Block{blocks.Actions(create)}
	for _, c := range all {
		count, failure := ctx.Storage(pages).Count(plugin.Where{"campaign": c.ID})
		shown, err = append(shown, blocks.Divider(), row("campaign", c.Name, c.ID, fmt.Sprintf("Pages: %d", count))), cmp.Or(err, failure)
	}
	return blocks.Show(shown...), err
}

func showCampaign(ctx *plugin.Context, id string) (blocks.Reply, error) {
	c, err := loadCampaign(ctx, id)
	if err != nil {
		return blocks.Reply{}, err
	}
	all, counted, err := pagesOf(ctx, id)
	list := []blocks.Block{blocks.Actions(button("new-petition", "New petition", id), button("new-pledge", "New pledge", id), button("new-donation", "New donation page", id))}
	for _, p := range all {
		total, words := counted[p.ID].total(), p.Kind.words()
		about := fmt.Sprintf("%s · %s\nViews: %s · %s: %s", words.name, p.status(), grouped(total.Views), capitalised(words.counted), grouped(total.Conversions))
		list = append(list, blocks.Divider(), row("page", p.Title, p.ID, about))
	}
	if len(all) == 0 {
		list = append(list, blocks.Empty("No pages yet", "A page is a draft until you publish it."))
	}
	form, failure := campaignForm(ctx, c)
	remove := blocks.Actions(dangerous("delete-campaign", "Delete the campaign", id, "This cannot be undone. A campaign that has pages is kept."))
	tabs := blocks.Tabs(blocks.Tab{Label: "Pages", Blocks: list}, blocks.Tab{Label: "Details", Blocks: []blocks.Block{form, remove}})
	return blocks.Show(toCampaigns(), blocks.Header(c.Name), tabs.With("block_id", "campaign "+id)), cmp.Or(err, failure)
}

func capitalised(words string) string { return strings.ToUpper(words[:1]) + words[1:] }

func campaignForm(ctx *plugin.Context, c campaign) (blocks.Block, error) {
	all, err := allDisclaimers(ctx)
	var options []plugin.Option
	for _, d := range all {
		if !d.Removed {
			options = append(options, plugin.Option{Value: d.ID, Label: string(d.Region) + " · " + d.Title})
		}
	}
	fields := []blocks.Block{
		line("name", "Name", c.Name, "Shown above the title of each page."),
		line("privacyUrl", "Privacy policy", c.PrivacyURL, "An address, to which each form links."),
		line("processorUrl", "Processor's address", c.ProcessorURL, "The https page where donors pay. No money passes through Pilcrow."),
		line("amountParameter", "Parameter for the amount", c.AmountParameter, "As your processor names it."),
		line("referenceParameter", "Parameter for the reference", c.ReferenceParameter, "The reference is in the export too, to match payments by."),
		line("currency", "Currency", c.Currency, ""),
		blocks.Choice("checkbox", "disclaimers", "Disclaimers (templates, and not legal advice)", options...).With("initial_value", c.Disclaimers),
		line("state", "Home state", string(c.State), "Such as US-MN. Everybody sees its disclaimers and the federal ones. Only visitors from another state see that state's."),
	}
	for _, d := range c.details() {
		fields = append(fields, line(d.name, d.label, d.value, "Fills "+d.placeholder()+" in a disclaimer."))
	}
	return editor("save-campaign", "Save the campaign", c.identity, "It cannot be changed later.", fields), err
}
