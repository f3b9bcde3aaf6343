package actions

import (
	"fmt"
	"io"
	"net/http"
	"net/url"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func TestASecondSignatureIsAnsweredAsTheFirst(t *testing.T) {
	s := newSite(t)
	for id, send := range map[string]func(name, email string) any{
		"petition": func(name, email string) any { return with(signature("petition", email), "name", name) },
		"pledge":   func(name, email string) any { return url.Values{"page": {"pledge"}, "name": {name}, "email": {email}} },
	} {
		first, err := s.Serve("POST submit", send("First", "a@example.com"))
		second, _ := s.Serve("POST submit", send("Second", " A@Example.com "))
		kept := must[plugin.List[submission]](s, "GET submissions?page="+id, nil).Items
		if err != nil || !reflect.DeepEqual(first, second) || len(kept) != 1 || kept[0].Name != "First" || s.stats(id).Conversions != 1 {
			t.Errorf("%s: %v; the replies are %+v and %+v, and %+v is kept", id, err, first, second, kept)
		}
	}
}

func TestARefusedFormComesBackAsItWasTyped(t *testing.T) {
	s := newSite(t)
	s.editPage("donation", func(p *page) { p.Amounts = []int64{10, 25} })
	response, _ := s.Serve("POST submit", url.Values{"page": {"donation"}, "amount": {"other"}, "otherAmount": {"12,50"}, "name": {"Typed"}, "email": {"a@b"}, "updates": {"on"}})
	contains(t, response.Body, `value="Typed"`, `value="12,50"`, `id="other" checked`, `name="updates" checked`, `id="amount-problem">Choose an amount`, `aria-describedby="email-problem"`)
	response, _ = s.Serve("POST submit", url.Values{"page": {"donation"}, "amount": {"25"}})
	contains(t, response.Body, `value="25" required checked`, `id="name-problem">Enter your name.`)
	s.refuses("POST submit", signature("petition", "Name <a@example.com>"), 400, `"path":"email"`)
	s.refuses("POST submit", with(signature("petition", "a@example.com"), "comment", strings.Repeat("a", 2001)), 400, `"path":"comment"`)
	if response.Status != 400 || s.stats("donation").figures != (figures{}) {
		t.Errorf("it answered %d, and counted %+v", response.Status, s.stats("donation"))
	}
}

func TestADonorIsSentOnWithAnAmountAndAReference(t *testing.T) {
	s := newSite(t)
	s.editCampaign(func(c *campaign) { c.ReferenceParameter = "refcode" })
	got := must[receipt](s, "POST submit", with(signature("donation", "a@example.com"), "amount", 19.99))
	if got.Reference == "" || got.RedirectURL != "https://processor.test/give?amount=19.99&form=7&refcode="+got.Reference {
		t.Errorf("got %+v", got)
	}
	response, _ := s.Serve("POST submit", url.Values{"page": {"donation"}, "otherAmount": {"5"}, "name": {"Again"}, "email": {"a@example.com"}})
	if total := s.stats("donation"); response.Status != 303 || !strings.Contains(response.Location, "amount=5&") || total.Conversions != 2 || total.Amount != 24.99 {
		t.Errorf("got %+v, and counted %+v", response, total)
	}
}

func TestTurnstileFailsClosed(t *testing.T) {
	s := newSite(t)
	s.Internet = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.String() != "https://turnstile.test/turnstile/v0/siteverify" || r.PostFormValue("secret") != "secret" || r.PostFormValue("remoteip") != s.Visitor.IP {
			t.Errorf("it asked %s with %v", r.URL, r.PostForm)
		}
		_, _ = io.WriteString(w, r.PostFormValue("response")) // each token is its own verdict
	})
	const passing = `{"success":true,"action":"pilcrow-action"}`
	sending := func(token string) object {
		return with(signature("petition", "a@example.com"), "cf-turnstile-response", token)
	}
	s.set(object{"turnstileSiteKey": "key"})
	s.refuses("POST submit", sending(passing), 503, "CHALLENGE_UNAVAILABLE")
	s.set(object{"turnstileSecretKey": "secret"})
	for token, status := range map[string]int{
		"": 403, passing + strings.Repeat(" ", maxToken): 403, `{}`: 403, `{"success":true,"action":"login"}`: 403, `{"success":false,"error-codes":["timeout-or-duplicate"]}`: 403,
		"<html>": 503, `{"success":false,"error-codes":["invalid-input-secret"]}`: 503,
	} {
		s.refuses("POST submit", sending(token), status, "CHALLENGE_")
	}
	s.refuses("POST submit", url.Values{"page": {"petition"}, "name": {"Typed"}, "email": {"a@example.com"}}, 403, "did not pass")
	if got := s.stats("petition").Conversions; got != 0 {
		t.Errorf("%d got through", got)
	}
	must[receipt](s, "POST submit", sending(passing))
	s.Internet = nil
	s.refuses("POST submit", sending(passing), 503, "CHALLENGE_UNAVAILABLE")
}

func TestExportAndDeletion(t *testing.T) {
	s := newSite(t)
	const people = 1100
	must[receipt](s, "POST submit", with(with(signature("donation", "0@example.com"), "amount", "7.5"), "name", "=1+1"))
	firstDay := s.Now().Format(time.DateOnly)
	_ = s.Advance(24 * time.Hour) // it has no jobs to fail
	must[receipt](s, "POST submit", with(signature("donation", "1@example.com"), "amount", 3))
	for n := range people {
		must[receipt](s, "POST submit", signature("petition", fmt.Sprint(n, "@example.com")))
	}
	for query, rows := range map[string]int{"petition": people, "donation": 2, "donation&to=" + firstDay: 1, "donation&from=" + s.Now().Format(time.DateOnly): 1} {
		if file, err := s.Serve("GET export?page="+query, nil); strings.Count(string(file.Body), "\n") != rows+1 {
			t.Errorf("%s: %v, %.200s", query, err, file.Body)
		}
	}
	file, _ := s.Serve("GET export?page=donation", nil)
	contains(t, file.Body, "'=1+1", ",7.50,USD\n")

	s.refuses("POST submissions/delete", object{}, 400, "Give an email address")
	if got := must[deletion](s, "POST submissions/delete", object{"email": "0@Example.com"}); got.Deleted != 2 || s.stats("donation").Amount != 3 || s.stats("petition").Conversions != people-1 {
		t.Errorf("got %+v, leaving %+v", got, s.stats("donation"))
	}
	if got := must[deletion](s, "POST submissions/delete", object{"page": "petition"}); got.Deleted != people-1 || s.stats("petition").Conversions != 0 {
		t.Errorf("got %+v, leaving %+v", got, s.stats("petition"))
	}
}
