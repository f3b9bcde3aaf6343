package memberships

import (
	"regexp"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/billing"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

const maxLines, maxQuantity = 20, 999

type product struct {
	named
	Description string  `json:"description,omitempty"`
	Image       string  `json:"image,omitempty"`
	Physical    bool    `json:"physical"`
	Prices      []price `json:"prices"`
}

type price struct {
	ledger.Price
	Label string `json:"label"`
}

// products lists those that are for sale.
func products(c call, _ struct{}) (plugin.List[product], error) {
	catalogue, err := ledger.CatalogueOf(c.ctx, c.shop.Mode)
	list := plugin.List[product]{Items: []product{}}
	for _, p := range catalogue.Products {
		var prices []price
		for _, offer := range p.Offers(c.shop.Settings) {
			prices = append(prices, price{offer, offer.String()})
		}
		if prices != nil {
			list.Items = append(list.Items, product{named{p.ID, p.Name}, p.Description, p.Image, p.Physical, prices})
		}
	}
	return list, err
}

type basket struct {
	Items []billing.Wish `json:"items"`
	returning
}

// Validate leaves to the shop what needs its catalogue.
func (b basket) Validate() error {
	if len(b.Items) == 0 || len(b.Items) > maxLines {
		return plugin.Invalid("items must have from 1 to %d lines.", maxLines)
	}
	for i, wish := range b.Items {
		if wish.Quantity != nil && (*wish.Quantity < 1 || *wish.Quantity > maxQuantity) {
			return plugin.Invalid("A quantity must be from 1 to %d.", maxQuantity)
		}
		if slices.ContainsFunc(b.Items[:i], func(earlier billing.Wish) bool { return earlier.Price == wish.Price }) {
			return plugin.Invalid("items has the price %.80q twice.", wish.Price)
		}
	}
	return b.returning.Validate()
}

// destination is a page of Stripe's, to send the reader to.
type destination struct {
	URL string `json:"url"`
}

func checkout(c call, input basket) (destination, error) {
	email, err := readerOf(c.ctx, c.Visitor)
	if err != nil {
		return destination{}, err
	}
	address, err := c.shop.Checkout(email, input.Items, input.path())
	return destination{address}, err
}

type returned struct {
	Checkout string `json:"checkout"`
}

var checkoutID = regexp.MustCompile(`^cs_\w{1,250}$`)

func confirm(c call, input returned) (billing.Outcome, error) {
	if !checkoutID.MatchString(input.Checkout) {
		return billing.Outcome{}, plugin.Invalid("checkout must be the id that Stripe sent the buyer back with.")
	}
	return c.shop.Confirm(input.Checkout)
}

func portal(c call, input returning) (destination, error) {
	email, err := c.reader()
	if err != nil {
		return destination{}, err
	}
	address, err := c.shop.Portal(email, input.path())
	return destination{address}, err
}
