package billing

import (
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/stripe/stripe-go/v85"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// EventTypes is those that a webhook must send.
func EventTypes() []string {
	return []string{
		"checkout.session.completed", "checkout.session.async_payment_succeeded", "checkout.session.async_payment_failed",
		"customer.subscription.created", "customer.subscription.updated", "customer.subscription.deleted",
		"invoice.paid", "invoice.payment_failed",
		"charge.refunded", "refund.updated", "charge.dispute.created", "charge.dispute.closed",
		"product.created", "product.updated", "product.deleted", "price.created", "price.updated",
	}
}

// Event has only what every version of Stripe's API spells alike, so a webhook may have any.
type Event struct {
	ID       string `json:"id"`
	Type     string `json:"type"`
	Account  string `json:"account"`
	Livemode bool   `json:"livemode"`
	Data     struct {
		Object struct {
			ID            string `json:"id"`
			Kind          string `json:"object"`
			PaymentIntent string `json:"payment_intent"`
		} `json:"object"`
	} `json:"data"`
}

func (e Event) mode() ledger.Mode {
	if e.Livemode {
		return ledger.Live
	}
	return ledger.Test
}

// Verify returns a request's event, if Stripe signed it in the last five minutes.
func Verify(r plugin.Request, secret string) (event Event, _ error) {
	if secret == "" {
		return event, plugin.Refuse("This webhook has no signing secret yet.").WithCode(http.StatusServiceUnavailable, "NOT_CONNECTED")
	}
	if err := stripe.ValidatePayload(r.Body, r.Header.Get("Stripe-Signature"), secret); err != nil {
		return event, plugin.Refuse("The signature is not valid: %v.", err).WithCode(http.StatusBadRequest, "INVALID_SIGNATURE")
	}
	if err := json.Unmarshal(r.Body, &event); err != nil {
		return event, plugin.Invalid("This is no event of Stripe's: %v.", err)
	}
	return event, nil
}

// Subject is something to fetch anew.
type Subject struct {
	Kind string `json:"kind"`
	ID   string `json:"id,omitempty"`
}

const (
	onCheckout     = "checkout.session"
	onSubscription = "subscription"
	onInvoice      = "invoice"
	onPayment      = "payment_intent"
	onCatalogue    = "catalogue"
)

func (e Event) subject() (_ Subject, matters bool) {
	matters = slices.Contains(EventTypes(), e.Type)
	switch object := e.Data.Object; object.Kind {
	case onCheckout, onSubscription, onInvoice:
		return Subject{object.Kind, object.ID}, matters && object.ID != ""
	case "product", "price":
		return Subject{Kind: onCatalogue}, matters
	default:
		return Subject{onPayment, object.PaymentIntent}, matters && object.PaymentIntent != ""
	}
}

// LastWebhookKey is where the KV has the time of the last event that was this site's.
const LastWebhookKey = "lastWebhookAt"

// Receive acts on a verified event, unless it is of another account or mode. After an error Stripe sends it again.
func (s Shop) Receive(event Event) error {
	if !s.Connected() {
		return errNotConnected()
	}
	if event.Account != s.Account || event.mode() != s.Mode {
		return nil
	}
	if err := s.ctx.KV.Set(LastWebhookKey, ledger.Now(s.ctx)); err != nil {
		return err
	}
	switch subject, matters := event.subject(); {
	case !matters:
		return nil
	case subject.Kind == onCatalogue: // these come in bursts
		return s.later(subject)
	default:
		return s.sync(subject)
	}
}

func (s Shop) sync(subject Subject) (err error) {
	switch subject.Kind {
	case onCheckout:
		_, err = s.syncCheckout(subject.ID)
	case onSubscription:
		_, err = s.syncSubscription(subject.ID)
	case onInvoice:
		err = s.syncInvoice(subject.ID)
	case onPayment:
		err = s.syncPayment(subject.ID)
	case onCatalogue:
		err = s.SyncCatalogue()
	}
	if isMissing(err) || errors.Is(err, errNotOurs) {
		return nil
	}
	return err
}

func (s Shop) later(subject Subject) error {
	return s.ctx.Jobs.Enqueue(plugin.Job{Name: syncJob, Key: subject.Kind + " " + subject.ID, Data: subject, Delay: time.Second})
}

// syncSoon leaves to a job what cannot be done now.
func (s Shop) syncSoon(subject Subject) error {
	if s.sync(subject) != nil {
		return s.later(subject)
	}
	return nil
}
