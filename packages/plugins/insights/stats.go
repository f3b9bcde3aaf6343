package insights

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	maxDays     = 366
	namesListed = 10
)

// period is the days up to and with today, in UTC.
type period struct {
	Days int `json:"days,omitempty"`
}

func (p *period) Validate() error {
	p.Days = cmp.Or(p.Days, 30)
	return unless(p.Days >= 1 && p.Days <= maxDays, "days must be from 1 to 366")
}

// dates lists some days that end with one, the oldest first.
func dates(last time.Time, count int) []string {
	all := make([]string, count)
	for i := range all {
		all[i] = dayOf(last.AddDate(0, 0, i+1-count))
	}
	return all
}

type question struct {
	period
	// ID narrows it to one entry.
	ID string `json:"id,omitempty"`
}

type dated struct {
	Day string `json:"day"`
	tally
}

type figures struct {
	Totals tally `json:"totals"`
	// Previous is as many days before those.
	Previous tally   `json:"previous"`
	Series   []dated `json:"series"`
	// Referrers and Targets are the whole site's alone.
	Referrers []named `json:"referrers,omitzero"`
	Targets   []named `json:"targets,omitzero"`
}

func stats(ctx *plugin.Context, _ plugin.Request, asked question) (figures, error) {
	if len(asked.ID) > maxNameBytes {
		return figures{}, plugin.Invalid("id must be that of an entry")
	}
	found, err := figuresOf(ctx, asked.Days, asked.ID)
	if asked.ID != "" || err != nil {
		return found, err
	}
	ranked, err := rankingOf(ctx, asked.Days)
	found.Referrers, found.Targets = ranked.Referrers.top(namesListed), ranked.Targets.top(namesListed)
	return found, err
}

func figuresOf(ctx *plugin.Context, days int, entryID string) (found figures, _ error) {
	both := dates(ctx.Now(), 2*days)
	ids := make([]string, len(both))
	for i, day := range both {
		ids[i] = tallyID(day, entryID)
	}
	sums, err := plugin.ByID[tally](ctx.Storage(tallies), ids...)
	for i := range days {
		found.Previous.add(sums[ids[i]])
		found.Totals.add(sums[ids[days+i]])
		found.Series = append(found.Series, dated{both[days+i], sums[ids[days+i]]})
	}
	return found, err
}

func rankingOf(ctx *plugin.Context, days int) (ranking, error) {
	all := newRanking()
	// A month at a time, since a year's may be more than one call reads.
	for month := range slices.Chunk(dates(ctx.Now(), days), 31) {
		byDay, err := plugin.ByID[ranking](ctx.Storage(rankings), month...)
		if err != nil {
			return all, err
		}
		for _, day := range month {
			all.add(byDay[day])
		}
	}
	return all, nil
}

// add takes the titles of the later one.
func (r *ranking) add(later ranking) {
	for id, p := range later.Posts {
		p.add(r.Posts[id].tally)
		r.Posts[id] = p
	}
	for name, count := range later.Referrers {
		r.Referrers[name] += count
	}
	for name, count := range later.Targets {
		r.Targets[name] += count
	}
}

type topQuestion struct {
	period
	Limit int `json:"limit,omitempty"`
}

func (q *topQuestion) Validate() error {
	q.Limit = cmp.Or(q.Limit, 10)
	return errors.Join(q.period.Validate(), unless(q.Limit >= 1 && q.Limit <= maxLeaders, "limit must be from 1 to 100"))
}

func topPosts(ctx *plugin.Context, _ plugin.Request, asked topQuestion) (plugin.List[post], error) {
	ranked, err := rankingOf(ctx, asked.Days)
	return plugin.List[post]{Items: leaders(ranked.Posts, asked.Limit)}, err
}
