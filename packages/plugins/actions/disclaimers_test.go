package actions

import (
	"reflect"
	"testing"
)

func TestEveryShippedDisclaimerIsComplete(t *testing.T) {
	for id, d := range shipped() {
		if err := d.check(); err != nil || d.Note == "" {
			t.Errorf("%s: %v, with the note %q", id, err, d.Note)
		}
	}
}

func (s site) notices(id string) (texts []string) {
	for _, n := range s.view(id).Disclaimers {
		texts = append(texts, n.Text)
	}
	return texts
}

func TestDisclaimersAreLayered(t *testing.T) {
	s := newSite(t)
	s.set(object{"countryHeader": "Country", "regionHeader": "State"})
	s.editCampaign(func(c *campaign) {
		c.State, c.Disclaimers = "US-TX", []string{"us-mn-committee", "us-tx-advertising", "us-not-deductible", "us-il-report", "us-candidate"}
	})
	const federal, home = "Paid for by Friends, Inc.", "Political advertising paid for by Friends, Inc."
	if got := s.notices("petition"); !reflect.DeepEqual(got, []string{federal, home}) {
		t.Errorf("from nowhere: %q", got)
	}
	s.Visitor.Proxied, s.Visitor.Header["Country"], s.Visitor.Header["State"] = true, []string{"US"}, []string{"MN"}
	want := []string{
		federal, "Contributions or gifts to Friends, Inc. are not deductible as charitable contributions for Federal income tax purposes.",
		home, "Prepared and paid for by the Friends, Inc. committee, 1 Main St.",
	}
	if got := s.notices("donation"); !reflect.DeepEqual(got, want) {
		t.Errorf("from Minnesota: %q", got)
	}
}

func TestASiteEditsRemovesAndResetsDisclaimers(t *testing.T) {
	s := newSite(t)
	using := func(ids ...string) campaign {
		c := s.park()
		c.Disclaimers = ids
		return c
	}
	s.refuses("POST campaigns", using("us-not-authorized"), 400, "“Website” filled in")
	must[campaign](s, "POST campaigns", using("us-candidate"))
	d := shipped()["us-candidate"]
	for text, words := range map[string]string{"By {nobody}": "no placeholder", "By {treasurer}": "“Treasurer” filled in"} {
		d.Text = text
		s.refuses("POST disclaimers", d, 400, words)
	}
	d.Text = "By {committee}"
	must[disclaimer](s, "POST disclaimers", d)
	edited := s.notices("pledge")
	must[identity](s, "POST disclaimers/reset", object{"id": d.ID})
	if got := append(edited, s.notices("pledge")...); !reflect.DeepEqual(got, []string{"By Friends, Inc.", "Paid for by Friends, Inc."}) {
		t.Errorf("edited, and then reset: %q", got)
	}
	s.refuses("DELETE disclaimers?id=us-candidate", nil, 409, "uses this disclaimer")

	d.identity = identity{ID: "own"}
	must[disclaimer](s, "POST disclaimers", d)
	must[campaign](s, "POST campaigns", using("own"))
	must[identity](s, "DELETE disclaimers?id=us-candidate", nil)
	s.refuses("POST campaigns", using("us-candidate"), 400, "no disclaimer")
	s.refuses("POST disclaimers/reset", object{"id": "own"}, 404, "no shipped disclaimer")
	must[identity](s, "POST disclaimers/reset", object{"id": "us-candidate"})
	must[campaign](s, "POST campaigns", using("us-candidate"))
	must[identity](s, "DELETE disclaimers?id=own", nil)
	s.refuses("POST campaigns", using("own"), 400, "no disclaimer")
}
