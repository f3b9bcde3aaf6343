package billing

import (
	"fmt"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/money"
)

// Ship gives an order its tracking number, and has the buyer told.
func (s Shop) Ship(id string, tracking ledger.Tracking) error {
	order, err := plugin.Update(s.ctx, ledger.Orders, id, func(order *ledger.Order, _ bool) ([]plugin.Write, error) {
		if order.Address == nil || !order.Status.Grants() {
			return nil, plugin.Refuse("Only a paid order that has an address is shipped.")
		}
		order.Tracking = &tracking
		order.Touch()
		return nil, nil
	})
	if err != nil {
		return err
	}
	return s.notifySoon(order)
}

func owesConfirmation(o ledger.Order) bool { return o.Status == ledger.Paid && !o.Confirmed }

func owesTracking(o ledger.Order) bool {
	return o.Tracking != nil && (o.Announced == nil || *o.Announced != *o.Tracking)
}

func (s Shop) notifySoon(order ledger.Order) error {
	if !owesConfirmation(order) && !owesTracking(order) {
		return nil
	}
	return s.ctx.Jobs.Enqueue(plugin.Job{Name: notifyJob, Key: "notify " + order.ID, Data: order.ID})
}

// notify sends what an order's buyer is owed. A site's jobs run one at a time, so no two send the same letter.
func (s Shop) notify(id string) error {
	order, err := ledger.Get[ledger.Order](s.ctx, ledger.Orders, id)
	if order == nil {
		return err
	}
	if owesConfirmation(*order) {
		news := "Thank you for your order. You paid " + money.Format(order.Total, order.Currency) + "."
		err = s.tell(*order, "is confirmed", news, func(o *ledger.Order) { o.Confirmed = true })
	}
	if err == nil && owesTracking(*order) {
		news := "Your order is on its way. Its tracking number is " + order.Tracking.String() + "."
		err = s.tell(*order, "has been shipped", news, func(o *ledger.Order) { o.Announced = order.Tracking })
	}
	return err
}

func (s Shop) tell(order ledger.Order, headline, news string, note func(*ledger.Order)) error {
	lines := []string{news, ""}
	for _, item := range order.Items {
		lines = append(lines, item.String())
	}
	if order.Address != nil {
		lines = append(lines, "", "Shipping to:", order.Address.String())
	}
	lines = append(lines, "", "To see what you have bought, sign in with this address at "+s.ctx.URL(""))
	subject := fmt.Sprintf("Your order %d from %s %s", order.Number, s.ctx.Site.Name, headline)
	if err := s.ctx.Email.Send(plugin.Message{To: order.Email, Subject: subject, Text: strings.Join(lines, "\n")}); err != nil {
		return err
	}
	_, err := plugin.Update(s.ctx, ledger.Orders, order.ID, func(o *ledger.Order, _ bool) ([]plugin.Write, error) {
		note(o)
		o.Touch()
		return nil, nil
	})
	return err
}
