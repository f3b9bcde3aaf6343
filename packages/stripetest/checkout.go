package stripetest

import (
	"cmp"
	"fmt"
	"strings"
)

func (f *Fake) createCheckout(r request) Object {
	if id := r.form.Get("customer"); id != "" {
		if refused, found := f.owned(r, "customer", "customer", id); !found {
			return refused
		} else if r.form.Has("customer_email") || r.form.Has("customer_creation") {
			return invalid("customer", "You may only specify one of these parameters: customer, customer_email, customer_creation.")
		}
	}
	if r.connected && f.find(r.owner.id)["charges_enabled"] != true {
		return invalid("", "Your account cannot currently make charges.")
	}
	var lines []Object
	var total int64
	for i := 0; r.form.Has(fmt.Sprintf("line_items[%d][price]", i)); i++ {
		param := fmt.Sprintf("line_items[%d][price]", i)
		price, found := f.owned(r, "price", param, r.form.Get(param))
		switch {
		case !found:
			return price
		case price["active"] != true:
			return invalid(param, "The price specified is inactive.")
		case (price["recurring"] != nil) != (r.form.Get("mode") == "subscription"):
			return invalid("mode", "The mode does not suit the price.")
		}
		quantity := r.number(fmt.Sprintf("line_items[%d][quantity]", i))
		lines = append(lines, Object{"object": "item", "price": price, "quantity": quantity, "description": f.find(price.Text("product"))["name"]})
		total += quantity * price.number("unit_amount")
	}
	if lines == nil {
		return invalid("line_items", "Missing required param: line_items.")
	}
	session := f.add(r.owner, "checkout.session", "cs", Object{
		"mode": r.form.Get("mode"), "status": "open", "payment_status": "unpaid", "amount_total": total, "currency": lines[0]["price"].(Object)["currency"],
		"metadata": r.metadata(), "success_url": r.form.Get("success_url"), "cancel_url": r.form.Get("cancel_url"), "_line_items": lines, "_request": r,
	})
	session["url"] = f.URL + "/pay/" + session.ID()
	return session
}

func (f *Fake) lineItems(r request) Object {
	session, found := f.owned(r, "checkout.session", "id", r.id)
	if lines, _ := session["_line_items"].([]Object); found {
		return listOf(lines)
	}
	return session
}

// Buyer is what somebody enters at Checkout.
type Buyer struct {
	// Email counts only if the session has none.
	Email string
	// Name and Street are for a session that ships.
	Name, Street string
	// Delayed pays by a bank debit, which waits for Settle. Free uses a code for 100% off.
	Delayed, Free bool
}

// Pay completes the Checkout at an address, and returns where it leads back to.
func (f *Fake) Pay(address string, buyer Buyer) string {
	defer f.lock()()
	session := f.find(address[strings.LastIndexByte(address, '/')+1:])
	asked, _ := session["_request"].(request)
	customer := f.find(asked.form.Get("customer"))
	email := cmp.Or(customer.Text("email"), asked.form.Get("customer_email"), buyer.Email)
	if customer == nil && (session["mode"] == "subscription" || asked.form.Get("customer_creation") == "always" || buyer.Free) {
		customer = f.add(asked.owner, "customer", "cus", Object{"email": email})
	}
	if customer != nil {
		session["customer"] = customer.ID()
	}
	session["status"], session["customer_details"] = "complete", Object{"email": email}
	if countries := asked.list("shipping_address_collection[allowed_countries]"); countries != nil {
		address := Object{"line1": buyer.Street, "city": "Springfield", "postal_code": "12345", "country": countries[0]}
		session["collected_information"] = Object{"shipping_details": Object{"name": buyer.Name, "address": address}}
	}
	trialDays := asked.number("subscription_data[trial_period_days]")
	if buyer.Free && asked.form.Get("allow_promotion_codes") == "true" || trialDays > 0 {
		session["amount_total"] = int64(0)
	}
	switch {
	case session.number("amount_total") == 0:
		session["payment_status"] = "no_payment_required"
	case !buyer.Delayed:
		session["payment_status"] = "paid"
	}
	if lines, _ := session["_line_items"].([]Object); session["mode"] == "subscription" {
		subscription := f.subscribe(customer, lines[0]["price"].(Object), session.number("amount_total"), trialDays, buyer.Delayed)
		session["subscription"], session["invoice"] = subscription.ID(), subscription["latest_invoice"]
	} else if session.number("amount_total") > 0 {
		session["payment_intent"] = f.charge(session, session.number("amount_total"), buyer.Delayed).ID()
	}
	f.emit("checkout.session.completed", session)
	return strings.ReplaceAll(session.Text("success_url"), "{CHECKOUT_SESSION_ID}", session.ID())
}
