package billing

import (
	"cmp"
	"errors"
	"strings"

	"github.com/stripe/stripe-go/v85"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// errNotOurs ends the sync of an object that is no concern of this site's.
var errNotOurs = errors.New("not this site's")

// underWay is the statuses from which a subscription can still change.
func underWay() []string {
	return []string{"active", "trialing", "past_due", "unpaid", "paused", "incomplete"}
}

// syncSubscription fetches within the update, as every sync does. A handler that another has overtaken then fails
// to commit and fetches again, so what is stored last was fetched last.
func (s Shop) syncSubscription(id string) (ledger.Subscription, error) {
	return plugin.Update(s.ctx, ledger.Subscriptions, id, func(stored *ledger.Subscription, exists bool) (_ []plugin.Write, err error) {
		stored.Revision++
		var current stripe.Subscription
		err = s.send(get(expanding("customer", "latest_invoice.payments"), "/v1/subscriptions/%s", id), &current)
		if exists && stored.Mode == s.Mode && isMissing(err) {
			stored.Status = string(stripe.SubscriptionStatusCanceled)
			return nil, nil
		} else if err != nil {
			return nil, err
		} else if current.Customer == nil {
			return nil, errNotOurs
		}
		if stored.Email == "" {
			if stored.Email, err = s.ownerOf(current.Customer.ID, current.Customer.Email); err != nil {
				return nil, err
			}
		}
		stored.ID, stored.Mode, stored.CreatedAt, stored.CustomerID = id, s.Mode, ledger.At(current.Created), current.Customer.ID
		copySubscription(stored, current)
		stored.Reversal, err = s.reversalOf(cmp.Or(current.LatestInvoice, &stripe.Invoice{}))
		return nil, err
	})
}

// reversalOf tells how an invoice's payment was taken back, if it was. Stripe leaves its subscription active.
func (s Shop) reversalOf(invoice *stripe.Invoice) (ledger.Status, error) {
	for _, id := range intentsOf(invoice) {
		payment, err := s.fetchPayment(id)
		if err != nil || payment.Status.IsReversal() {
			return payment.Status, err
		}
	}
	return "", nil
}

func intentsOf(invoice *stripe.Invoice) (ids []string) {
	for _, attempt := range cmp.Or(invoice.Payments, &stripe.InvoicePaymentList{}).Data {
		if attempt.Payment != nil && attempt.Payment.PaymentIntent != nil {
			ids = append(ids, attempt.Payment.PaymentIntent.ID)
		}
	}
	return ids
}

func copySubscription(stored *ledger.Subscription, current stripe.Subscription) {
	stored.Status, stored.Products, stored.CancelAt = string(current.Status), []string{}, nil
	var periodEnd int64
	for _, item := range cmp.Or(current.Items, &stripe.SubscriptionItemList{}).Data {
		stored.Products = append(stored.Products, productID(item.Price))
		periodEnd = min(cmp.Or(periodEnd, item.CurrentPeriodEnd), item.CurrentPeriodEnd)
	}
	stored.PeriodEnd = ledger.At(periodEnd)
	if current.CancelAt != 0 || current.CancelAtPeriodEnd {
		stored.CancelAt = new(ledger.At(cmp.Or(current.CancelAt, periodEnd)))
	}
	// With a bank debit Stripe calls it active at once, and still does if that first payment fails.
	invoice := cmp.Or(current.LatestInvoice, &stripe.Invoice{})
	if current.Status == stripe.SubscriptionStatusActive && current.CollectionMethod == stripe.SubscriptionCollectionMethodChargeAutomatically &&
		invoice.BillingReason == stripe.InvoiceBillingReasonSubscriptionCreate && invoice.Status != stripe.InvoiceStatusPaid {
		stored.Status = string(stripe.SubscriptionStatusIncomplete)
	}
}

// ownerOf returns a customer's reader. One that is new belongs to the address that it has now.
func (s Shop) ownerOf(customerID, email string) (string, error) {
	known, err := ledger.Get[ledger.Customer](s.ctx, ledger.Customers, customerID)
	switch email = strings.ToLower(email); {
	case err != nil:
		return "", err
	case known != nil:
		return known.Email, nil
	case email == "":
		return "", errNotOurs
	}
	customer := ledger.Customer{ID: customerID, Mode: s.Mode, Email: email, CreatedAt: ledger.Now(s.ctx)}
	return email, cmp.Or(ledger.Enrol(s.ctx, email), ledger.Add(s.ctx, ledger.Customers, customerID, customer))
}

// syncInvoice follows an invoice to its subscription, and keeps its payments.
func (s Shop) syncInvoice(id string) error {
	var invoice stripe.Invoice
	if err := s.send(get(expanding("payments"), "/v1/invoices/%s", id), &invoice); err != nil {
		return err
	}
	if invoice.Parent == nil || invoice.Parent.SubscriptionDetails == nil || invoice.Parent.SubscriptionDetails.Subscription == nil {
		return errNotOurs
	}
	subscription, err := s.syncSubscription(invoice.Parent.SubscriptionDetails.Subscription.ID)
	for _, intent := range intentsOf(&invoice) {
		if err == nil {
			err = s.syncDues(intent, subscription.Email)
		}
	}
	return err
}
