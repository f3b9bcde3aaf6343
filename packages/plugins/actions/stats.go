package actions

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// tally is a page's counters, by VARIANT:COUNTER. It lives as long as its page.
type tally map[string]int64

// What follows a variant's name in a tally.
const views, conversions, hundredths = ":views", ":conversions", ":hundredths"

// counting fails with ErrChanged if the page has been deleted.
func counting(pageID string, add tally) plugin.Write {
	return plugin.Write{Collection: tallies, ID: pageID, Add: add, IfPresent: true}
}

type figures struct {
	Views       int64 `json:"views"`
	Conversions int64 `json:"conversions"`
	// Rate is null without views.
	Rate *float64 `json:"rate"`
	// Amount is what donors meant to give.
	Amount float64 `json:"amount"`
	money  money
}

func (t tally) variants() []string {
	var ids []string
	for key := range maps.Keys(t) {
		id, _, _ := strings.Cut(key, ":")
		ids = append(ids, id)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func (t tally) of(variants ...string) (f figures) {
	for _, id := range variants {
		f.Views, f.Conversions, f.money = f.Views+t[id+views], f.Conversions+t[id+conversions], f.money+money(t[id+hundredths])
	}
	if f.Amount = f.money.units(); f.Views > 0 {
		f.Rate = new(float64(f.Conversions) / float64(f.Views))
	}
	return f
}

func (t tally) total() figures { return t.of(t.variants()...) }

type variantStats struct {
	ID     string `json:"id"`
	Weight int    `json:"weight"`
	figures
}

type stats struct {
	figures
	Variants []variantStats `json:"variants"`
}

// statsOf lists the page's variants, and then those that it once had.
func statsOf(p page, counted tally) stats {
	all := stats{figures: counted.total()}
	for _, v := range p.variants() {
		all.Variants = append(all.Variants, variantStats{v.ID, v.Weight, counted.of(v.ID)})
	}
	for _, id := range counted.variants() {
		if _, isCurrent := p.variant(id); !isCurrent {
			all.Variants = append(all.Variants, variantStats{id, 0, counted.of(id)})
		}
	}
	return all
}

func loadTally(ctx *plugin.Context, pageID string) (tally, error) {
	return load[tally](ctx, tallies, "page", pageID)
}

func serveStats(ctx *plugin.Context, _ plugin.Request, in struct {
	Page string `json:"page"`
}) (stats, error) {
	p, err := loadPage(ctx, in.Page)
	counted, failure := loadTally(ctx, in.Page)
	return statsOf(p, counted), cmp.Or(err, failure)
}
