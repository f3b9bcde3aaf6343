package memberships_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/stripetest"
)

func TestOnlyWhatStripeSignedLatelyIsHeard(t *testing.T) {
	s := connected(t)
	reader := s.signIn(ada)
	s.buy(reader, s.guide, stripetest.Buyer{})
	w := s.stripe.Webhooks()[0]
	for name, sent := range map[string]struct {
		signature string
		body      []byte
	}{
		"unsigned":       {"", w.Body},
		"another secret": {w.SignedBy("whsec_other", time.Now()), w.Body},
		"old":            {w.SignedBy(stripetest.WebhookSecret, time.Now().Add(-6*time.Minute)), w.Body},
		"altered":        {w.Signature(), bytes.Replace(w.Body, []byte("1250"), []byte("1"), 1)},
	} {
		if _, err := s.post("webhook", sent.signature, sent.body); codeOf(err) != "INVALID_SIGNATURE" {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := s.post("connect-webhook", w.SignedBy("", time.Now()), w.Body); codeOf(err) != "NOT_CONNECTED" {
		t.Errorf("with no secret: %v", err)
	}
	s.stripe.SetDown(true)
	if err := s.send(w); codeOf(err) != "STRIPE_UNAVAILABLE" {
		t.Errorf("Stripe is not asked to send it again: %v", err)
	}
	s.reads(reader, false, "after those")
	s.stripe.SetDown(false)
	s.must(s.send(w))
	s.reads(reader, true, "after the real one")
}

func TestConcurrentWebhooksMayRepeatAndComeInAnyOrder(t *testing.T) {
	for seed := range uint64(12) {
		t.Run("", func(t *testing.T) {
			s := connected(t)
			reader := s.signIn(ada)
			s.buy(reader, s.club, stripetest.Buyer{})
			s.stripe.Change(s.stripe.Last("subscription").ID(), "customer.subscription.deleted", stripetest.Object{"status": "canceled"})
			s.buy(reader, s.guide, stripetest.Buyer{})
			s.stripe.Refund(s.stripe.Last("payment_intent").ID(), 1250)
			s.buy(reader, s.mug, stripetest.Buyer{Name: "Ada", Street: "1 Main St", Delayed: true})
			s.stripe.Settle(s.stripe.Last("payment_intent").ID(), true)
			all := slices.Repeat(s.stripe.Webhooks(), 2)
			rand.New(rand.NewPCG(seed, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
			var senders sync.WaitGroup
			for some := range slices.Chunk(all, len(all)/int(1+seed%4)) {
				senders.Go(func() {
					for _, w := range some {
						if err := s.send(w); err != nil {
							t.Error(err)
						}
					}
				})
			}
			senders.Wait()
			s.must(s.Advance(time.Minute))

			own := s.call(reader, "GET me", nil)
			s.has(own, `[subscriptions.#.status,orders.#,orders.#(items.0.name=="Guide").status,orders.#(items.0.name=="Mug").status]`, `[["canceled"],2,"refunded","paid"]`)
			if numbers := own.Get("orders.#.number").Raw; numbers != "[1,2]" && numbers != "[2,1]" {
				t.Errorf("the orders are %s", numbers)
			}
			s.has(s.rows("/payments"), "#", "3")
			s.reads(reader, false, "after a cancellation and a refund")
			if letters := s.Sent[1:]; len(letters) != 1 || !strings.Contains(letters[0].Text, "1 × Mug") {
				t.Errorf("sent %+v", letters)
			}
		})
	}
}

func TestASlowHandlerDoesNotUndoALaterOne(t *testing.T) {
	s := connected(t)
	reader, id := s.subscriber()
	s.stripe.Change(id, updated, stripetest.Object{"status": "active"})
	var overtaken atomic.Bool
	s.stripe.BeforeReply(func(stripetest.Call) {
		if !overtaken.Swap(true) {
			s.stripe.Change(id, "customer.subscription.deleted", stripetest.Object{"status": "canceled"})
			s.deliver()
		}
	})
	s.deliver()
	s.reads(reader, false, "after the cancellation")
}

func TestReconcilingMakesUpForLostWebhooks(t *testing.T) {
	s := connected(t)
	reader := s.signIn(ada)
	s.buy(reader, s.guide, stripetest.Buyer{})
	s.must(s.Advance(61 * time.Minute))
	s.reads(reader, true, "an hour after the purchase")
	s.stripe.Refund(s.stripe.Last("payment_intent").ID(), 1250)
	s.must(s.Advance(time.Hour))
	s.reads(reader, false, "an hour after the refund")
}

func TestConnectActsOnlyForTheAccountThatItMade(t *testing.T) {
	s := unconnected(t)
	s.Flags = map[string]string{"connect-key": stripetest.PlatformKey, "connect-webhook-secret": stripetest.ConnectSecret}
	s.press("/stripe", "onboard", "", nil)
	s.press("/stripe", "onboard", "", nil)
	accounts := s.stripe.All("account")
	if back := s.stripe.Onboard(accounts[0].ID()); len(accounts) != 1 || back != "https://cms.example/admin/plugins/memberships/stripe" {
		t.Fatalf("%d accounts lead back to %s", len(accounts), back)
	}
	s.stripe.Calls()
	s.stock()
	reader, _ := s.subscriber()
	s.reads(reader, true, "having subscribed")
	for _, call := range s.stripe.Calls() {
		if call.Account != accounts[0].ID() {
			t.Errorf("%+v is not for the site's account", call)
		}
	}

	// An archive can bring any record.
	s.must(s.Context().Storage("accounts").Put("test", fields{"id": accounts[0].ID(), "proof": "made up"}))
	s.refuses("NOT_CONNECTED", "", "POST checkout", basket(s.guide))
	s.reads(reader, false, "with an account that nobody vouches for")
}
