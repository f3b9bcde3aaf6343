package actions

import (
	"cmp"
	"fmt"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

func supportersScreen(ctx *plugin.Context, r plugin.Request, in blocks.Interaction) (blocks.Reply, error) {
	switch in.ActionID {
	case "find":
		return showPerson(ctx, in.Values.Text("email"))
	case "turn":
		var turned struct{ Cursor string }
		plugin.Data{"value": in.Value}.Get("value", &turned)
		return showSupporters(ctx, r, listInput{in.BlockID, turned.Cursor})
	case "forget", "clear":
		chosen := selection{Email: valueOf(in)}
		if in.ActionID == "clear" {
			chosen = selection{Page: valueOf(in)}
		}
		done, err := deleteSubmissions(ctx, r, chosen)
		message := fmt.Sprintf("Submissions deleted: %s.", grouped(int64(done.Deleted)))
		if done.More {
			message += " Some are left, so delete again."
		}
		return after(err, message, func() (blocks.Reply, error) { return showSupporters(ctx, r, listInput{Page: chosen.Page}) })
	default:
		return showSupporters(ctx, r, listInput{Page: valueOf(in)})
	}
}

func showSupporters(ctx *plugin.Context, r plugin.Request, in listInput) (blocks.Reply, error) {
	all, err := allPages(ctx)
	if len(all) == 0 {
		return blocks.Show(blocks.Empty("No supporters yet", "Make a page under Campaigns. Those who sign, pledge or give are listed here.")), err
	}
	in.Page = cmp.Or(in.Page, all[0].ID)
	var options []plugin.Option
	var chosen page
	for _, p := range all {
		if options = append(options, plugin.Option{Value: p.ID, Label: p.Title + " (" + p.ID + ")"}); p.ID == in.Page {
			chosen = p
		}
	}
	found, err := listSubmissions(ctx, r, in)
	shown := []blocks.Block{
		blocks.Actions(blocks.Choice("select", "choose", "Page", options...).With("initial_value", in.Page), blocks.Download("Export as CSV", "export", map[string]string{"page": in.Page})),
		submissionsTable(found.Items, chosen.Kind).With("block_id", in.Page).With("page_action_id", "turn").With("next_cursor", found.Cursor),
	}
	if chosen.Kind == donation {
		shown = append(shown, blocks.Context(intentsOnly))
	}
	if len(found.Items) > 0 {
		shown = append(shown, blocks.Actions(dangerous("clear", "Delete all for this page", in.Page, "Every submission to “"+chosen.Title+"” is deleted for good. Export them first.")))
	}
	return blocks.Show(append(shown, blocks.Divider(), blocks.Header("Find or delete a person"), blocks.Form("find", "Find", line("email", "Email", "", "Looks in every page.")))...), err
}

func showPerson(ctx *plugin.Context, email string) (blocks.Reply, error) {
	email = normalEmail(email)
	if err := checkEmail(email); err != nil {
		return blocks.Reply{}, err
	}
	found, err := plugin.Find[submission](ctx.Storage(submissions), plugin.Query{Where: plugin.Where{"email": email}, Limit: 1000})
	shown := []blocks.Block{blocks.Actions(blocks.Button("list", "All supporters")), blocks.Header(email), submissionsTable(found.Items, "")}
	if len(found.Items) > 0 {
		shown = append(shown, blocks.Actions(dangerous("forget", "Delete their submissions", email, "All that "+email+" has sent is deleted for good, and leaves the counts.")))
	}
	return blocks.Show(shown...), err
}

// submissionsTable is of one page's, or without a kind of one person's.
func submissionsTable(all []submission, k kind) blocks.Block {
	columns := []blocks.Column{{Key: "name", Label: "Name"}, {Key: "email", Label: "Email"}}
	if k == "" {
		columns[1] = blocks.Column{Key: "page", Label: "Page"}
	}
	if k == "" || k == donation {
		columns = append(columns, blocks.Column{Key: "amount", Label: "Intended", Format: "number"})
	}
	if k != donation {
		columns = append(columns, blocks.Column{Key: "comment", Label: "Comment"})
	}
	columns = append(columns, blocks.Column{Key: "updates", Label: "Wants email"}, blocks.Column{Key: "at", Label: "When", Format: "relative_time"})
	rows := make([]map[string]string, len(all))
	for i, s := range all {
		rows[i] = map[string]string{"name": s.Name, "email": s.Email, "page": s.Page, "comment": opening(s.Comment), "updates": "No", "at": s.CreatedAt}
		if s.Updates {
			rows[i]["updates"] = "Yes"
		}
		if s.Currency != "" {
			rows[i]["amount"] = s.Hundredths.in(s.Currency)
		}
	}
	return blocks.Table(columns, rows).With("empty_text", "There are no submissions.")
}
