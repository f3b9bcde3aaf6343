package ledger

import (
	"encoding/json"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// What a rule is on.
const (
	OnEntry = "entry"
	OnTerm  = "term"
)

// Rule restricts an entry or a term, with its translations, to those who have one of some products.
type Rule struct {
	Kind     string   `json:"kind"`
	Group    string   `json:"group"`
	Products []string `json:"products"`
	// Collection and EntryID lead the admin to an entry.
	Collection string `json:"collection,omitempty"`
	EntryID    string `json:"entryId,omitempty"`
}

func ruleID(kind, group string) string { return kind + ":" + group }

// Save stores the rule, or lifts it if it has no products.
func (r Rule) Save(ctx *plugin.Context) error {
	return ctx.Commit(plugin.Write{Collection: Rules, ID: ruleID(r.Kind, r.Group), Data: r, Delete: len(r.Products) == 0})
}

// RuleOn returns one, or nil.
func RuleOn(ctx *plugin.Context, kind, group string) (*Rule, error) {
	return Get[Rule](ctx, Rules, ruleID(kind, group))
}

// RulesOf returns the rules that each restricted entry is under, by its id: its own, or else those of all its terms.
// It leaves the reply cacheable.
func RulesOf(ctx *plugin.Context, entries []plugin.Entry) (map[string][]Rule, error) {
	var ids []string
	for _, entry := range entries {
		ids = append(ids, ruleID(OnEntry, entry.TranslationGroup))
		for _, group := range entry.TermGroups {
			ids = append(ids, ruleID(OnTerm, group))
		}
	}
	slices.Sort(ids)
	stored := map[string]Rule{}
	for some := range slices.Chunk(slices.Compact(ids), 1000) {
		records, err := ctx.Storage(Rules).GetMany(some...)
		if err != nil {
			return nil, err
		}
		for _, record := range records {
			var rule Rule
			if json.Unmarshal(record.Data, &rule) != nil {
				rule = Rule{} // which nothing opens
			}
			stored[record.ID] = rule
		}
	}
	rules := map[string][]Rule{}
	for _, entry := range entries {
		if own, has := stored[ruleID(OnEntry, entry.TranslationGroup)]; has {
			rules[entry.ID] = []Rule{own}
			continue
		}
		for _, group := range entry.TermGroups {
			if rule, has := stored[ruleID(OnTerm, group)]; has {
				rules[entry.ID] = append(rules[entry.ID], rule)
			}
		}
	}
	return rules, nil
}

// Unmet returns the rules that none of some products meets.
func Unmet(rules []Rule, products ...string) []Rule {
	return slices.DeleteFunc(slices.Clone(rules), func(rule Rule) bool {
		return slices.ContainsFunc(rule.Products, func(id string) bool { return slices.Contains(products, id) })
	})
}

// Openers returns the products that each meet all of some rules. If none does, it returns all that they name.
func Openers(rules []Rule) []string {
	var named, sufficient []string
	for _, rule := range rules {
		for _, id := range rule.Products {
			if slices.Contains(named, id) {
				continue
			}
			if named = append(named, id); len(Unmet(rules, id)) == 0 {
				sufficient = append(sufficient, id)
			}
		}
	}
	if sufficient == nil {
		return named
	}
	return sufficient
}
