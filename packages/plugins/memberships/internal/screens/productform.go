package screens

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/billing"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/money"
)

const maxName = 250

func productFields(p ledger.Product) []blocks.Block {
	kinds := []plugin.Option{{Value: "virtual", Label: "Virtual"}, {Value: "physical", Label: "Physical, and shipped"}}
	return []blocks.Block{
		blocks.Input("text_input", "name", "Name").With("initial_value", p.Name),
		blocks.Input("text_input", "description", "Description").With("multiline", true).With("initial_value", p.Description),
		blocks.Choice("radio", "kind", "Kind", kinds...).With("initial_value", kindOf(p)),
		blocks.Input("toggle", "forSale", "For sale on the site").With("initial_value", p.ForSale),
	}
}

func priceFields(currency string) []blocks.Block {
	intervals := []plugin.Option{{Value: "once", Label: "Once"}, {Value: "month", Label: "Monthly"}, {Value: "year", Label: "Yearly"}}
	return []blocks.Block{
		blocks.Input("text_input", "amount", "Price").With("placeholder", "12.50"),
		blocks.Input("text_input", "currency", "Currency").With("initial_value", currency),
		blocks.Choice("select", "interval", "Paid", intervals...).With("initial_value", "once"),
	}
}

func (v visit) typedProduct(id string) (ledger.Product, error) {
	p := ledger.Product{ID: id, Name: v.field("name"), Description: v.field("description"), Physical: v.field("kind") == "physical"}
	v.Values.Get("forSale", &p.ForSale)
	if p.Name == "" || utf8.RuneCountInString(p.Name) > maxName || utf8.RuneCountInString(p.Description) > billing.MaxDescription {
		return p, plugin.Invalid("A product needs a name of up to %d characters, and may have a description of up to %d.", maxName, billing.MaxDescription)
	}
	return p, nil
}

func (v visit) typedPrice(of ledger.Product) (price ledger.Price, err error) {
	price.Currency = strings.ToLower(v.field("currency"))
	if len(price.Currency) != 3 {
		return price, plugin.Invalid("The currency must be a code of three letters, such as USD.")
	}
	if price.Amount, err = money.Parse(v.field("amount"), price.Currency); err != nil {
		return price, plugin.Invalid("The price %v.", err)
	}
	if interval := v.field("interval"); interval != "once" {
		price.Interval = interval
	}
	if of.Physical && price.Interval != "" {
		return price, plugin.Invalid("A physical product is paid once.")
	}
	return price, nil
}

func createProduct(v visit) (blocks.Reply, error) {
	p, productErr := v.typedProduct("")
	price, priceErr := v.typedPrice(p)
	if err := cmp.Or(productErr, priceErr); err != nil {
		return blocks.Reply{}, err
	}
	id, err := v.shop.SaveProduct(p, "")
	if err != nil {
		return blocks.Reply{}, err
	}
	// Showing the form again would have it make a second product.
	if failure := v.shop.AddPrice(id, price); failure != nil {
		reply, err := product(v, id)
		return reply.Warning("The product is created, but check its price. " + failure.Error()), err
	}
	return saying("Created.")(productList(v))
}

func changeProduct(v visit) (blocks.Reply, error) {
	catalogue, err := ledger.CatalogueOf(v.ctx, v.shop.Mode)
	stored := catalogue.Find(v.BlockID)
	if stored == nil {
		return blocks.Reply{}, cmp.Or[error](err, plugin.NotFound("That product is no longer there."))
	}
	switch v.ActionID {
	case "save":
		var p ledger.Product
		if p, err = v.typedProduct(stored.ID); err == nil {
			_, err = v.shop.SaveProduct(p, stored.Description)
		}
	case "price":
		var price ledger.Price
		if price, err = v.typedPrice(*stored); err == nil {
			err = v.shop.AddPrice(stored.ID, price)
		}
	default:
		if slices.ContainsFunc(stored.Prices, func(p ledger.Price) bool { return p.ID == v.text() }) {
			err = v.shop.RetirePrice(v.text())
		}
	}
	if err != nil {
		return blocks.Reply{}, err
	}
	return saying("Saved.")(product(v, stored.ID))
}
