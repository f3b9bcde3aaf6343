package insights

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// A day's lists stop growing, and with them the cost of the dashboard.
const (
	maxLeaders = 100
	maxNames   = 200
	otherNames = "(other)"
)

// tally is the sums of a day or of several, for a site or for an entry.
type tally struct {
	Views int `json:"views"`
	// Visitors is an estimate, in which somebody counts once for each day.
	Visitors int `json:"visitors"`
	Engaged  int `json:"engagedViews"`
	Reads    int `json:"reads"`
	Seconds  int `json:"attentionSeconds"`
	Clicks   int `json:"clicks"`
	// Scroll is how many reached each of depths.
	Scroll [len(depths)]int `json:"scroll"`
}

func (t *tally) count(e event) {
	switch t.Seconds += e.Seconds; e.Type {
	case "view":
		t.Views++
	case "engaged":
		t.Engaged++
	case "read":
		t.Reads++
	case "click":
		t.Clicks++
	case "scroll":
		t.Scroll[slices.Index(depths[:], e.Depth)]++
	}
}

func (t *tally) add(other tally) {
	t.Views += other.Views
	t.Visitors += other.Visitors
	t.Engaged += other.Engaged
	t.Reads += other.Reads
	t.Seconds += other.Seconds
	t.Clicks += other.Clicks
	for i, count := range other.Scroll {
		t.Scroll[i] += count
	}
}

// tallyID is that of the whole site's without an entry.
func tallyID(day, entryID string) string { return day + "/" + entryID }

type post struct {
	plugin.EntryRef
	tally
}

// ranking is one day's.
type ranking struct {
	Posts     map[string]post `json:"posts"`
	Referrers counts          `json:"referrers"`
	Targets   counts          `json:"targets"`
}

func newRanking() ranking { return ranking{map[string]post{}, counts{}, counts{}} }

// leaders loses nothing by leaving a post out: its own tally goes on, and brings it back whole.
func leaders(posts map[string]post, most int) []post {
	ranked := slices.SortedFunc(maps.Values(posts), func(a, b post) int { return cmp.Or(b.Views-a.Views, cmp.Compare(a.ID, b.ID)) })
	return append([]post{}, ranked[:min(len(ranked), most)]...)
}

type counts map[string]int

func (c counts) count(name string) {
	if _, known := c[name]; !known && name != "" && len(c) >= maxNames {
		name = otherNames
	}
	if name != "" {
		c[name]++
	}
}

type named struct {
	Name  string `json:"name"`
	Count int    `json:"count"`
}

func (c counts) top(most int) []named {
	all := []named{}
	for name, count := range c {
		all = append(all, named{name, count})
	}
	slices.SortFunc(all, func(a, b named) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.Name, b.Name)) })
	return all[:min(len(all), most)]
}
