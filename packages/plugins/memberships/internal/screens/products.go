package screens

import (
	"fmt"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/billing"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

func products(v visit) (blocks.Reply, error) {
	switch v.ActionID {
	case "new":
		fields := append(productFields(ledger.Product{ForSale: true}), priceFields("USD")...)
		return blocks.Show(back("All products"), blocks.Header("New product"), blocks.Form("create", "Create", fields...)), nil
	case "create":
		return createProduct(v)
	case openAction:
		return product(v, v.text())
	case "save", "price", "retire":
		return changeProduct(v)
	case "refresh":
		if err := v.shop.SyncCatalogue(); err != nil {
			return blocks.Reply{}, err
		}
		return saying("The products are as at Stripe.")(productList(v))
	default:
		return productList(v)
	}
}

func productList(v visit) (blocks.Reply, error) {
	catalogue, err := ledger.CatalogueOf(v.ctx, v.shop.Mode)
	var rows []row
	var options []plugin.Option
	for _, p := range catalogue.Products {
		if p.Archived {
			continue
		}
		prices := make([]string, len(p.Prices))
		for i, price := range p.Prices {
			prices[i] = price.String()
		}
		rows = append(rows, row{"name": p.Name, "kind": spoken(kindOf(p)), "prices": strings.Join(prices, ", "), "sale": saleOf(v, p)})
		options = append(options, plugin.Option{Value: p.ID, Label: p.Name})
	}
	columns := []blocks.Column{{Key: "name", Label: "Name", Sortable: true}, {Key: "kind", Label: "Kind"}, {Key: "prices", Label: "Prices"}, {Key: "sale", Label: "Status", Format: "badge"}}
	reply := blocks.Show(
		blocks.Actions(append(picker("Open a product", options), blocks.Button("new", "New product").With("style", "primary"), blocks.Button("refresh", "Fetch from Stripe"))...),
		table(columns, rows, "There are no products yet."),
	)
	if catalogue.Cut {
		reply.Blocks = append(reply.Blocks, blocks.Banner("alert", "Some are left out",
			fmt.Sprintf("Only the newest %d active products and %d prices are fetched. Archive others at Stripe.", billing.MaxProducts, billing.MaxPrices)))
	}
	return reply, err
}

func kindOf(p ledger.Product) string {
	if p.Physical {
		return "physical"
	}
	return "virtual"
}

func saleOf(v visit, p ledger.Product) string {
	switch {
	case len(p.Offers(v.shop.Settings)) > 0:
		return "For sale"
	case !p.ForSale:
		return "Not for sale"
	case p.Physical && len(ledger.Listed(v.shop.Settings.ShippingCountries)) == 0:
		return "Needs countries in the settings"
	default:
		return "Needs a price"
	}
}

func product(v visit, id string) (blocks.Reply, error) {
	catalogue, err := ledger.CatalogueOf(v.ctx, v.shop.Mode)
	p := catalogue.Find(id)
	if p == nil {
		return productListOr(v, err)
	}
	reply := blocks.Show(
		back("All products"), blocks.Header(p.Name), blocks.Context(saleOf(v, *p)+" · "+p.ID),
		blocks.Form("save", "Save", productFields(*p)...).With("block_id", id), blocks.Header("Prices"),
	)
	currency := "USD"
	for _, price := range p.Prices {
		retire := blocks.Button("retire", "Retire").With("value", price.ID).
			With("confirm", row{"title": "Retire " + price.String() + "?", "text": "Nobody can buy at it any more. Subscriptions at it go on."})
		reply.Blocks = append(reply.Blocks, blocks.Section(price.String()).With("accessory", retire).With("block_id", id))
		currency = strings.ToUpper(price.Currency)
	}
	reply.Blocks = append(reply.Blocks, blocks.Accordion("Add a price", blocks.Form("price", "Add", priceFields(currency)...).With("block_id", id)))
	return reply, nil
}

func productListOr(v visit, err error) (blocks.Reply, error) {
	if err != nil {
		return blocks.Reply{}, err
	}
	return productList(v)
}
