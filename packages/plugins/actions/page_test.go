package actions

import (
	"fmt"
	"math"
	"net/url"
	"reflect"
	"strings"
	"testing"
)

func TestADraftIsAsIfItDidNotExist(t *testing.T) {
	s := newSite(t)
	s.editPage("petition", func(p *page) { p.Published = false })
	for _, id := range []string{"petition", "none", "%00"} {
		s.refuses("GET page?format=json&id="+id, nil, 404, "There is no page")
		s.refuses("GET page?thanks=true&id="+id, nil, 404, "This page is not available")
		s.refuses("POST submit", signature(id, "a@example.com"), 404, "There is no page")
		s.refuses("POST submit", url.Values{"page": {id}}, 404, "This page is not available")
	}
	if response, _ := s.Serve("GET page?id=petition", nil); strings.Contains(string(response.Body), "park") || s.stats("petition").Views != 0 {
		t.Errorf("the draft is shown or counted: %s", response.Body)
	}
}

func TestAPageKeepsTextAsText(t *testing.T) {
	s := newSite(t)
	const markup = `"><script>alert(1)</script>`
	s.editCampaign(func(c *campaign) { c.Name, c.Committee, c.Disclaimers = markup, markup, []string{"us-candidate"} })
	s.editPage("petition", func(p *page) {
		p.Title, p.Body, p.Button, p.ImageURL, p.ImageAlt = markup, "One\n\n"+markup, markup, "/media/park.png", markup
	})
	shown, _ := s.Serve("GET page?id=petition", nil)
	refused, _ := s.Serve("POST submit", url.Values{"page": {"petition"}, "name": {markup}, "email": {markup}, "comment": {"</textarea>" + markup}})
	if all := string(shown.Body) + string(refused.Body); strings.Contains(all, "<script") {
		t.Errorf("there is a script in %s", all)
	}
	contains(t, shown.Body, `<meta property="og:title" content="&#34;&gt;&lt;script`, `og:image" content="https://cms.example/media/park.png"`, `og:description" content="One &#34;`,
		`og:url" content="https://cms.example/api/plugins/actions/page?id=petition&amp;site=test"`)
	contains(t, []byte(shown.Policy), "default-src 'none'", "frame-ancestors 'none'", "script-src 'sha256-")
	embedded, _ := s.Serve("GET page?id=petition&embed=true", nil)
	contains(t, []byte(embedded.Policy), "frame-ancestors *")
}

func TestACountIsPublicOnlyWithAGoal(t *testing.T) {
	s := newSite(t)
	must[receipt](s, "POST submit", signature("pledge", "a@example.com"))
	if got := s.view("pledge").Progress; got != nil {
		t.Errorf("without a goal: %v", got)
	}
	s.editPage("pledge", func(p *page) { p.Goal = 10 })
	if got := s.view("pledge").Progress; *got != (progress{1, 10}) {
		t.Errorf("with a goal: %v", got)
	}
}

func TestVariantsFollowTheirWeights(t *testing.T) {
	p := page{identity: identity{ID: "one"}, Variants: []variant{{ID: "paused"}, {ID: "a", Weight: 3}, {ID: "b", Weight: 1}, {ID: "off"}}}
	other := p
	other.ID = "other"
	const visitors = 20_000
	shares := map[string]float64{}
	for n := range visitors {
		first := p.variantFor(fmt.Sprint(n)).ID
		if shares[first] += 1.0 / visitors; first == "b" && other.variantFor(fmt.Sprint(n)).ID == "b" {
			shares["b on both"] += 1.0 / visitors
		}
	}
	for id, want := range map[string]float64{"a": 0.75, "b": 0.25, "b on both": 0.0625} {
		if math.Abs(shares[id]-want) > 0.01 || len(shares) != 3 {
			t.Errorf("the shares are %v", shares)
		}
	}
}

func TestAConversionCountsForTheVariantThatWasShown(t *testing.T) {
	s := newSite(t)
	s.editPage("petition", func(p *page) { p.Variants = []variant{{ID: "a", Weight: 1}, {ID: "b", Weight: 1, Title: "Now"}} })
	seen := map[string]string{}
	for n := range 20 {
		id := fmt.Sprint("petition&visitor=", n)
		shown := s.view(id)
		if seen[shown.Variant] = shown.Title; s.view(id).Variant != shown.Variant {
			t.Errorf("visitor %d saw two variants", n)
		}
	}
	if !reflect.DeepEqual(seen, map[string]string{"a": "Save the park", "b": "Now"}) {
		t.Errorf("visitors saw %v", seen)
	}
	s.editPage("petition", func(p *page) { p.Variants = p.Variants[:1] })
	must[receipt](s, "POST submit", with(signature("petition", "b@example.com"), "variant", "b"))
	must[receipt](s, "POST submit", with(signature("petition", "c@example.com"), "variant", "invented"))
	s.view("petition&thanks=true")
	s.Visitor.Header.Set("User-Agent", "Mozilla/5.0 (compatible; Googlebot/2.1)")
	s.view("petition")

	got := s.stats("petition")
	if got.Views != 40 || *got.Rate != 0.05 || len(got.Variants) != 2 {
		t.Fatalf("got %+v", got)
	}
	for _, v := range got.Variants {
		if v.Conversions != 1 || *v.Rate != 1/float64(v.Views) {
			t.Errorf("got %+v", v)
		}
	}
}

func TestAmountsFollowATrustedProxysRegion(t *testing.T) {
	s := newSite(t)
	s.editPage("donation", func(p *page) {
		p.Amounts, p.Regions = []int64{1}, []regionalAmounts{{"US", []int64{2}}, {"US-MN", []int64{3}}}
	})
	amount := func(proxied bool, country, state string) int64 {
		s.Visitor.Proxied = proxied
		s.Visitor.Header.Set("Cf-Ipcountry", country)
		s.Visitor.Header.Set("Cf-Region-Code", state)
		return s.view("donation").Amounts[0]
	}
	unnamed := amount(true, "US", "MN")
	s.set(object{"countryHeader": "CF-IPCountry", "regionHeader": "cf-region-code"})
	got := []int64{unnamed, amount(false, "US", "MN"), amount(true, "us", "mn"), amount(true, "US", "TX"), amount(true, "US", "<b>"), amount(true, "NE", "MN"), amount(true, "T1", "")}
	if want := []int64{1, 1, 3, 2, 2, 1, 1}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
