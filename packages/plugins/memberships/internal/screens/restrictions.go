package screens

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// term stands for all translations of one.
type term struct{ group, parent, label string }

type terms []term

func (all terms) find(group string) *term {
	if at := slices.IndexFunc(all, func(t term) bool { return t.group == group }); at >= 0 {
		return &all[at]
	}
	return nil
}

func termsOf(v visit) (all terms, _ error) {
	taxonomies, err := v.ctx.Taxonomies.All("")
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	for _, taxonomy := range taxonomies {
		found, err := v.ctx.Taxonomies.Terms(taxonomy.Name, "")
		if err != nil {
			return nil, err
		}
		groups := map[string]string{}
		for _, t := range found {
			groups[t.ID], groups[t.TranslationGroup] = t.TranslationGroup, t.TranslationGroup
		}
		for _, t := range found {
			if !seen[t.TranslationGroup] {
				seen[t.TranslationGroup] = true
				all = append(all, term{t.TranslationGroup, groups[*cmp.Or(t.ParentID, new(""))], cmp.Or(taxonomy.LabelSingular, taxonomy.Label) + ": " + t.Label})
			}
		}
	}
	return all, nil
}

func restrictions(v visit) (blocks.Reply, error) {
	all, err := termsOf(v)
	if err != nil {
		return blocks.Reply{}, err
	}
	if v.ActionID != openAction && v.ActionID != restrictAction {
		return ruleList(v, all)
	}
	chosen := all.find(cmp.Or(v.text(), v.BlockID))
	if chosen == nil {
		return blocks.Reply{}, plugin.NotFound("That term is no longer there.")
	}
	form, _, _, err := ruleForm(v, ledger.Rule{Kind: ledger.OnTerm, Group: chosen.group})
	if err != nil || v.ActionID == openAction {
		return blocks.Show(back("All restrictions"), blocks.Header(chosen.label), form, blocks.Context("With none ticked, the term restricts nothing.")), err
	}
	return saying("Saved.")(ruleList(v, all))
}

// maxOptions is how many a list in the admin shows.
const maxOptions = 1000

func ruleList(v visit, all terms) (blocks.Reply, error) {
	catalogue, err := ledger.CatalogueOf(v.ctx, v.shop.Mode)
	if err != nil {
		return blocks.Reply{}, err
	}
	var rows []row
	for rule, err := range plugin.Every[ledger.Rule](v.ctx.Storage(ledger.Rules), plugin.Query{Where: plugin.Where{"kind": ledger.OnTerm}}) {
		if err != nil {
			return blocks.Reply{}, err
		} else if t := all.find(rule.Group); t != nil {
			rows = append(rows, row{"name": t.label, "products": namesOf(catalogue, rule.Products)})
		}
	}
	entries, err := entryRules(v, catalogue)
	return blocks.Show(
		blocks.Header("Terms"),
		blocks.Section("A restricted term restricts its entries, and those of the terms under it. An entry with several needs each to be met."),
		blocks.Actions(termPicker(v, all)...),
		table(ruleColumns("Term"), rows, "No term is restricted."),
		blocks.Header("Entries"), blocks.Section("Restrict one beside its editor. Its own restriction takes the place of its terms'."), entries,
	), err
}

// termPicker has a search once there are more than a list shows.
func termPicker(v visit, all terms) (elements []blocks.Block) {
	var options []plugin.Option
	for _, t := range all {
		if len(options) < maxOptions && containsFolded(t.label, v.searched()) {
			options = append(options, plugin.Option{Value: t.group, Label: t.label})
		}
	}
	if len(all) > maxOptions {
		elements = append(elements, searchBox("Find a term", v.searched()))
	}
	return append(elements, picker("Restrict a term", options)...)
}

func ruleColumns(subject string) []blocks.Column {
	return []blocks.Column{{Key: "name", Label: subject}, {Key: "products", Label: "Opened by"}}
}

func entryRules(v visit, catalogue ledger.Catalogue) (blocks.Block, error) {
	rules, err := plugin.Find[ledger.Rule](v.ctx.Storage(ledger.Rules), v.paged(plugin.Query{Where: plugin.Where{"kind": ledger.OnEntry}}))
	models, modelErr := v.ctx.Content.Collections()
	if err := cmp.Or(err, modelErr); err != nil {
		return nil, err
	}
	var rows []row
	for _, rule := range rules.Items {
		name := "An entry that was deleted"
		if at := slices.IndexFunc(models, func(m plugin.Model) bool { return m.Slug == rule.Collection }); at >= 0 {
			entry, err := v.ctx.Content.Get(rule.Collection, rule.EntryID)
			if err != nil {
				return nil, err
			} else if entry != nil {
				name = models[at].Label + ": " + cmp.Or(entry.Data.Text(models[at].TitleField), entry.Slug, entry.ID)
			}
		}
		rows = append(rows, row{"name": name, "products": namesOf(catalogue, rule.Products)})
	}
	return turning(table(ruleColumns("Entry"), rows, "No entry has a restriction of its own."), "", rules.Cursor), nil
}

func containsFolded(text, part string) bool { return strings.Contains(strings.ToLower(text), part) }
