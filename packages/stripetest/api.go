package stripetest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// request is one that has been let in.
type request struct {
	owner
	id   string
	form url.Values
}

// list returns the values of name[0], name[1] and so on.
func (r request) list(name string) (values []string) {
	for i := 0; r.form.Has(fmt.Sprintf("%s[%d]", name, i)); i++ {
		values = append(values, r.form.Get(fmt.Sprintf("%s[%d]", name, i)))
	}
	return values
}

func (r request) number(name string) int64 {
	number, _ := strconv.ParseInt(r.form.Get(name), 10, 64) // one that is absent is 0
	return number
}

func (r request) metadata() Object {
	metadata := Object{}
	for name := range r.form {
		if key, is := strings.CutPrefix(name, "metadata["); is {
			metadata[strings.TrimSuffix(key, "]")] = r.form.Get(name)
		}
	}
	return metadata
}

func refusal(status int, code, param, message string) Object {
	return Object{"_status": int64(status), "error": Object{"type": "invalid_request_error", "code": code, "param": param, "message": message}}
}

func invalid(param, message string) Object { return refusal(http.StatusBadRequest, "", param, message) }

// owned returns an object of the caller's, or else a refusal.
func (f *Fake) owned(r request, kind, param, id string) (_ Object, found bool) {
	if o := f.find(id); o["object"] == kind && o.owner() == r.owner {
		return o, true
	}
	return refusal(http.StatusNotFound, "resource_missing", param, fmt.Sprintf("No such %s: '%s'", kind, id)), false
}

func (f *Fake) routeAPI() {
	for path, kind := range map[string]string{
		"products": "product", "prices": "price", "customers": "customer", "checkout/sessions": "checkout.session", "subscriptions": "subscription",
		"invoices": "invoice", "payment_intents": "payment_intent", "disputes": "dispute", "events": "event", "accounts": "account",
	} {
		f.handle("GET /v1/"+path, func(r request) Object { return f.page(r, kind) })
		f.handle("GET /v1/"+path+"/{id}", func(r request) Object {
			o, _ := f.owned(r, kind, "id", r.id)
			return o
		})
	}
	for pattern, handler := range map[string]func(request) Object{
		"GET /v1/account": f.ownAccount, "POST /v1/accounts": f.createAccount, "POST /v1/account_links": f.createAccountLink,
		"POST /v1/products": f.saveProduct, "POST /v1/products/{id}": f.saveProduct, "POST /v1/prices": f.createPrice, "POST /v1/prices/{id}": f.updatePrice,
		"POST /v1/checkout/sessions": f.createCheckout, "GET /v1/checkout/sessions/{id}/line_items": f.lineItems,
		"POST /v1/billing_portal/sessions": f.createPortal, "POST /v1/refunds": f.createRefund, "GET /v1/invoice_payments": f.invoicePayments,
	} {
		f.handle(pattern, handler)
	}
}

func (f *Fake) handle(pattern string, handler func(request) Object) {
	f.mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		call := Call{r.Method, r.URL.Path, strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "), r.Header.Get("Stripe-Account")}
		_ = r.ParseForm() // what cannot be read is missing
		f.mu.Lock()
		f.calls = append(f.calls, call)
		reply := f.answer(call, r, handler)
		body, _ := json.Marshal(f.render(reply, request{form: r.Form}.list("expand"))) // objects hold only what encodes
		status, during := cmp.Or(reply.number("_status"), http.StatusOK), f.during
		f.mu.Unlock()
		if during != nil {
			during(call)
		}
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Stripe-Should-Retry", "false")
		w.WriteHeader(int(status))
		_, _ = w.Write(body)
	})
}

func ownerOf(key string) owner {
	return owner{id: "acct_" + key[len("sk_test_"):], live: key == LiveKey}
}

func (f *Fake) answer(call Call, r *http.Request, handler func(request) Object) Object {
	if f.down {
		return Object{"_status": int64(http.StatusInternalServerError), "error": Object{"type": "api_error", "message": "Something went wrong."}}
	}
	if !slices.Contains([]string{TestKey, LiveKey, PlatformKey}, call.Key) {
		return refusal(http.StatusUnauthorized, "", "", "Invalid API Key provided: "+call.Key)
	}
	in := request{ownerOf(call.Key), r.PathValue("id"), r.Form}
	if call.Account != "" {
		if _, connected := f.owned(in, "account", "", call.Account); !connected {
			return refusal(http.StatusForbidden, "account_invalid", "", "The provided key '"+call.Key+"' does not have access to account '"+call.Account+"'.")
		}
		in.owner = owner{id: call.Account, connected: true}
	}
	once := r.Header.Get("Idempotency-Key")
	if once == "" {
		return handler(in)
	}
	if f.replies[in.owner.id+once] == nil {
		f.replies[in.owner.id+once] = handler(in)
	}
	return f.replies[in.owner.id+once]
}

// page filters by the parameters that are given.
func (f *Fake) page(r request, kind string) Object {
	all := f.where(r.owner, kind, func(o Object) bool {
		for _, field := range []string{"active", "email", "customer", "payment_intent", "status"} {
			if wanted := r.form.Get(field); wanted != "" && wanted != "all" && wanted != fmt.Sprint(o[field]) {
				return false
			}
		}
		buyer, _ := o["customer_details"].(Object)
		types := r.list("types")
		return cmp.Or(r.form.Get("customer_details[email]"), buyer.Text("email")) == buyer.Text("email") &&
			(types == nil || slices.Contains(types, o.Text("type"))) && o.number("created") >= r.number("created[gte]")
	})
	all = all[slices.IndexFunc(all, func(o Object) bool { return o.ID() == r.form.Get("starting_after") })+1:]
	size := min(len(all), int(cmp.Or(r.number("limit"), 10)))
	return Object{"object": "list", "data": all[:size], "has_more": size < len(all)}
}

// render copies an object as it is sent. An expanded id becomes its object, and some lists are there only if expanded.
func (f *Fake) render(o Object, expand []string) Object {
	shown := Object{}
	for field, value := range o {
		if !strings.HasPrefix(field, "_") {
			shown[field] = value
		}
	}
	for _, path := range expand {
		field, rest, _ := strings.Cut(path, ".")
		if target := f.find(o.Text(field)); target != nil {
			shown[field] = f.render(target, strings.Fields(rest))
		} else if included, has := o["_"+field].([]Object); has {
			shown[field] = listOf(included)
		}
	}
	for field, value := range shown {
		switch value := value.(type) {
		case Object:
			shown[field] = f.render(value, nil)
		case []Object:
			copies := make([]Object, len(value))
			for i, item := range value {
				copies[i] = f.render(item, nil)
			}
			shown[field] = copies
		}
	}
	return shown
}
