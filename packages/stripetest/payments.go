package stripetest

import (
	"cmp"
	"net/url"
	"strconv"
)

// charge returns the payment intent for a session or an invoice.
func (f *Fake) charge(bill Object, amount int64, delayed bool) Object {
	intent := f.add(bill.owner(), "payment_intent", "pi", Object{"amount": amount, "currency": bill["currency"], "status": "succeeded", "_bill": bill})
	if delayed {
		intent["status"] = "processing"
	}
	intent["latest_charge"] = f.add(bill.owner(), "charge", "ch", Object{"amount": amount, "payment_intent": intent.ID(), "_refunds": []Object{}}).ID()
	return intent
}

// Settle ends the wait of a delayed payment.
func (f *Fake) Settle(intentID string, succeeds bool) {
	defer f.lock()()
	intent := f.find(intentID)
	bill, _ := intent["_bill"].(Object)
	if intent["status"] = "succeeded"; !succeeds {
		intent["status"] = "requires_payment_method"
	}
	switch isInvoice := bill["object"] == "invoice"; {
	case isInvoice && succeeds:
		bill["status"] = "paid"
		f.emit("invoice.paid", bill)
	case isInvoice: // and its subscription stays active
		bill["status"] = "void"
		f.emit("invoice.payment_failed", bill)
	case succeeds:
		bill["payment_status"] = "paid"
		f.emit("checkout.session.async_payment_succeeded", bill)
	default:
		f.emit("checkout.session.async_payment_failed", bill)
	}
}

// Refund makes one as the dashboard would.
func (f *Fake) Refund(intentID string, amount int64) {
	defer f.lock()()
	f.createRefund(request{owner: f.find(intentID).owner(), form: url.Values{"payment_intent": {intentID}, "amount": {strconv.FormatInt(amount, 10)}}})
}

func (f *Fake) createRefund(r request) Object {
	intent, found := f.owned(r, "payment_intent", "payment_intent", r.form.Get("payment_intent"))
	if !found {
		return intent
	}
	charge := f.find(intent.Text("latest_charge"))
	left := charge.number("amount") - charge.number("amount_refunded")
	amount := cmp.Or(r.number("amount"), left)
	if intent["status"] != "succeeded" || amount > left || left == 0 {
		return invalid("amount", "Refund amount is greater than unrefunded amount on charge.")
	}
	refund := f.add(r.owner, "refund", "re", Object{"amount": amount, "status": "succeeded", "payment_intent": intent.ID()})
	earlier, _ := charge["_refunds"].([]Object)
	charge["_refunds"], charge["amount_refunded"], charge["refunded"] = append([]Object{refund}, earlier...), charge.number("amount_refunded")+amount, amount == left
	f.emit("charge.refunded", charge)
	return refund
}

// Dispute opens one, and returns its id.
func (f *Fake) Dispute(intentID string) string {
	defer f.lock()()
	intent := f.find(intentID)
	f.find(intent.Text("latest_charge"))["disputed"] = true
	dispute := f.add(intent.owner(), "dispute", "dp", Object{"payment_intent": intentID, "status": "needs_response"})
	f.emit("charge.dispute.created", dispute)
	return dispute.ID()
}
