package insights

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/axiomhq/hyperloglog"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// A lot makes three writes for each report at most, and one record of raw events.
const reportsAtOnce, bytesAtOnce = 300, 700 << 10

// lot is reports of one day, and a record of the collection raw.
type lot struct {
	Day     string   `json:"day"`
	Reports []report `json:"reports"`
	ids     []string
}

func nextLot(ctx *plugin.Context) (next lot, _ error) {
	waiting, err := ctx.Storage(pending).Query(plugin.Query{Limit: reportsAtOnce})
	bytes := 0
	for _, record := range waiting.Items {
		var said report
		if err := json.Unmarshal(record.Data, &said); err != nil {
			return next, err
		}
		if bytes += len(record.Data); len(next.ids) > 0 && (dayOf(said.At) != next.Day || bytes > bytesAtOnce) {
			break
		}
		next = lot{dayOf(said.At), append(next.Reports, said), append(next.ids, record.ID)}
	}
	return next, err
}

// fold moves one lot into the sums, all or none of it, and reports whether more from before a time may wait.
// What comes after that has a job of its own.
func fold(ctx *plugin.Context, given settings, until time.Time) (bool, error) {
	next, err := nextLot(ctx)
	if len(next.ids) == 0 || err != nil {
		return false, err
	}
	writes, err := next.sums(ctx)
	if err != nil {
		return false, err
	}
	for _, id := range next.ids {
		// Should two ever fold at once, one of them fails.
		writes = append(writes, plugin.Write{Collection: pending, ID: id, Delete: true, IfPresent: id == next.ids[0]})
	}
	if given.RetentionDays > 0 {
		writes = append(writes, plugin.Write{Collection: raw, ID: next.ids[0], Data: next})
	}
	return !next.Reports[len(next.ids)-1].At.After(until), ctx.Commit(writes...)
}

// sums returns the day's tallies, sketches and ranking with the lot in them.
func (l lot) sums(ctx *plugin.Context) (writes []plugin.Write, _ error) {
	site := tallyID(l.Day, "")
	groups := map[string][]report{site: l.Reports}
	for _, said := range l.Reports {
		groups[tallyID(l.Day, said.Entry.ID)] = append(groups[tallyID(l.Day, said.Entry.ID)], said)
	}
	ids, ranked := slices.Collect(maps.Keys(groups)), newRanking()
	sums, noSums := plugin.ByID[tally](ctx.Storage(tallies), ids...)
	sketches, noSketches := plugin.ByID[keepsake](ctx.Storage(daily), ids...)
	_, noRanking := ctx.Storage(rankings).Get(l.Day, &ranked)
	if err := errors.Join(noSums, noSketches, noRanking); err != nil {
		return nil, err
	}
	for id, reports := range groups {
		sum := sums[id]
		sketch, err := sum.take(reports, sketches[id].Bytes)
		if err != nil {
			return nil, err
		}
		writes = append(writes, plugin.Write{Collection: tallies, ID: id, Data: sum})
		if !slices.Equal(sketch, sketches[id].Bytes) {
			writes = append(writes, plugin.Write{Collection: daily, ID: id, Data: keepsake{l.Day, sketch}})
		}
		if entry := reports[len(reports)-1].Entry; id != site {
			ranked.Posts[entry.ID] = post{entry, sum}
		}
	}
	ranked.take(l.Reports)
	return append(writes, plugin.Write{Collection: rankings, ID: l.Day, Data: ranked}), nil
}

// precision gives a sketch of at most 4 KB, which errs by about 1.6% and hardly at all below some hundreds.
const precision = 12

// take counts reports, and returns the sketch of visitors with theirs in it.
func (t *tally) take(reports []report, stored []byte) ([]byte, error) {
	sketch, err := hyperloglog.NewSketch(precision, true)
	if err == nil && stored != nil {
		err = sketch.UnmarshalBinary(stored)
	}
	if err != nil {
		return nil, err
	}
	before, viewsBefore := int(sketch.Estimate()), t.Views
	for _, said := range reports {
		for _, e := range said.Events {
			if t.count(e); e.Type == "view" {
				sketch.Insert([]byte(said.Visitor))
			}
		}
	}
	if t.Views == viewsBefore {
		return stored, nil
	}
	// The growth, since a day's sketch may have been swept before its last report came.
	t.Visitors += int(sketch.Estimate()) - before
	return sketch.MarshalBinary()
}

func (r *ranking) take(reports []report) {
	for _, said := range reports {
		for _, e := range said.Events {
			r.Referrers.count(e.Referrer)
			r.Targets.count(e.Target)
		}
	}
	for _, behind := range leaders(r.Posts, len(r.Posts))[min(len(r.Posts), maxLeaders):] {
		delete(r.Posts, behind.ID)
	}
}
