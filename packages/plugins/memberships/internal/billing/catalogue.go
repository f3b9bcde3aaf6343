package billing

import (
	"cmp"
	"slices"

	"github.com/stripe/stripe-go/v85"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// A catalogue is one record, and so has limits.
const (
	MaxProducts    = 500
	MaxPrices      = 1000
	maxArchived    = 500
	MaxDescription = 500
)

func (s Shop) changeCatalogue(change func(*ledger.Catalogue) error) error {
	if !s.Connected() {
		return errNotConnected()
	}
	_, err := plugin.Update(s.ctx, ledger.Catalogues, string(s.Mode), func(c *ledger.Catalogue, _ bool) ([]plugin.Write, error) {
		c.Revision++
		return nil, change(c)
	})
	return err
}

// SyncCatalogue copies the account's active products and their prices.
func (s Shop) SyncCatalogue() error {
	return s.changeCatalogue(func(stored *ledger.Catalogue) error {
		products, moreProducts, err := active(s, "/v1/products", MaxProducts, func(p *stripe.Product) string { return p.ID })
		if err != nil {
			return err
		}
		prices, morePrices, err := active(s, "/v1/prices", MaxPrices, func(p *stripe.Price) string { return p.ID })
		if err != nil {
			return err
		}
		fresh := ledger.Catalogue{Revision: stored.Revision, Cut: moreProducts || morePrices}
		for _, product := range slices.Backward(products) {
			copied := productOf(product, prices)
			copied.ForSale = cmp.Or(stored.Find(product.ID), &copied).ForSale
			fresh.Products = append(fresh.Products, copied)
		}
		for _, old := range stored.Products {
			if fresh.Find(old.ID) == nil && len(fresh.Products) < len(products)+maxArchived {
				fresh.Products = append(fresh.Products, ledger.Product{ID: old.ID, Name: old.Name, Archived: true})
			}
		}
		*stored = fresh
		return nil
	})
}

func active[T any](s Shop, path string, limit int, idOf func(*T) string) (all []*T, more bool, _ error) {
	params := &stripe.ProductListParams{ListParams: hundred(), Active: new(true)}
	for {
		page, err := pageOf[T](s, get(params, path))
		if all = append(all, page.Data...); err != nil || !page.HasMore || len(page.Data) == 0 || len(all) >= limit {
			return all, page.HasMore, err
		}
		params.StartingAfter = new(idOf(all[len(all)-1]))
	}
}

func productOf(p *stripe.Product, prices []*stripe.Price) ledger.Product {
	description := []rune(p.Description)
	product := ledger.Product{ID: p.ID, Name: p.Name, Description: string(description[:min(len(description), MaxDescription)]), Physical: p.Shippable}
	if len(p.Images) > 0 {
		product.Image = p.Images[0]
	}
	for _, price := range slices.Backward(prices) {
		recurring := cmp.Or(price.Recurring, &stripe.PriceRecurring{})
		isFixed := price.BillingScheme == stripe.PriceBillingSchemePerUnit && price.CustomUnitAmount == nil && recurring.UsageType != stripe.PriceRecurringUsageTypeMetered
		if isFixed && productID(price) == p.ID {
			product.Prices = append(product.Prices, ledger.Price{
				ID: price.ID, Amount: price.UnitAmount, Currency: string(price.Currency), Interval: string(recurring.Interval), IntervalCount: recurring.IntervalCount,
			})
		}
	}
	return product
}

func productID(price *stripe.Price) string {
	if price == nil || price.Product == nil {
		return ""
	}
	return price.Product.ID
}

// SaveProduct creates a product that has no id, or changes one, and returns its id.
func (s Shop) SaveProduct(p ledger.Product, shownDescription string) (string, error) {
	params := &stripe.ProductUpdateParams{Name: &p.Name, Shippable: &p.Physical}
	// What was shown may be only the start of Stripe's.
	if p.Description != shownDescription {
		params.Description = &p.Description
	}
	r := post(params, "/v1/products")
	if p.ID != "" {
		r = post(params, "/v1/products/%s", p.ID)
	}
	var saved stripe.Product
	if err := s.send(r, &saved); err != nil {
		return "", err
	}
	p.ID = saved.ID
	return p.ID, s.changeCatalogue(func(c *ledger.Catalogue) error {
		if known := c.Find(p.ID); known != nil {
			known.Name, known.Description, known.Physical, known.ForSale = p.Name, p.Description, p.Physical, p.ForSale
		} else {
			c.Products = append(c.Products, p)
		}
		return nil
	})
}

// AddPrice gives a product another.
func (s Shop) AddPrice(product string, price ledger.Price) error {
	params := &stripe.PriceCreateParams{Product: &product, UnitAmount: &price.Amount, Currency: &price.Currency}
	if price.Interval != "" {
		params.Recurring = &stripe.PriceCreateRecurringParams{Interval: &price.Interval}
	}
	if err := s.send(post(params, "/v1/prices"), &stripe.Price{}); err != nil {
		return err
	}
	return s.SyncCatalogue()
}

// RetirePrice ends sales at a price. Its subscriptions go on.
func (s Shop) RetirePrice(id string) error {
	if err := s.send(post(&stripe.PriceUpdateParams{Active: new(false)}, "/v1/prices/%s", id), &stripe.Price{}); err != nil {
		return err
	}
	return s.SyncCatalogue()
}
