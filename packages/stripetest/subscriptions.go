package stripetest

import "time"

const (
	day = 24 * time.Hour
	// Period is how long each of a subscription's lasts, whatever its price says.
	Period = 30 * day
)

// Subscribe makes a customer and a subscription as the dashboard would, and returns the latter's id.
func (f *Fake) Subscribe(email, priceID string) string {
	defer f.lock()()
	price := f.find(priceID)
	return f.subscribe(f.add(price.owner(), "customer", "cus", Object{"email": email}), price, price.number("unit_amount"), 0, false).ID()
}

func (f *Fake) subscribe(customer, price Object, amount, trialDays int64, delayed bool) Object {
	item := Object{"object": "subscription_item", "price": price, "current_period_end": f.Now().Add(Period).Unix()}
	subscription := f.add(customer.owner(), "subscription", "sub", Object{
		"customer": customer.ID(), "status": "active", "collection_method": "charge_automatically", "currency": price["currency"], "items": listOf([]Object{item}), "_item": item,
	})
	if trialDays > 0 {
		subscription["status"], item["current_period_end"] = "trialing", f.Now().Add(time.Duration(trialDays)*day).Unix()
	}
	f.bill(subscription, "subscription_create", amount, delayed)
	f.emit("customer.subscription.created", subscription)
	return subscription
}

func (f *Fake) bill(subscription Object, reason string, amount int64, delayed bool) {
	invoice := f.add(subscription.owner(), "invoice", "in", Object{
		"billing_reason": reason, "status": "open", "currency": subscription["currency"], "_payments": []Object{},
		"parent": Object{"type": "subscription_details", "subscription_details": Object{"subscription": subscription.ID()}},
	})
	subscription["latest_invoice"] = invoice.ID()
	if amount > 0 {
		invoice["_payments"] = []Object{{"object": "invoice_payment", "invoice": invoice.ID(), "payment": Object{"type": "payment_intent", "payment_intent": f.charge(invoice, amount, delayed).ID()}}}
	}
	if amount == 0 || !delayed {
		invoice["status"] = "paid"
		f.emit("invoice.paid", invoice)
	}
}

func (f *Fake) invoicePayments(r request) Object {
	intent, _ := f.owned(r, "payment_intent", "payment", r.form.Get("payment[payment_intent]"))
	bill, _ := intent["_bill"].(Object)
	payments, _ := bill["_payments"].([]Object)
	return listOf(payments)
}

// Renew begins a subscription's next period, and has it paid.
func (f *Fake) Renew(id string) {
	defer f.lock()()
	subscription := f.find(id)
	item, _ := subscription["_item"].(Object)
	subscription["status"], item["current_period_end"] = "active", item.number("current_period_end")+int64(Period.Seconds())
	f.bill(subscription, "subscription_cycle", item["price"].(Object).number("unit_amount"), false)
	f.emit("customer.subscription.updated", subscription)
}

func (f *Fake) createPortal(r request) Object {
	customer, found := f.owned(r, "customer", "customer", r.form.Get("customer"))
	if !found {
		return customer
	}
	session := f.add(r.owner, "billing_portal.session", "bps", Object{"customer": customer.ID(), "return_url": r.form.Get("return_url")})
	session["url"] = f.URL + "/portal/" + session.ID()
	return session
}

// cancelInPortal ends the subscriptions of a portal's customer at once, and returns where it leads back to.
func (f *Fake) cancelInPortal(id string) string {
	defer f.lock()()
	session := f.find(id)
	for _, subscription := range f.where(session.owner(), "subscription", func(o Object) bool { return o["customer"] == session["customer"] }) {
		subscription["status"] = "canceled"
		f.emit("customer.subscription.deleted", subscription)
	}
	return session.Text("return_url")
}
