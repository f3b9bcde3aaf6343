package stripetest

import "net/url"

// AddProduct makes one in a key's account as its dashboard would, and returns its id and its price's. Interval is empty for a price that is paid once.
func (f *Fake) AddProduct(key, name, amount, currency, interval string) (product, price string) {
	defer f.lock()()
	product = f.saveProduct(request{owner: ownerOf(key), form: url.Values{"name": {name}}}).ID()
	form := url.Values{"product": {product}, "unit_amount": {amount}, "currency": {currency}, "recurring[interval]": {interval}}
	return product, f.createPrice(request{owner: ownerOf(key), form: form}).ID()
}

func (f *Fake) saveProduct(r request) Object {
	product, found := f.owned(r, "product", "id", r.id)
	event := "product.updated"
	switch {
	case r.id == "" && r.form.Has("description") && r.form.Get("description") == "":
		return invalid("description", "You passed an empty string for 'description'.")
	case r.id == "":
		product, event = f.add(r.owner, "product", "prod", Object{"active": true}), "product.created"
	case !found:
		return product
	}
	for _, field := range []string{"name", "description"} {
		if r.form.Has(field) {
			product[field] = r.form.Get(field)
		}
	}
	product["shippable"] = r.form.Get("shippable") == "true"
	f.emit(event, product)
	return product
}

func (f *Fake) createPrice(r request) Object {
	product, found := f.owned(r, "product", "product", r.form.Get("product"))
	if !found {
		return product
	}
	if r.form.Get("currency") == "xxx" {
		return invalid("currency", "Invalid currency: xxx.")
	}
	price := f.add(r.owner, "price", "price", Object{
		"active": true, "product": product.ID(), "billing_scheme": "per_unit", "unit_amount": r.number("unit_amount"), "currency": r.form.Get("currency"),
	})
	if interval := r.form.Get("recurring[interval]"); interval != "" {
		price["recurring"] = Object{"interval": interval, "interval_count": 1, "usage_type": "licensed"}
	}
	f.emit("price.created", price)
	return price
}

func (f *Fake) updatePrice(r request) Object {
	price, found := f.owned(r, "price", "id", r.id)
	if found {
		price["active"] = r.form.Get("active") != "false"
		f.emit("price.updated", price)
	}
	return price
}
