package billing

import (
	"cmp"
	"errors"
	"net/http"
	"slices"

	"github.com/stripe/stripe-go/v85"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// Wish is a line that a buyer asks for.
type Wish struct {
	Price    string `json:"price"`
	Quantity *int64 `json:"quantity,omitempty"`
}

// line is a wish, as the catalogue knows it.
type line struct {
	product  ledger.Product
	price    ledger.Price
	quantity int64
}

func (s Shop) linesOf(wishes []Wish) (lines []line, _ error) {
	catalogue, err := ledger.CatalogueOf(s.ctx, s.Mode)
	if err != nil {
		return nil, err
	}
	offers := map[string]line{}
	for _, product := range catalogue.Products {
		for _, price := range product.Offers(s.Settings) {
			offers[price.ID] = line{product: product, price: price}
		}
	}
	for _, wish := range wishes {
		l, offered := offers[wish.Price]
		l.quantity = *cmp.Or(wish.Quantity, new(int64(1)))
		switch lines = append(lines, l); {
		case !offered:
			return nil, plugin.NotFound("Nothing is for sale at the price %.80q.", wish.Price)
		case l.quantity > 1 && !l.product.Physical:
			return nil, plugin.Invalid("%s is sold one at a time.", l.product.Name)
		case l.price.Interval != "" && len(wishes) > 1:
			return nil, plugin.Invalid("A subscription is bought by itself.")
		case l.price.Currency != lines[0].price.Currency:
			return nil, plugin.Invalid("The prices of one order must be in one currency.")
		}
	}
	return lines, nil
}

// Checkout returns the address of Stripe's page for some wishes. Email is a signed-in reader's, or empty for a guest.
func (s Shop) Checkout(email string, wishes []Wish, returnTo string) (string, error) {
	if !s.Connected() {
		return "", errNotConnected()
	}
	lines, err := s.linesOf(wishes)
	if err != nil {
		return "", err
	}
	params := s.checkoutOf(lines, returnTo)
	if err := s.addBuyer(params, email, lines); err != nil {
		return "", err
	}
	var session stripe.CheckoutSession
	err = s.send(post(params, "/v1/checkout/sessions"), &session)
	// The customer was deleted at Stripe, or is another account's.
	if failure, is := errors.AsType[*Failure](err); is && failure.Missing && failure.Param == "customer" && params.Customer != nil {
		if _, err := s.ctx.Storage(ledger.Customers).Delete(*params.Customer); err != nil {
			return "", err
		}
		return s.Checkout(email, wishes, returnTo)
	}
	return session.URL, err
}

func (s Shop) checkoutOf(lines []line, returnTo string) *stripe.CheckoutSessionCreateParams {
	params := &stripe.CheckoutSessionCreateParams{
		Mode: new("payment"), Metadata: map[string]string{siteKey: s.ctx.Site.ID, returnKey: returnTo}, AllowPromotionCodes: new(s.Settings.PromotionCodes),
		SuccessURL: new(s.ctx.URL(s.Settings.CheckoutPath) + "?checkout={CHECKOUT_SESSION_ID}"), CancelURL: new(s.ctx.URL(returnTo)),
	}
	for _, l := range lines {
		params.LineItems = append(params.LineItems, &stripe.CheckoutSessionCreateLineItemParams{Price: new(l.price.ID), Quantity: new(l.quantity)})
	}
	if lines[0].price.Interval != "" {
		params.Mode = new("subscription")
	}
	if slices.ContainsFunc(lines, func(l line) bool { return l.product.Physical }) {
		params.ShippingAddressCollection = &stripe.CheckoutSessionCreateShippingAddressCollectionParams{AllowedCountries: stripe.StringSlice(ledger.Listed(s.Settings.ShippingCountries))}
		for _, rate := range ledger.Listed(s.Settings.ShippingRates) {
			params.ShippingOptions = append(params.ShippingOptions, &stripe.CheckoutSessionCreateShippingOptionParams{ShippingRate: &rate})
		}
	}
	return params
}

// addBuyer never gives a guest a stored customer, whose saved cards Checkout would show.
func (s Shop) addBuyer(params *stripe.CheckoutSessionCreateParams, email string, lines []line) error {
	subscribes := lines[0].price.Interval != ""
	if email == "" && subscribes {
		return plugin.Refuse("Sign in to subscribe.").WithCode(http.StatusUnauthorized, "SIGN_IN_REQUIRED")
	} else if email == "" {
		return nil
	}
	holdings, err := ledger.HoldingsOf(s.ctx, s.Mode, email)
	if err != nil {
		return err
	}
	for _, l := range lines {
		if !l.product.Physical && slices.Contains(holdings.Products(s.ctx.Now()), l.product.ID) {
			return plugin.Refuse("You have %s already.", l.product.Name).WithCode(http.StatusConflict, "ALREADY_OWNED")
		}
	}
	// One that gives no access just now is still billed, and a second would bill the reader twice.
	if subscribes && slices.ContainsFunc(holdings.Subscriptions, func(held ledger.Subscription) bool {
		return slices.Contains([]string{"active", "trialing", "past_due"}, held.Status) && slices.Contains(held.Products, lines[0].product.ID)
	}) {
		return plugin.Refuse("You subscribe to %s already. Manage that in your billing.", lines[0].product.Name).WithCode(http.StatusConflict, "ALREADY_OWNED")
	}
	if days := int64(s.Settings.TrialDays); subscribes && days > 0 && len(holdings.Subscriptions) == 0 {
		params.SubscriptionData = &stripe.CheckoutSessionCreateSubscriptionDataParams{TrialPeriodDays: &days}
	}
	params.Metadata[readerKey] = email
	customer, err := s.customerOf(email, holdings)
	if customer != "" {
		params.Customer = &customer
	} else if params.CustomerEmail = &email; !subscribes {
		params.CustomerCreation = new("always")
	}
	return err
}

// customerOf prefers the one that has a subscription under way, where a reader has several.
func (s Shop) customerOf(email string, holdings ledger.Holdings) (string, error) {
	customers, err := ledger.Of[ledger.Customer](s.ctx, ledger.Customers, s.Mode, email)
	if len(customers) == 0 {
		return "", err
	}
	for _, subscription := range holdings.Subscriptions {
		if slices.Contains(underWay(), subscription.Status) && slices.ContainsFunc(customers, func(c ledger.Customer) bool { return c.ID == subscription.CustomerID }) {
			return subscription.CustomerID, nil
		}
	}
	return customers[0].ID, nil
}

// Portal returns the address at which a reader manages their billing.
func (s Shop) Portal(email, returnTo string) (string, error) {
	holdings, err := ledger.HoldingsOf(s.ctx, s.Mode, email)
	if err != nil {
		return "", err
	}
	customer, err := s.customerOf(email, holdings)
	if err != nil {
		return "", err
	} else if customer == "" {
		return "", plugin.NotFound("There is no billing to manage yet.")
	}
	var session stripe.BillingPortalSession
	err = s.send(post(&stripe.BillingPortalSessionCreateParams{Customer: &customer, ReturnURL: new(s.ctx.URL(returnTo))}, "/v1/billing_portal/sessions"), &session)
	return session.URL, err
}
