package screens

import (
	"encoding/json"
	"fmt"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/money"
)

// A refund is asked for, and then either made or turned back from.
const (
	askRefundAction = "askRefund"
	refundAction    = "refund"
	returnAction    = "return"
)

func payments(v visit) (blocks.Reply, error) {
	show := func(p ledger.Payment) (blocks.Reply, error) {
		return blocks.Show(append([]blocks.Block{back("All payments"), blocks.Header(purposeOf(p) + ", " + p.Email)}, paymentBlocks(p)...)...), nil
	}
	switch v.ActionID {
	case openAction:
		p, err := load[ledger.Payment](v, ledger.Payments, v.text())
		if err != nil {
			return blocks.Reply{}, err
		}
		return show(p)
	case askRefundAction, refundAction, returnAction:
		return refund(v, show)
	default:
		return paymentList(v)
	}
}

func paymentList(v visit) (blocks.Reply, error) {
	found, err := plugin.Find[ledger.Payment](v.ctx.Storage(ledger.Payments), v.paged(plugin.Query{Where: plugin.Where{"mode": v.shop.Mode}, OrderBy: []string{"-createdAt"}}))
	var rows []row
	var options []plugin.Option
	for _, p := range found.Items {
		amount, refunded := money.Format(p.Amount, p.Currency), ""
		if p.Refunded > 0 {
			refunded = money.Format(p.Refunded, p.Currency)
		}
		rows = append(rows, row{"at": p.CreatedAt, "email": p.Email, "for": purposeOf(p), "amount": amount, "refunded": refunded, "status": spoken(p.Status)})
		options = append(options, plugin.Option{Value: p.ID, Label: fmt.Sprintf("%s, %s, %s", purposeOf(p), p.Email, amount)})
	}
	columns := []blocks.Column{
		{Key: "at", Label: "Made", Format: "relative_time"}, {Key: "email", Label: "Payer"}, {Key: "for", Label: "For"},
		{Key: "amount", Label: "Amount"}, {Key: "refunded", Label: "Refunded"}, {Key: "status", Label: "Status", Format: "badge"},
	}
	return blocks.Show(blocks.Actions(picker("Open a payment", options)...), turning(table(columns, rows, "There are no payments yet."), "", found.Cursor)), err
}

func purposeOf(p ledger.Payment) string {
	if p.OrderID == "" {
		return "Subscription"
	}
	return fmt.Sprint("Order ", p.OrderNumber)
}

func paymentBlocks(p ledger.Payment) []blocks.Block {
	shown := []blocks.Block{blocks.Fields(
		blocks.Fact{Label: "Payment", Value: spoken(p.Status)}, blocks.Fact{Label: "Amount", Value: money.Format(p.Amount, p.Currency)},
		blocks.Fact{Label: "Refunded", Value: money.Format(p.Refunded, p.Currency)}, blocks.Fact{Label: "At Stripe", Value: p.ID},
	)}
	var rows []row
	for _, r := range p.Refunds {
		rows = append(rows, row{"at": r.CreatedAt, "amount": money.Format(r.Amount, p.Currency), "status": spoken(r.Status)})
	}
	if rows != nil {
		shown = append(shown, blocks.Table([]blocks.Column{{Key: "amount", Label: "Refund"}, {Key: "at", Label: "Made", Format: "relative_time"}, {Key: "status", Label: "Status", Format: "badge"}}, rows))
	}
	if p.Status == ledger.Paid {
		amount := blocks.Input("text_input", "amount", "Amount to refund").With("initial_value", money.Decimal(p.Amount-p.Refunded, p.Currency))
		shown = append(shown, blocks.Form(askRefundAction, "Refund…", amount).With("block_id", p.ID))
	}
	return shown
}

// agreed is a refund as the admin saw it.
type agreed struct {
	Amount   int64 `json:"amount"`
	Revision int64 `json:"revision"`
}

// refund takes each step of one, and ends at the view that it began in.
func refund(v visit, view func(ledger.Payment) (blocks.Reply, error)) (blocks.Reply, error) {
	p, err := load[ledger.Payment](v, ledger.Payments, v.BlockID)
	switch {
	case err != nil:
		return blocks.Reply{}, err
	case v.ActionID == askRefundAction:
		return askRefund(v, p)
	case v.ActionID == returnAction:
		return view(p)
	}
	var terms agreed
	if json.Unmarshal(v.Value, &terms) != nil || terms.Amount <= 0 {
		return blocks.Reply{}, plugin.Invalid("A refund needs an amount.")
	}
	if err = v.shop.Refund(p.ID, terms.Revision, terms.Amount); err == nil {
		p, err = load[ledger.Payment](v, ledger.Payments, p.ID)
	}
	if err != nil {
		return blocks.Reply{}, err
	}
	return saying("Refunded.")(view(p))
}

func askRefund(v visit, p ledger.Payment) (blocks.Reply, error) {
	amount, err := money.Parse(v.field("amount"), p.Currency)
	left, consequence := p.Amount-p.Refunded, ""
	switch {
	case err != nil:
		return blocks.Reply{}, plugin.Invalid("The amount %v.", err)
	case amount == 0 || amount > left:
		return blocks.Reply{}, plugin.Invalid("The amount must be more than nothing, and at most %s.", money.Format(left, p.Currency))
	case p.OrderID == "" && amount == left:
		consequence = " If this paid for the current period, the member has no access until the next. The subscription goes on until it is cancelled."
	case p.OrderID == "":
		consequence = " The subscription goes on until it is cancelled."
	case amount == left:
		consequence = " The buyer loses the access that this order gave."
	}
	label := "Refund " + money.Format(amount, p.Currency)
	return blocks.Show(
		blocks.Banner("alert", label+" to "+p.Email+"?", "This cannot be undone."+consequence),
		blocks.Actions(
			blocks.Button(refundAction, label).With("style", "danger").With("value", agreed{amount, p.Revision}), blocks.Button(returnAction, "Cancel"),
		).With("block_id", p.ID),
	), nil
}
