package billing

import (
	"cmp"
	"encoding/json"
	"time"

	"github.com/stripe/stripe-go/v85"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// The names of jobs.
const (
	syncJob   = "sync"
	notifyJob = "notify"
	replayJob = "replay"
)

const (
	// overlap allows for clocks that differ, and for events that Stripe lists late.
	overlap = 5 * time.Minute
	// maxDue is how many subscriptions one round asks about.
	maxDue = 1000
	// A sign-in waits for so many of its reader's objects, and so long.
	atSignIn       = 8
	signInPatience = 8 * time.Second
)

// RunJob is the plugin's hook for jobs.
func RunJob(ctx *plugin.Context, task plugin.TaskEvent) error {
	s, err := Open(ctx)
	switch {
	case err != nil:
		return err
	case task.Name == notifyJob:
		return withData(task, s.notify)
	case !s.Connected():
		return nil
	case task.Name == replayJob:
		return withData(task, s.replay)
	default:
		return withData(task, s.sync)
	}
}

func withData[T any](task plugin.TaskEvent, run func(T) error) error {
	var data T
	if err := json.Unmarshal(task.Data, &data); err != nil {
		return err
	}
	return run(data)
}

// window is the events that are still to be read, in Unix seconds.
type window struct {
	From  int64   `json:"from"`
	To    int64   `json:"to"`
	After *string `json:"after,omitempty"`
}

func (s Shop) replayedKey() string { return "replayedUntil:" + string(s.Mode) }

// Reconcile makes up for webhooks that never came. It queues a sync for each event since its last round,
// and for each subscription whose period has ended.
func (s Shop) Reconcile() error {
	if !s.Connected() {
		return nil
	}
	now := ledger.Now(s.ctx)
	events := window{To: now.Add(-overlap).Unix()}
	if _, err := s.ctx.KV.Get(s.replayedKey(), &events.From); err != nil {
		return err
	}
	if err := s.ctx.Jobs.Enqueue(plugin.Job{Name: replayJob, Key: replayJob, Data: events, KeepWaiting: true}); err != nil {
		return err
	}
	for _, status := range []string{"active", "trialing"} {
		where := plugin.Where{"mode": s.Mode, "status": status, "periodEnd": plugin.Range{Lte: now}}
		due, err := plugin.Find[ledger.Subscription](s.ctx.Storage(ledger.Subscriptions), plugin.Query{Where: where, Limit: maxDue})
		for i := 0; i < len(due.Items) && err == nil; i++ {
			err = s.later(Subject{onSubscription, due.Items[i].ID})
		}
		if err != nil {
			return err
		}
	}
	return s.later(Subject{Kind: onCatalogue})
}

// replay reads one page of events, and queues itself for the next.
func (s Shop) replay(w window) error {
	params := &stripe.EventListParams{ListParams: hundred(), Types: stripe.StringSlice(EventTypes()), CreatedRange: &stripe.RangeQueryParams{GreaterThanOrEqual: w.From}}
	params.StartingAfter = w.After
	page, err := pageOf[Event](s, get(params, "/v1/events"))
	for i := 0; i < len(page.Data) && err == nil; i++ {
		if subject, matters := page.Data[i].subject(); matters {
			err = s.later(subject)
		}
		w.After = &page.Data[i].ID
	}
	switch {
	case err != nil:
		return err
	case page.HasMore:
		return s.ctx.Jobs.Enqueue(plugin.Job{Name: replayJob, Key: replayJob, Data: w, Delay: time.Minute})
	default:
		return s.ctx.KV.Set(s.replayedKey(), w.To)
	}
}

// SyncReader fetches all that an address has at Stripe, also subscriptions that were made outside the site.
func (s Shop) SyncReader(email string) error {
	if !s.Connected() {
		return nil
	}
	s.deadline = time.Now().Add(signInPatience)
	subjects, err := s.subjectsOf(email)
	for i := 0; i < len(subjects) && err == nil; i++ {
		if i < atSignIn {
			err = s.syncSoon(subjects[i])
		} else {
			err = s.later(subjects[i])
		}
	}
	return err
}

func (s Shop) subjectsOf(email string) (subjects []Subject, _ error) {
	found, err := pageOf[stripe.Customer](s, get(&stripe.CustomerListParams{Email: &email}, "/v1/customers"))
	for i := 0; i < len(found.Data) && err == nil; i++ {
		_, err = s.ownerOf(found.Data[i].ID, email)
	}
	customers, readErr := ledger.Of[ledger.Customer](s.ctx, ledger.Customers, s.Mode, email)
	if err := cmp.Or(err, readErr); err != nil {
		return nil, err
	}
	for _, customer := range customers[:min(len(customers), atSignIn)] {
		page, err := pageOf[stripe.Subscription](s, get(&stripe.SubscriptionListParams{Customer: &customer.ID, Status: new("all")}, "/v1/subscriptions"))
		if err != nil && !isMissing(err) {
			return nil, err
		}
		for _, subscription := range page.Data {
			subjects = append(subjects, Subject{onSubscription, subscription.ID})
		}
	}
	params := &stripe.CheckoutSessionListParams{ListParams: hundred(), Status: new("complete"), CustomerDetails: &stripe.CheckoutSessionListCustomerDetailsParams{Email: &email}}
	sessions, err := pageOf[stripe.CheckoutSession](s, get(params, "/v1/checkout/sessions"))
	for _, session := range sessions.Data {
		if s.isOrder(session) {
			subjects = append(subjects, Subject{onCheckout, session.ID})
		}
	}
	return subjects, err
}
