package actions

import (
	"cmp"
	"slices"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

func disclaimersScreen(ctx *plugin.Context, _ plugin.Request, in blocks.Interaction) (blocks.Reply, error) {
	id, list := valueOf(in), func() (blocks.Reply, error) { return showDisclaimers(ctx) }
	switch in.ActionID {
	case "new":
		return showDisclaimer(disclaimer{Checked: ctx.Now().Format(time.DateOnly)}), nil
	case "open":
		all, err := allDisclaimers(ctx)
		i := slices.IndexFunc(all, func(d disclaimer) bool { return d.ID == id })
		if i < 0 || err != nil {
			return blocks.Reply{}, cmp.Or(err, missing("disclaimer", id))
		}
		return showDisclaimer(all[i]), nil
	case "save":
		var d disclaimer
		_, err := readEditor(in, &d)
		if err == nil {
			_, err = saveDisclaimer(ctx, d)
		}
		return after(err, "The disclaimer is saved.", list)
	case "remove":
		return after(removeDisclaimer(ctx, id), "The disclaimer is removed.", list)
	case "reset":
		return after(resetDisclaimer(ctx, id), "The disclaimer is as it was shipped.", list)
	default:
		return list()
	}
}

func notLegalAdvice() blocks.Block {
	return blocks.Banner("alert", "This is not legal advice",
		"These templates cover a few rules, and the law may have changed since each source was copied. Have your own counsel confirm which apply to you, and their wording.")
}

func showDisclaimers(ctx *plugin.Context) (blocks.Reply, error) {
	all, err := allDisclaimers(ctx)
	originals := shipped()
	shown := []blocks.Block{notLegalAdvice(), blocks.Actions(blocks.Button("new", "New disclaimer").With("style", "primary")), blocks.Context("A campaign ticks those that it uses, in its details.")}
	for _, d := range all {
		standing := "Your own"
		switch _, isShipped := originals[d.ID]; {
		case d.Removed:
			standing = "Removed"
		case d.Revision == shippedRevision:
			standing = "As shipped"
		case isShipped:
			standing = "Edited"
		}
		shown = append(shown, blocks.Divider(), row("open", d.Title, d.ID, string(d.Region)+" · "+d.Citation+"\nChecked "+d.Checked+" · "+standing))
	}
	return blocks.Show(shown...), err
}

func showDisclaimer(d disclaimer) blocks.Reply {
	var tools []blocks.Block
	if d.Revision != "" {
		tools = append(tools, blocks.Link("Open the source", d.Source))
	}
	if _, isShipped := shipped()[d.ID]; isShipped && d.Revision != shippedRevision {
		tools = append(tools, dangerous("reset", "Reset the disclaimer", d.ID, "Your changes are lost, and the shipped record comes back."))
	}
	if d.Revision != "" && !d.Removed {
		tools = append(tools, dangerous("remove", "Remove the disclaimer", d.ID, "Only a shipped one can be brought back. One that a campaign uses is kept."))
	}
	form := editor("save", "Save the disclaimer", d.identity, "It cannot be changed later.", []blocks.Block{
		line("title", "Title", d.Title, "Only staff see it."),
		line("region", "Country or state", string(d.Region), "US for the federal layer, or a state such as US-MN."),
		lines("text", "Text", d.Text, "It may have "+placeholders()+"."),
		field("toggle", "donationsOnly", "Only on donation pages", d.DonationsOnly, ""),
		line("citation", "Citation", d.Citation, ""),
		line("source", "Source", d.Source, "The address of the text that you read."),
		field("date_input", "checked", "Date checked", d.Checked, ""),
		lines("note", "Note", d.Note, ""),
	})
	return blocks.Show(notLegalAdvice(), blocks.Actions(blocks.Button("list", "All disclaimers")), blocks.Header(cmp.Or(d.Title, "New disclaimer")), form, blocks.Actions(tools...))
}
