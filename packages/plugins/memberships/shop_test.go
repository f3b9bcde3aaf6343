package memberships_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/stripetest"
)

func TestAGuestsParcelIsPaidShippedAndTracked(t *testing.T) {
	s := connected(t)
	address := s.call("", "POST checkout", fields{"items": []fields{{"price": s.mug.price, "quantity": 2}, {"price": s.guide.price}}, "returnTo": "/shop"}).Get("url").Str
	id := s.stripe.Last("checkout.session").ID()
	s.has(s.call("", "POST confirm", fields{"checkout": id}), "status", `"open"`)
	if back := s.stripe.Pay(address, stripetest.Buyer{Email: "Ada@example.com", Name: "Ada", Street: "1 Main St"}); back != "https://site.example/account/thanks?checkout="+id {
		t.Errorf("Checkout leads to %s", back)
	}
	s.has(s.call("", "POST confirm", fields{"checkout": id}), "@this", `{"status":"paid","order":1,"returnTo":"/shop"}`)
	s.deliver()
	s.has(s.rows("/orders"), "#.[email,items,total,status]", `[["ada@example.com","2 × Mug, 1 × Guide","37.50 USD","To ship"]]`)

	s.refuses("VALIDATION_ERROR", "", "POST admin", form("/orders", "ship", id, fields{"number": " "}))
	for range 2 {
		s.submit("/orders", "ship", id, fields{"carrier": "UPS", "number": "1Z999"})
		s.must(s.Advance(time.Minute))
	}
	if len(s.Sent) != 2 || !strings.Contains(s.Sent[0].Text, "37.50 USD") || !strings.Contains(s.Sent[1].Text, "UPS 1Z999") {
		t.Errorf("sent %+v", s.Sent)
	}
	reader := s.signIn(ada)
	s.has(s.call(reader, "GET me", nil), "orders.#.[address.line1,tracking.number]", `[["1 Main St","1Z999"]]`)
	s.reads(reader, true, "having bought as a guest")
}

func TestRefundsAndDisputesEndAccess(t *testing.T) {
	s := connected(t)
	reader := s.signIn(ada)
	s.buy(reader, s.guide, stripetest.Buyer{})
	s.deliver()
	payment := s.stripe.Last("payment_intent").ID()
	refund := func(amount string) {
		agreed := s.submit("/payments", "askRefund", payment, fields{"amount": amount}).Get("blocks.1.elements.0.value").Value()
		s.press("/payments", "refund", payment, agreed)
		s.press("/payments", "refund", payment, agreed) // a double click
	}
	refund("2.50")
	s.has(s.rows("/payments"), "#.[refunded,status]", `[["2.50 USD","Paid"]]`)
	s.reads(reader, true, "after a part was refunded")
	for _, amount := range []string{"10.01", "0", "-1", "1.005", "ten"} {
		s.refuses("VALIDATION_ERROR", "", "POST admin", form("/payments", "askRefund", payment, fields{"amount": amount}))
	}
	refund("10")
	s.reads(reader, false, "after the rest was")

	s.buy(reader, s.guide, stripetest.Buyer{})
	dispute := s.stripe.Dispute(s.stripe.Last("payment_intent").ID())
	s.deliver()
	s.reads(reader, false, "during a dispute")
	for _, outcome := range []string{"won", "lost"} {
		s.stripe.Change(dispute, "charge.dispute.closed", stripetest.Object{"status": outcome})
		s.deliver()
		s.reads(reader, outcome == "won", "when it is "+outcome)
	}
}

func TestWhatCostsNothingIsPaid(t *testing.T) {
	s := connected(t)
	reader := s.signIn(ada)
	s.buy(reader, s.guide, stripetest.Buyer{Free: true})
	s.deliver()
	s.reads(reader, true, "with a code for all of the price")
}

func TestCheckoutSellsOnlyWhatIsOffered(t *testing.T) {
	s := connected(t)
	_, elsewhere := s.stripe.AddProduct(stripetest.TestKey, "Consulting", "100", "usd", "")
	s.deliver()
	s.must(s.Advance(time.Minute))
	s.has(s.rows("/products"), "3.[name,sale]", `["Consulting","Not for sale"]`)
	s.has(s.call("", "GET products", nil), "items.#.prices.0.label", `["12.50 USD a month","12.50 USD","12.50 USD"]`)
	mug, guide, club := fields{"price": s.mug.price}, fields{"price": s.guide.price}, fields{"price": s.club.price}
	for _, items := range [][]fields{
		{}, {mug, mug}, {guide, club}, {{"price": s.guide.price, "quantity": 2}}, {{"price": s.mug.price, "quantity": 0}}, {{"price": s.mug.price, "quantity": 1000}},
	} {
		s.refuses("VALIDATION_ERROR", "", "POST checkout", fields{"items": items})
	}
	s.refuses("VALIDATION_ERROR", "", "POST checkout", fields{"items": []fields{mug}, "returnTo": "//other.example"})
	s.refuses("VALIDATION_ERROR", "", "POST confirm", fields{"checkout": "../customers"})
	s.refuses("NOT_FOUND", "", "POST confirm", fields{"checkout": "cs_unknown"})
	s.set("shippingCountries", "")
	s.press("/products", "retire", s.guide.product, s.guide.price)
	for _, price := range []string{elsewhere, s.mug.price, s.guide.price} {
		s.refuses("NOT_FOUND", "", "POST checkout", basket(offer{price: price}))
	}
}

func TestAStrangerIsNotToldWhatStripeSaid(t *testing.T) {
	s := connected(t)
	s.set("secretKey", "sk_test_revoked")
	if _, err := s.try("", "POST checkout", basket(s.guide)); codeOf(err) != "STRIPE_UNAVAILABLE" || strings.Contains(err.Error(), "sk_test") {
		t.Errorf("got %v", err)
	}
}

func TestAReaderWhoseCustomerWasDeletedCanBuyAgain(t *testing.T) {
	s := connected(t)
	reader := s.signIn(ada)
	s.buy(reader, s.mug, stripetest.Buyer{})
	s.deliver()
	s.stripe.Delete(s.stripe.Last("customer").ID())
	s.buy(reader, s.guide, stripetest.Buyer{})
	s.deliver()
	s.reads(reader, true, "as a new customer")
}
