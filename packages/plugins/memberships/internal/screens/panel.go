package screens

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

const restrictAction = "restrict"

func panel(v visit) (blocks.Reply, error) {
	if v.Entry == nil || v.Entry.ID == "" {
		return blocks.Show(blocks.Context("Save the entry, and it can be restricted.")), nil
	}
	entry, err := v.ctx.Content.Get(v.Entry.Collection, v.Entry.ID)
	if entry == nil {
		return blocks.Reply{}, cmp.Or[error](err, plugin.NotFound("That entry is no longer there."))
	}
	rule := ledger.Rule{Kind: ledger.OnEntry, Group: entry.TranslationGroup, Collection: entry.Type, EntryID: entry.ID}
	form, stored, catalogue, err := ruleForm(v, rule)
	if err != nil {
		return blocks.Reply{}, err
	}
	reply := blocks.Show(blocks.Section("Readers who have " + namesOr(catalogue, stored) + "."))
	if stored == nil {
		if reply.Blocks, err = inherited(v, *entry, catalogue); err != nil {
			return reply, err
		}
	}
	reply.Blocks = append(reply.Blocks, form, blocks.Context("This holds at once, and for every translation."))
	if v.ActionID == restrictAction {
		reply = reply.Saying("Saved.")
	}
	return reply, nil
}

func namesOr(catalogue ledger.Catalogue, rule *ledger.Rule) string {
	if rule == nil {
		return ""
	} else if len(rule.Products) == 1 {
		return namesOf(catalogue, rule.Products)
	}
	return "one of " + namesOf(catalogue, rule.Products)
}

// inherited tells what an entry that has no rule of its own gets from its terms.
func inherited(v visit, entry plugin.Entry, catalogue ledger.Catalogue) (shown []blocks.Block, _ error) {
	own, err := v.ctx.Taxonomies.EntryTerms(entry.Type, entry.ID)
	if err != nil {
		return nil, err
	}
	all, err := termsOf(v)
	if err != nil {
		return nil, err
	}
	var seen []string
	for _, t := range own {
		for above := all.find(t.TranslationGroup); above != nil && !slices.Contains(seen, above.group); above = all.find(above.parent) {
			seen = append(seen, above.group)
			rule, err := ledger.RuleOn(v.ctx, ledger.OnTerm, above.group)
			if err != nil {
				return nil, err
			} else if rule != nil {
				shown = append(shown, blocks.Section(fmt.Sprintf("Readers who have %s, because of %s.", namesOr(catalogue, rule), above.label)))
			}
		}
	}
	if shown == nil {
		shown = append(shown, blocks.Section("Anybody."))
	}
	return shown, nil
}

// ruleForm saves a rule if its form was sent, and returns the form for the rule as it then is.
func ruleForm(v visit, rule ledger.Rule) (form blocks.Block, stored *ledger.Rule, _ ledger.Catalogue, _ error) {
	catalogue, err := ledger.CatalogueOf(v.ctx, v.shop.Mode)
	if err == nil {
		stored, err = ledger.RuleOn(v.ctx, rule.Kind, rule.Group)
	}
	if err != nil {
		return nil, nil, catalogue, err
	}
	options := choicesFor(catalogue, stored)
	if v.ActionID == restrictAction {
		// A form that cannot be read must not lift a restriction.
		if !v.Values.Get("products", &rule.Products) || slices.ContainsFunc(rule.Products, func(id string) bool {
			return !slices.ContainsFunc(options, func(o plugin.Option) bool { return o.Value == id })
		}) {
			return nil, nil, catalogue, plugin.Invalid("Choose among the products that are listed.")
		}
		if stored, err = &rule, rule.Save(v.ctx); len(rule.Products) == 0 {
			stored = nil
		}
	}
	if len(options) == 0 {
		return blocks.Context("An admin must add a product before anything can be restricted."), stored, catalogue, err
	}
	chosen := append([]string{}, cmp.Or(stored, &ledger.Rule{}).Products...)
	boxes := blocks.Choice("checkbox", "products", "Only for readers who have one of", options...).With("initial_value", chosen)
	return blocks.Form(restrictAction, "Apply", boxes).With("block_id", rule.Group), stored, catalogue, err
}

// choicesFor keeps those of a rule that the catalogue has lost, as it does between test and live mode.
func choicesFor(catalogue ledger.Catalogue, rule *ledger.Rule) (options []plugin.Option) {
	for _, p := range catalogue.Products {
		if !p.Archived {
			options = append(options, plugin.Option{Value: p.ID, Label: p.Name})
		}
	}
	for _, id := range cmp.Or(rule, &ledger.Rule{}).Products {
		if p := catalogue.Find(id); p == nil || p.Archived {
			options = append(options, plugin.Option{Value: id, Label: catalogue.NameOf(id) + " (no longer at Stripe)"})
		}
	}
	return options
}
