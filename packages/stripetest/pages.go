package stripetest

import (
	"fmt"
	"net/http"
)

const page = `<!doctype html><html lang="en"><meta charset="utf-8"><title>%[1]s</title><h1>%[1]s</h1><form method="post">%s<button>%s</button></form>`

const checkoutFields = `<label>Email <input name="email"></label> <label>Name <input name="name"></label> <label>Street <input name="street"></label> `

func (f *Fake) routePages() {
	f.routePage("/pay/", "Checkout", checkoutFields, "Pay", func(id string, r *http.Request) string {
		return f.Pay(id, Buyer{Email: r.FormValue("email"), Name: r.FormValue("name"), Street: r.FormValue("street")})
	})
	f.routePage("/portal/", "Billing portal", "", "Cancel the subscription", func(id string, _ *http.Request) string { return f.cancelInPortal(id) })
	f.routePage("/onboard/", "Onboarding", "", "Submit", func(id string, _ *http.Request) string { return f.Onboard(id) })
}

// routePage serves a form, whose submit returns where to go next.
func (f *Fake) routePage(path, title, fields, button string, submit func(id string, r *http.Request) string) {
	f.mux.HandleFunc(path+"{id}", func(w http.ResponseWriter, r *http.Request) {
		f.mu.Lock()
		exists := f.find(r.PathValue("id")) != nil
		f.mu.Unlock()
		switch {
		case !exists:
			http.NotFound(w, r)
		case r.Method == http.MethodPost:
			http.Redirect(w, r, submit(r.PathValue("id"), r), http.StatusSeeOther)
		default:
			fmt.Fprintf(w, page, title, fields, button)
		}
	})
}
