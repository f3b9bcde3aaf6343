package actions

import (
	"reflect"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func TestAStaleEditIsRefused(t *testing.T) {
	s := newSite(t)
	p, c := s.page("petition"), s.park()
	d := must[plugin.List[disclaimer]](s, "GET disclaimers", nil).Items[0]
	for route, record := range map[string]any{"POST pages": p, "POST campaigns": c, "POST disclaimers": d} {
		must[identity](s, route, record)
		s.refuses(route, record, 409, "changed after you opened it")
	}
	must[identity](s, "DELETE pages?id=petition", nil)
	s.refuses("POST pages", p, 409, "was deleted")
	s.refuses("POST campaigns", object{"id": "park", "name": "Another"}, 409, "already a campaign")
}

func TestBadPagesAndCampaignsAreRefused(t *testing.T) {
	s := newSite(t)
	for words, change := range map[string]object{
		"The id must":             {"id": "Not An Id"},
		"The kind must":           {"kind": "raffle"},
		"Title is required":       {"title": " "},
		"at most 10000":           {"body": strings.Repeat("é", 10_001)},
		"no control characters":   {"body": "a\x00b"},
		"The picture must":        {"imageUrl": "javascript:alert(1)"},
		"must be on this server":  {"imageUrl": "//elsewhere.test/a.png"},
		"The goal must":           {"goal": -1},
		"different amounts":       {"amounts": []int{5, 5}},
		"Only a donation page":    {"kind": "pledge", "amounts": []int{5}},
		"is no region":            {"regions": []object{{"region": "Texas", "amounts": []int{5}}}},
		"US is listed twice":      {"regions": []object{{"region": "US", "amounts": []int{5}}, {"region": "US", "amounts": []int{6}}}},
		"a weight above 0":        {"variants": []object{{"id": "a", "weight": 0}}},
		"Two variants are named":  {"variants": []object{{"id": "a", "weight": 1}, {"id": "a", "weight": 1}}},
		"must be from 0 to 1000.": {"variants": []object{{"id": "a", "weight": -1}, {"id": "b", "weight": 2}}},
	} {
		body := object{"id": "new", "campaign": "park", "kind": "donation", "title": "Give"}
		for name, value := range change {
			body[name] = value
		}
		s.refuses("POST pages", body, 400, words)
	}
	for name, bad := range map[string][2]string{
		"processorUrl": {"http://processor.test", "https://"}, "privacyUrl": {"javascript:1", "https://"}, "currency": {"Dollars", "Currency must"},
		"state": {"US", "home state"}, "amountParameter": {"reference", "different parameters"},
	} {
		s.refuses("POST campaigns", object{"id": "new", "name": "New", name: bad[0]}, 400, bad[1])
	}
	s.refuses("POST pages", object{"id": "new", "campaign": "none", "kind": "pledge", "title": "Vote"}, 404, "no campaign")
}

func TestWhatIsInUseStaysWhole(t *testing.T) {
	s := newSite(t)
	must[receipt](s, "POST submit", with(signature("donation", "a@example.com"), "amount", 5))
	unpaid, inEuros, recast := s.park(), s.park(), s.page("pledge")
	unpaid.ProcessorURL, inEuros.Currency, recast.Kind = "", "EUR", petition
	s.refuses("POST campaigns", unpaid, 400, "needs a processor")
	s.refuses("POST campaigns", inEuros, 400, "currency cannot change")
	s.refuses("POST pages", recast, 400, "keeps its kind")
	s.refuses("DELETE pages?id=donation", nil, 409, "has submissions")
	s.refuses("DELETE campaigns?id=park", nil, 409, "has pages")

	must[deletion](s, "POST submissions/delete", object{"page": "donation"})
	for _, route := range []string{"pages?id=donation", "pages?id=pledge", "pages?id=petition", "campaigns?id=park"} {
		must[identity](s, "DELETE "+route, nil)
		s.refuses("DELETE "+route, nil, 404, "There is no")
	}
	must[campaign](s, "POST campaigns", object{"id": "bare", "name": "Bare"})
	s.refuses("POST pages", object{"id": "give", "campaign": "bare", "kind": "donation", "title": "Give", "published": true}, 400, "processor's address")
}

func TestAmountsAreReadAsTheyWereMeant(t *testing.T) {
	if got, err := readAmounts(" 5, 25  1500"); err != nil || !reflect.DeepEqual(got, []int64{5, 25, 1500}) {
		t.Errorf("got %v, %v", got, err)
	}
	if got, err := readAmounts("1,500"); err == nil {
		t.Errorf("1,500 was read as %v", got)
	}
	for text, want := range map[string]string{"25": "$25", " 1250.5 ": "$1,250.50", "1000.00": "$1,000", "19.99": "$19.99", "0.99": "", "1,50": "", "-5": "", "1e3": "", "1.005": "", "99999999999999999999": "", "": ""} {
		if got, err := parseMoney(text, "USD"); (err != nil) != (want == "") || err == nil && got.in("USD") != want {
			t.Errorf("%q: got %v, %v; want %q", text, got, err, want)
		}
	}
	if _, err := parseMoney("100.5", "JPY"); err == nil {
		t.Error("half a yen was taken")
	}
}
