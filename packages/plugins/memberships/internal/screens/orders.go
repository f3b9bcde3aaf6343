package screens

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/money"
)

const (
	maxTrackingBytes = 100
	// toShip is a search for the orders that wait.
	toShip = "to ship"
)

func orders(v visit) (blocks.Reply, error) {
	switch v.ActionID {
	case openAction:
		return order(v, v.text())
	case "ship":
		tracking := ledger.Tracking{Number: v.field("number"), Carrier: v.field("carrier")}
		if both := tracking.Number + tracking.Carrier; tracking.Number == "" || len(both) > maxTrackingBytes || strings.ContainsFunc(both, unicode.IsControl) {
			return blocks.Reply{}, plugin.Invalid("Give a tracking number. With its carrier, it is one line of up to %d characters.", maxTrackingBytes)
		}
		if err := v.shop.Ship(v.BlockID, tracking); err != nil {
			return blocks.Reply{}, err
		}
		return saying("Saved. The buyer is told by mail.")(order(v, v.BlockID))
	case askRefundAction, refundAction, returnAction:
		return refund(v, func(p ledger.Payment) (blocks.Reply, error) { return order(v, p.OrderID) })
	default:
		return orderList(v)
	}
}

func orderQuery(mode ledger.Mode, searched string) plugin.Query {
	where := plugin.Where{"mode": mode}
	switch number, err := strconv.ParseInt(strings.TrimPrefix(searched, "#"), 10, 32); {
	case err == nil:
		where["number"] = number
	case searched == toShip:
		where["toShip"] = true
	case searched != "":
		where["email"] = plugin.Range{StartsWith: searched}
	}
	return plugin.Query{Where: where, OrderBy: []string{"-createdAt"}}
}

func orderList(v visit) (blocks.Reply, error) {
	stored, searched := v.ctx.Storage(ledger.Orders), v.searched()
	waiting, err := stored.Count(orderQuery(v.shop.Mode, toShip).Where)
	if err != nil {
		return blocks.Reply{}, err
	}
	found, err := plugin.Find[ledger.Order](stored, v.paged(orderQuery(v.shop.Mode, searched)))
	var options []plugin.Option
	for _, o := range found.Items {
		options = append(options, plugin.Option{Value: o.ID, Label: fmt.Sprintf("%d, %s", o.Number, o.Email)})
	}
	tools := append(picker("Open an order", options), searchBox("Find by number or email", searched))
	if waiting > 0 {
		tools = append(tools, blocks.Button(searchAction, fmt.Sprintf("To ship: %d", waiting)).With("value", toShip))
	}
	return blocks.Show(blocks.Actions(tools...), turning(orderTable(found.Items, "There are no orders here."), searched, found.Cursor)), err
}

func orderTable(all []ledger.Order, whenEmpty string) blocks.Block {
	var rows []row
	for _, o := range all {
		rows = append(rows, row{
			"number": strconv.FormatInt(o.Number, 10), "at": o.CreatedAt, "email": o.Email, "items": itemsOf(o), "total": money.Format(o.Total, o.Currency), "status": stageOf(o),
		})
	}
	return table([]blocks.Column{
		{Key: "number", Label: "Order"}, {Key: "at", Label: "Placed", Format: "relative_time"}, {Key: "email", Label: "Buyer"},
		{Key: "items", Label: "Items"}, {Key: "total", Label: "Total"}, {Key: "status", Label: "Status", Format: "badge"},
	}, rows, whenEmpty)
}

func itemsOf(o ledger.Order) string {
	lines := make([]string, len(o.Items))
	for i, item := range o.Items {
		lines[i] = item.String()
	}
	return strings.Join(lines, ", ")
}

func stageOf(o ledger.Order) string {
	switch {
	case o.ToShip:
		return "To ship"
	case o.Status == ledger.Paid && o.Tracking != nil:
		return "Shipped"
	default:
		return spoken(o.Status)
	}
}

func order(v visit, id string) (blocks.Reply, error) {
	o, err := load[ledger.Order](v, ledger.Orders, id)
	if err != nil {
		return blocks.Reply{}, err
	}
	reply := blocks.Show(back("All orders"), blocks.Header(fmt.Sprint("Order ", o.Number)), blocks.Fields(
		blocks.Fact{Label: "Status", Value: stageOf(o)}, blocks.Fact{Label: "Buyer", Value: o.Email}, blocks.Fact{Label: "Placed", Value: stamp(o.CreatedAt)},
		blocks.Fact{Label: "Items", Value: itemsOf(o)}, blocks.Fact{Label: "Total", Value: money.Format(o.Total, o.Currency)},
	))
	if o.Address != nil {
		reply.Blocks = append(reply.Blocks, blocks.Header("Shipping"), blocks.Code(o.Address.String()))
		reply.Blocks = append(reply.Blocks, trackingOf(o)...)
	}
	if o.PaymentID == "" {
		return reply, nil
	}
	p, err := load[ledger.Payment](v, ledger.Payments, o.PaymentID)
	reply.Blocks = append(append(reply.Blocks, blocks.Header("Payment")), paymentBlocks(p)...)
	return reply, err
}

func trackingOf(o ledger.Order) []blocks.Block {
	var known ledger.Tracking
	if o.Tracking != nil {
		known = *o.Tracking
	}
	switch {
	case o.Status.Grants():
		return []blocks.Block{blocks.Form("ship", "Save and mail the buyer",
			blocks.Input("text_input", "carrier", "Carrier").With("initial_value", known.Carrier),
			blocks.Input("text_input", "number", "Tracking number").With("initial_value", known.Number),
		).With("block_id", o.ID)}
	case o.Tracking != nil:
		return []blocks.Block{blocks.Fields(blocks.Fact{Label: "Tracking number", Value: known.String()})}
	default:
		return nil
	}
}
