package memberships_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/stripetest"
)

const updated = "customer.subscription.updated"

func (s *site) subscriber() (token, subscription string) {
	token = s.signIn(ada)
	s.buy(token, s.club, stripetest.Buyer{})
	s.deliver()
	return token, s.stripe.Last("subscription").ID()
}

func TestOnlyAnActiveOrTrialingSubscriptionGivesAccess(t *testing.T) {
	s := connected(t)
	s.refuses("SIGN_IN_REQUIRED", "", "POST checkout", basket(s.club))
	reader, id := s.subscriber()
	s.reads(reader, true, "having subscribed")
	s.refuses("ALREADY_OWNED", reader, "POST checkout", basket(s.club))
	s.has(s.rows("/payments"), "#.[for,amount,status]", `[["Subscription","12.50 USD","Paid"]]`)
	for _, status := range strings.Fields("past_due trialing unpaid active paused incomplete incomplete_expired canceled some_new_status") {
		s.stripe.Change(id, updated, stripetest.Object{"status": status})
		s.deliver()
		s.reads(reader, status == "active" || status == "trialing", "while "+status)
	}
}

func TestATrialIsForAFirstSubscription(t *testing.T) {
	s := connected(t)
	s.set("trialDays", 7)
	reader, id := s.subscriber()
	s.stripe.Change(id, "customer.subscription.deleted", stripetest.Object{"status": "canceled"})
	s.has(s.call(reader, "GET me", nil), "subscriptions.#.status", `["trialing"]`)
	s.deliver()
	s.must(s.Advance(time.Minute))
	s.subscriber()
	s.has(s.call(reader, "GET me", nil), "subscriptions.#.status", `["active","canceled"]`)
	if customers := s.stripe.All("customer"); len(customers) != 1 {
		t.Errorf("the reader is %d customers", len(customers))
	}
}

func TestASubscriptionLapsesWhileStripeIsSilent(t *testing.T) {
	s := connected(t)
	_, id := s.subscriber()
	s.stripe.SetDown(true)
	_ = s.Advance(stripetest.Period + 47*time.Hour) // each round of reconciling fails
	reader := s.signIn(ada)
	s.reads(reader, true, "within the grace")
	_ = s.Advance(time.Hour)
	s.reads(reader, false, "after it")

	s.stripe.SetDown(false)
	s.stripe.Renew(id)
	s.must(s.Advance(61 * time.Minute))
	s.reads(reader, true, "after a renewal that no webhook told of")
}

func TestOneThatIsCancelledEndsWithItsPeriod(t *testing.T) {
	s := connected(t)
	_, id := s.subscriber()
	s.stripe.Change(id, updated, stripetest.Object{"cancel_at_period_end": true})
	s.deliver()
	s.must(s.Advance(stripetest.Period - time.Second))
	reader := s.signIn(ada)
	s.reads(reader, true, "in its last second")
	s.must(s.Advance(time.Second))
	s.reads(reader, false, "after that")
}

func TestABankDebitGivesAccessOnceItHasArrived(t *testing.T) {
	s := connected(t)
	for email, arrives := range map[string]bool{"paid": true, "bounced": false} {
		for name, o := range map[string]offer{"club": s.club, "guide": s.guide} {
			reader := s.signIn(email + "@" + name + ".example")
			s.buy(reader, o, stripetest.Buyer{Delayed: true})
			s.deliver()
			s.reads(reader, false, "while the debit for the "+name+" is under way")
			s.stripe.Settle(s.stripe.Last("payment_intent").ID(), arrives)
			s.deliver()
			s.reads(reader, arrives, "once the debit for the "+name+" has "+email)
		}
	}
}

func TestARefundedPeriodGivesNoAccess(t *testing.T) {
	s := connected(t)
	reader, id := s.subscriber()
	s.stripe.Refund(s.stripe.Last("payment_intent").ID(), 1250)
	s.deliver()
	s.reads(reader, false, "after the refund")
	s.has(s.call(reader, "GET me", nil), "subscriptions.#.status", `["refunded"]`)
	s.refuses("ALREADY_OWNED", reader, "POST checkout", basket(s.club))
	s.stripe.Renew(id)
	s.deliver()
	s.reads(reader, true, "after the next payment")
	s.stripe.Dispute(s.stripe.Last("payment_intent").ID())
	s.deliver()
	s.reads(reader, false, "while that is disputed")
}

func TestSigningInFindsASubscriptionThatWasMadeAtStripe(t *testing.T) {
	s := connected(t)
	s.stripe.Subscribe(ada, s.club.price)
	reader := s.signIn(ada)
	s.reads(reader, true, "with no webhook")
	if address := s.call(reader, "POST portal", fields{"returnTo": "/account"}).Get("url").Str; !strings.HasPrefix(address, s.stripe.URL+"/portal/") {
		t.Errorf("the portal is at %q", address)
	}
	s.refuses("NOT_FOUND", s.signIn("other@example.com"), "POST portal", fields{})
	s.refuses("SIGN_IN_REQUIRED", "", "POST portal", fields{})
}
