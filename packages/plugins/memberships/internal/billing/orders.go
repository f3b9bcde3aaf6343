package billing

import (
	"cmp"
	"encoding/json"
	"errors"
	"strings"

	"github.com/stripe/stripe-go/v85"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// Outcome is how a Checkout stands. It is all that the holder of its id learns.
type Outcome struct {
	// Status is open, expired, or that of a payment.
	Status   string `json:"status"`
	Order    int64  `json:"order,omitempty"`
	ReturnTo string `json:"returnTo"`
}

// Confirm brings a Checkout up to date, for the buyer who comes back before its webhook.
func (s Shop) Confirm(id string) (Outcome, error) {
	outcome, err := s.syncCheckout(id)
	if isMissing(err) || errors.Is(err, errNotOurs) {
		return outcome, plugin.NotFound("There is no such checkout.")
	}
	return outcome, err
}

func (s Shop) fetchCheckout(id string) (session stripe.CheckoutSession, _ error) {
	err := s.send(get(nil, "/v1/checkout/sessions/%s", id), &session)
	return session, err
}

func (s Shop) syncCheckout(id string) (Outcome, error) {
	session, err := s.fetchCheckout(id)
	if err != nil {
		return Outcome{}, err
	}
	if session.Metadata[siteKey] != s.ctx.Site.ID {
		return Outcome{}, errNotOurs
	}
	outcome := Outcome{Status: string(session.Status), ReturnTo: session.Metadata[returnKey]}
	switch {
	case session.Status != stripe.CheckoutSessionStatusComplete:
		return outcome, nil
	case session.Subscription == nil:
		order, err := s.updateOrder(id)
		outcome.Status, outcome.Order = string(order.Status), order.Number
		return outcome, err
	}
	subscription, err := s.syncSubscription(session.Subscription.ID)
	if outcome.Status = string(ledger.Pending); subscription.Grants(s.ctx.Now()) {
		outcome.Status = string(ledger.Paid)
	}
	if err == nil && session.Invoice != nil {
		err = s.later(Subject{onInvoice, session.Invoice.ID})
	}
	return outcome, err
}

func (s Shop) syncOrder(id string) error {
	_, err := s.updateOrder(id)
	return err
}

// updateOrder needs nothing stored beforehand, so whichever event comes first makes the order.
func (s Shop) updateOrder(id string) (ledger.Order, error) {
	order, err := plugin.Update(s.ctx, ledger.Orders, id, func(order *ledger.Order, exists bool) (writes []plugin.Write, _ error) {
		defer order.Touch()
		session, err := s.fetchCheckout(id)
		if err == nil && !exists {
			writes, err = s.open(order, session)
		}
		if err != nil {
			return nil, err
		}
		if session.PaymentIntent == nil {
			// Stripe makes no payment for what costs nothing.
			if order.Status = ledger.Pending; session.AmountTotal == 0 && session.PaymentStatus != stripe.CheckoutSessionPaymentStatusUnpaid {
				order.Status = ledger.Paid
			}
			return writes, nil
		}
		payment, err := s.fetchPayment(session.PaymentIntent.ID)
		payment.Email, payment.OrderID, payment.OrderNumber, payment.Revision = order.Email, id, order.Number, order.Revision
		order.Status, order.PaymentID = payment.Status, payment.ID
		return append(writes, plugin.Write{Collection: ledger.Payments, ID: payment.ID, Data: payment}), err
	})
	if err != nil {
		return order, err
	}
	return order, s.notifySoon(order)
}

// open fills in a new order, and returns the write that takes its number.
func (s Shop) open(order *ledger.Order, session stripe.CheckoutSession) ([]plugin.Write, error) {
	email := strings.ToLower(cmp.Or(session.Metadata[readerKey], cmp.Or(session.CustomerDetails, &stripe.CheckoutSessionCustomerDetails{}).Email))
	if !s.isOrder(&session) || email == "" {
		return nil, errNotOurs
	}
	order.Mirror = ledger.Mirror{ID: session.ID, Mode: s.Mode, Email: email, CreatedAt: ledger.At(session.Created)}
	order.Total, order.Currency, order.Address = session.AmountTotal, string(session.Currency), addressOf(session)
	lines, err := pageOf[stripe.LineItem](s, get(new(hundred()), "/v1/checkout/sessions/%s/line_items", session.ID))
	for _, l := range lines.Data {
		order.Items = append(order.Items, ledger.Item{Product: productID(l.Price), Name: l.Description, Quantity: l.Quantity})
	}
	if err == nil && session.Customer != nil {
		_, err = s.ownerOf(session.Customer.ID, email)
	}
	if err = cmp.Or(err, ledger.Enrol(s.ctx, email)); err != nil {
		return nil, err
	}
	var last json.RawMessage
	counted, err := s.ctx.Storage(ledger.Counters).Get(string(s.Mode), &last)
	var counter struct {
		Orders int64 `json:"orders"`
	}
	if counted && err == nil {
		err = json.Unmarshal(last, &counter)
	}
	counter.Orders++
	order.Number = counter.Orders
	return []plugin.Write{{Collection: ledger.Counters, ID: string(s.Mode), Data: counter, IfAbsent: !counted, IfStill: last}}, err
}

// isOrder passes over what the account sells elsewhere.
func (s Shop) isOrder(session *stripe.CheckoutSession) bool {
	return session.Metadata[siteKey] == s.ctx.Site.ID && session.Mode == stripe.CheckoutSessionModePayment && session.Status == stripe.CheckoutSessionStatusComplete
}

func addressOf(session stripe.CheckoutSession) *ledger.Address {
	to := cmp.Or(session.CollectedInformation, &stripe.CheckoutSessionCollectedInformation{}).ShippingDetails
	if to == nil || to.Address == nil {
		return nil
	}
	a := to.Address
	return &ledger.Address{Name: to.Name, Line1: a.Line1, Line2: a.Line2, City: a.City, State: a.State, PostalCode: a.PostalCode, Country: a.Country}
}
