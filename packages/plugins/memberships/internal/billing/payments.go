package billing

import (
	"cmp"
	"strconv"

	"github.com/stripe/stripe-go/v85"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// syncPayment finds what a payment is for. Its refund may be heard of before its order.
func (s Shop) syncPayment(id string) error {
	stored, err := ledger.Get[ledger.Payment](s.ctx, ledger.Payments, id)
	switch {
	case err != nil:
		return err
	case stored != nil && stored.OrderID != "":
		return s.syncOrder(stored.OrderID)
	}
	by := &stripe.InvoicePaymentListPaymentParams{Type: new("payment_intent"), PaymentIntent: &id}
	dues, err := pageOf[stripe.InvoicePayment](s, get(&stripe.InvoicePaymentListParams{Payment: by}, "/v1/invoice_payments"))
	if err != nil {
		return err
	} else if len(dues.Data) > 0 && dues.Data[0].Invoice != nil {
		return s.syncInvoice(dues.Data[0].Invoice.ID)
	}
	sessions, err := pageOf[stripe.CheckoutSession](s, get(&stripe.CheckoutSessionListParams{PaymentIntent: &id}, "/v1/checkout/sessions"))
	if err != nil || len(sessions.Data) == 0 {
		return err
	}
	return s.syncOrder(sessions.Data[0].ID)
}

// syncDues is for a subscription's payment. An order's is stored with the order.
func (s Shop) syncDues(id, email string) error {
	_, err := plugin.Update(s.ctx, ledger.Payments, id, func(stored *ledger.Payment, _ bool) ([]plugin.Write, error) {
		current, err := s.fetchPayment(id)
		current.Email, current.Revision = email, stored.Revision+1
		*stored = current
		return nil, err
	})
	return err
}

func (s Shop) fetchPayment(id string) (payment ledger.Payment, _ error) {
	var intent stripe.PaymentIntent
	if err := s.send(get(expanding("latest_charge.refunds"), "/v1/payment_intents/%s", id), &intent); err != nil {
		return payment, err
	}
	charge := cmp.Or(intent.LatestCharge, &stripe.Charge{})
	payment = ledger.Payment{
		Mirror: ledger.Mirror{ID: id, Mode: s.Mode, CreatedAt: ledger.At(intent.Created)},
		Status: statusOf(intent.Status, charge), Amount: intent.Amount, Refunded: charge.AmountRefunded, Currency: string(intent.Currency),
	}
	for _, refund := range cmp.Or(charge.Refunds, &stripe.RefundList{}).Data {
		payment.Refunds = append(payment.Refunds, ledger.Refund{Amount: refund.Amount, Status: string(refund.Status), CreatedAt: ledger.At(refund.Created)})
	}
	if !charge.Disputed || payment.Status != ledger.Paid {
		return payment, nil
	}
	disputes, err := pageOf[stripe.Dispute](s, get(&stripe.DisputeListParams{PaymentIntent: &id}, "/v1/disputes"))
	for _, dispute := range disputes.Data {
		switch dispute.Status {
		case stripe.DisputeStatusLost:
			payment.Status = ledger.ChargedBack
			return payment, nil
		case stripe.DisputeStatusWon, stripe.DisputeStatusWarningClosed, stripe.DisputeStatusPrevented:
		default:
			payment.Status = ledger.Disputed
		}
	}
	return payment, err
}

func statusOf(intent stripe.PaymentIntentStatus, charge *stripe.Charge) ledger.Status {
	switch {
	case intent == stripe.PaymentIntentStatusCanceled, intent == stripe.PaymentIntentStatusRequiresPaymentMethod:
		return ledger.Failed
	case intent != stripe.PaymentIntentStatusSucceeded:
		return ledger.Pending
	case charge.Refunded:
		return ledger.Refunded
	default:
		return ledger.Paid
	}
}

// Refund pays back some of a payment. Revision is the one that the admin saw, so that a second press of the button refunds nothing more.
func (s Shop) Refund(paymentID string, revision, amount int64) error {
	r := post(&stripe.RefundCreateParams{PaymentIntent: &paymentID, Amount: &amount}, "/v1/refunds")
	r.once = new(s.ctx.Hash("refund", paymentID, strconv.FormatInt(revision, 10), strconv.FormatInt(amount, 10)))
	if err := s.send(r, &stripe.Refund{}); err != nil {
		return err
	}
	// The money has gone, so what follows must not read as a failure.
	return s.syncSoon(Subject{onPayment, paymentID})
}
