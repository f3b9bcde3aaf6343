package memberships_test

import (
	"fmt"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/stripetest"
)

func TestAStrangerGetsATeaserAndStripeIsNotAsked(t *testing.T) {
	s := connected(t)
	member := s.signIn(ada)
	s.buy(member, s.guide, stripetest.Buyer{})
	s.deliver()
	other := s.signIn("other@example.com")
	s.stripe.Calls()
	for _, token := range []string{"", "made up", other, s.link(ada)["token"].(string)} {
		change := s.filtered(token)
		s.has(change, "0.data", `{"body":"It begins.","download":null}`)
		s.has(change, "0.note", fmt.Sprintf(`{"locked":true,"products":[%q,%q]}`, s.club.product, s.guide.product))
	}
	s.has(s.filtered(member), "0", `{"id":"stones","note":{"locked":false}}`)
	if calls := s.stripe.Calls(); calls != nil {
		t.Errorf("the filter called %v", calls)
	}
}

func TestTermsRestrictUnlessTheEntryHasItsOwnRule(t *testing.T) {
	s := connected(t)
	s.Taxonomies = []plugin.Taxonomy{{Name: "tag", Label: "Tags"}}
	s.Terms = []plugin.Term{{ID: "a", Taxonomy: "tag", Label: "A", TranslationGroup: "a"}, {ID: "b", Taxonomy: "tag", Label: "B", TranslationGroup: "b"}}
	s.Entries[0].TermGroups = []string{"a", "b"}
	reader := s.signIn(ada)
	s.buy(reader, s.guide, stripetest.Buyer{})
	s.deliver()

	s.restrict()
	s.reads("", true, "with no rule")
	s.submit("/restrictions", "restrict", "a", fields{"products": []string{s.guide.product}})
	s.reads("", false, "under a term")
	s.reads(reader, true, "with the term's product")
	s.submit("/restrictions", "restrict", "b", fields{"products": []string{s.club.product}})
	s.reads(reader, false, "with the product of one term of two")
	s.restrict(s.guide.product)
	s.reads(reader, true, "with the product of the entry's own rule")
}

func TestARestrictionFailsClosed(t *testing.T) {
	s := connected(t)
	reader := s.signIn(ada)
	s.buy(reader, s.guide, stripetest.Buyer{})
	s.deliver()
	for _, products := range []any{nil, "all", []string{"prod_unknown"}} {
		s.refuses("VALIDATION_ERROR", "", "POST panel", restriction(products))
	}
	s.Entries[0].ID = "translation"
	s.reads("", false, "in another language")
	s.set("secretKey", stripetest.LiveKey)
	s.reads(reader, false, "in live mode, having paid in test mode")
	s.set("secretKey", nil)
	s.reads(reader, false, "with no key")
	s.set("secretKey", stripetest.TestKey)
	s.reads(reader, true, "with the key back")
	s.must(s.Context().Storage("rules").Put("entry:stones", fields{"kind": "entry", "products": 7}))
	s.reads(reader, false, "under a rule that cannot be read")
}
