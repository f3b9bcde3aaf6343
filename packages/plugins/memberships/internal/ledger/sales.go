package ledger

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Grace is how long a subscription outlasts its period while Stripe has not confirmed the next.
const Grace = 48 * time.Hour

// Mirror is what every copy of an object of Stripe's has.
type Mirror struct {
	ID        string    `json:"id"`
	Mode      Mode      `json:"mode"`
	Email     string    `json:"email"`
	CreatedAt time.Time `json:"createdAt"`
	// Revision makes each write differ from the last, so that a slower handler sees that it was overtaken.
	Revision int64 `json:"revision"`
}

// Customer stays with the reader whom it was first seen with, whatever address it is given later.
type Customer = Mirror

// Subscription is a reader's.
type Subscription struct {
	Mirror
	CustomerID string `json:"customerId"`
	// Status is Stripe's, but incomplete until a first payment has arrived.
	Status    string     `json:"status"`
	Products  []string   `json:"products"`
	PeriodEnd time.Time  `json:"periodEnd"`
	CancelAt  *time.Time `json:"cancelAt,omitempty"`
	// Reversal is how its latest payment was taken back, if it was.
	Reversal Status `json:"reversal,omitempty"`
}

func (s Subscription) isRunning() bool { return s.Status == "active" || s.Status == "trialing" }

// Standing is its status, or the reversal that keeps it from giving access.
func (s Subscription) Standing() string {
	if s.isRunning() && s.Reversal != "" {
		return string(s.Reversal)
	}
	return s.Status
}

// Grants reports whether it gives access.
func (s Subscription) Grants(now time.Time) bool {
	return s.isRunning() && s.Reversal == "" && now.Before(s.PeriodEnd.Add(Grace)) && (s.CancelAt == nil || now.Before(*s.CancelAt))
}

// Status is that of a payment, and of its order.
type Status string

// The statuses. One that is Paid may be refunded in part, and a dispute that is Disputed is still open.
const (
	Pending     Status = "pending"
	Paid        Status = "paid"
	Failed      Status = "failed"
	Refunded    Status = "refunded"
	Disputed    Status = "disputed"
	ChargedBack Status = "charged_back"
)

// Grants reports whether it gives access.
func (s Status) Grants() bool { return s == Paid }

// IsReversal reports whether all of the money has gone back, for now or for good.
func (s Status) IsReversal() bool { return s == Refunded || s == Disputed || s == ChargedBack }

// Payment is a payment intent, for an order or else for a subscription.
type Payment struct {
	Mirror
	OrderID     string   `json:"orderId,omitempty"`
	OrderNumber int64    `json:"orderNumber,omitempty"`
	Status      Status   `json:"status"`
	Amount      int64    `json:"amount"`
	Refunded    int64    `json:"refunded"`
	Currency    string   `json:"currency"`
	Refunds     []Refund `json:"refunds,omitempty"`
}

// Refund is one of a payment's. Its status is Stripe's.
type Refund struct {
	Amount    int64     `json:"amount"`
	Status    string    `json:"status"`
	CreatedAt time.Time `json:"createdAt"`
}

// Order is a completed Checkout that is paid once.
type Order struct {
	Mirror
	Number   int64  `json:"number"`
	Status   Status `json:"status"`
	Items    []Item `json:"items"`
	Total    int64  `json:"total"`
	Currency string `json:"currency"`
	// PaymentID is empty if it cost nothing.
	PaymentID string    `json:"paymentId,omitempty"`
	Address   *Address  `json:"address,omitempty"`
	Tracking  *Tracking `json:"tracking,omitempty"`
	ToShip    bool      `json:"toShip"`
	// Confirmed and Announced are what the buyer has been mailed.
	Confirmed bool      `json:"confirmed,omitempty"`
	Announced *Tracking `json:"announced,omitempty"`
}

// Touch comes before each write.
func (o *Order) Touch() {
	o.Revision++
	o.ToShip = o.Status == Paid && o.Address != nil && o.Tracking == nil
}

// Item is a line of an order.
type Item struct {
	Product  string `json:"product"`
	Name     string `json:"name"`
	Quantity int64  `json:"quantity"`
}

func (i Item) String() string { return fmt.Sprintf("%d × %s", i.Quantity, i.Name) }

// Address is where to ship.
type Address struct {
	Name       string `json:"name"`
	Line1      string `json:"line1"`
	Line2      string `json:"line2,omitempty"`
	City       string `json:"city,omitempty"`
	State      string `json:"state,omitempty"`
	PostalCode string `json:"postalCode,omitempty"`
	Country    string `json:"country"`
}

func (a Address) String() string {
	town := strings.Join(strings.Fields(a.City+" "+a.State+" "+a.PostalCode), " ")
	return strings.Join(slices.DeleteFunc([]string{a.Name, a.Line1, a.Line2, town, a.Country}, func(line string) bool { return line == "" }), "\n")
}

// Tracking is a parcel's.
type Tracking struct {
	Number  string `json:"number"`
	Carrier string `json:"carrier,omitempty"`
}

func (t Tracking) String() string { return strings.TrimSpace(t.Carrier + " " + t.Number) }
