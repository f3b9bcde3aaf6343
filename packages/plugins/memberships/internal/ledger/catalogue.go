package ledger

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/money"
)

// Catalogue is a copy of the products at Stripe, and which of them the site sells.
type Catalogue struct {
	Revision int64     `json:"revision"`
	Products []Product `json:"products"`
	// Cut says that Stripe has more than fit.
	Cut bool `json:"cut,omitempty"`
}

// Product is one of Stripe's.
type Product struct {
	ID          string  `json:"id"`
	Name        string  `json:"name"`
	Description string  `json:"description,omitempty"`
	Image       string  `json:"image,omitempty"`
	Physical    bool    `json:"physical,omitempty"`
	Prices      []Price `json:"prices,omitempty"`
	ForSale     bool    `json:"forSale,omitempty"`
	// Archived ones stay for their names, since rules and readers may still have them.
	Archived bool `json:"archived,omitempty"`
}

// Price is a fixed one. Interval is empty if it is paid once.
type Price struct {
	ID            string `json:"id"`
	Amount        int64  `json:"amount"`
	Currency      string `json:"currency"`
	Interval      string `json:"interval,omitempty"`
	IntervalCount int64  `json:"intervalCount,omitempty"`
}

func (p Price) String() string {
	switch amount := money.Format(p.Amount, p.Currency); {
	case p.Interval == "":
		return amount
	case p.IntervalCount > 1:
		return fmt.Sprintf("%s every %d %ss", amount, p.IntervalCount, p.Interval)
	default:
		return amount + " a " + p.Interval
	}
}

// Offers is the prices at which a product can be bought. Nothing physical is sold by subscription, since a renewal makes no order.
func (p Product) Offers(settings Settings) []Price {
	if !p.ForSale || p.Archived || p.Physical && len(Listed(settings.ShippingCountries)) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(p.Prices), func(price Price) bool { return p.Physical && price.Interval != "" })
}

// CatalogueOf is empty for a site that is not connected.
func CatalogueOf(ctx *plugin.Context, mode Mode) (catalogue Catalogue, err error) {
	if mode != "" {
		_, err = ctx.Storage(Catalogues).Get(string(mode), &catalogue)
	}
	return catalogue, err
}

// Find returns a product, or nil.
func (c Catalogue) Find(id string) *Product {
	if at := slices.IndexFunc(c.Products, func(p Product) bool { return p.ID == id }); at >= 0 {
		return &c.Products[at]
	}
	return nil
}

// NameOf falls back on the id.
func (c Catalogue) NameOf(id string) string { return cmp.Or(c.Find(id), &Product{Name: id}).Name }
