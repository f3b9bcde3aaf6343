package plugins_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func keeper(indexes ...plugin.Index) probe {
	p := probing(define("keeper"))
	p.Manifest.Storage = map[string]plugin.Indexes{"things": {Indexes: indexes}}
	return p
}

// ladder is values in their order. A thing's fields are places on it.
func ladder() []any {
	return []any{nil, false, true, -1e9, -1.5, 0, 1, 2, 10, 1e21, "", "\x00", "\x01", "1", "A", "a", "a\x00b", "a b", "ab", "é", "\U0010FFFF"}
}

type thing struct {
	id     string
	places map[string]int
}

// randomCondition returns one, and what it should pick.
func randomCondition(r *rand.Rand) (any, func(int) bool) {
	all := ladder()
	a, b, kind := 1+r.IntN(len(all)-1), r.IntN(len(all)), func(at int) int { return min(at, 1) + min(at/3, 1) + min(at/10, 1) }
	switch r.IntN(6) {
	case 0:
		return plugin.Range{Gt: all[a]}, func(at int) bool { return at > a && kind(at) == kind(a) }
	case 1:
		return plugin.Range{Lte: all[a]}, func(at int) bool { return at <= a && kind(at) == kind(a) }
	case 2:
		return plugin.Range{Gte: -1.5, Lt: 10}, func(at int) bool { return at >= 4 && at < 8 }
	case 3:
		return plugin.Range{In: []any{all[a], all[b]}}, func(at int) bool { return at == a || at == b }
	case 4:
		return plugin.Range{StartsWith: "a"}, func(at int) bool { return at >= 15 && at <= 18 }
	default:
		return all[b], func(at int) bool { return at == b }
	}
}

func checkQueries(store plugin.Collection) error {
	r, things := rand.New(rand.NewPCG(1, 2)), map[string]thing{}
	for range 260 {
		t := thing{fmt.Sprint("t", r.IntN(220)), map[string]int{"a": r.IntN(21), "b": r.IntN(21), "c": r.IntN(4)}}
		things[t.id] = t
		if err := store.Put(t.id, map[string]any{"a": ladder()[t.places["a"]], "b": ladder()[t.places["b"]], "c": ladder()[t.places["c"]]}); err != nil {
			return err
		}
	}
	for _, id := range []string{"t1", "t2", "t3"} {
		delete(things, id)
		if _, err := store.Delete(id); err != nil {
			return err
		}
	}
	for range 150 {
		query, picks := plugin.Query{Where: plugin.Where{}, Limit: 5 + r.IntN(40)}, map[string]func(int) bool{}
		for range r.IntN(3) {
			field := string(rune('a' + r.IntN(3)))
			query.Where[field], picks[field] = randomCondition(r)
		}
		query.OrderBy = [][]string{nil, {"a"}, {"-a"}, {"-b"}, {"c", "b"}, {"-c", "a"}}[r.IntN(6)]
		var got []thing
		for more := true; more; more = query.Cursor != "" {
			page, err := store.Query(query)
			if query.Cursor = page.Cursor; err != nil {
				return err
			}
			got = append(got, contracts.Map(page.Items, func(r plugin.Record) thing { return things[r.ID] })...)
		}
		want := slices.DeleteFunc(slices.Sorted(maps.Keys(things)), func(id string) bool {
			return slices.ContainsFunc(slices.Collect(maps.Keys(picks)), func(field string) bool { return !picks[field](things[id].places[field]) })
		})
		inOrder := slices.IsSortedFunc(got, func(x, y thing) (order int) {
			for _, key := range query.OrderBy {
				field, descending := strings.CutPrefix(key, "-")
				order = cmp.Or(order, cmp.Compare(x.places[field], y.places[field])*map[bool]int{false: 1, true: -1}[descending])
			}
			return order
		})
		ids := slices.Sorted(slices.Values(contracts.Map(got, func(t thing) string { return t.id })))
		if count, err := store.Count(query.Where); err != nil || count != len(want) || !slices.Equal(ids, want) || !inOrder {
			return fmt.Errorf("%+v: counted %d (%w), got %v, want %v", query, count, err, got, want)
		}
	}
	return nil
}

func TestStorageAnswersAsASortedListWouldInTheServerAndTheHarness(t *testing.T) {
	indexes := []plugin.Index{{"a"}, {"c", "b"}}
	if err := checkQueries(plugintest.New(t, keeper(indexes...).Plugin).Context().Storage("things")); err != nil {
		t.Error(err)
	}
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := keeper(indexes...)
		s, admin := running(s, p.Plugin)
		enabled, err := s.PluginRunner.Enabled(t.Context(), contracts.SiteRef{ID: admin.SiteID})
		if err := cmp.Or(err, checkQueries(enabled["keeper"].Context(t.Context()).Storage("things"))); err != nil {
			t.Error(err)
		}
	})
}

func TestStorageRefusesWhatItCannotAnswer(t *testing.T) {
	ctx := plugintest.New(t, keeper(plugin.Index{"a"}).Plugin).Context()
	store := ctx.Storage("things")
	query := func(q plugin.Query) error { _, err := store.Query(q); return err }
	apitest.Says(t, query(plugin.Query{Where: plugin.Where{"b": 1}}), `an index of things on "b" is not declared`)
	apitest.Says(t, query(plugin.Query{OrderBy: []string{"-b"}}), "not declared")
	apitest.Says(t, query(plugin.Query{Where: plugin.Where{"a": map[string]int{"near": 1}}}), "there are gt")
	apitest.Says(t, query(plugin.Query{Cursor: "nonsense"}), "the cursor")
	apitest.Says(t, store.Put("", 1), "1 to 512 bytes")
	apitest.Says(t, store.Put("big", strings.Repeat("x", 1<<20)), "at most 1 MB")
	apitest.Says(t, store.PutMany(plugin.Record{ID: "fine", Data: []byte("1")}, plugin.Record{ID: "long", Data: fmt.Appendf(nil, `{"a":"%2000s"}`, "")}), "2000 bytes")
	if count, err := store.Count(nil); count != 0 || err != nil {
		t.Errorf("half of a batch is stored: %d, %v", count, err)
	}
	unset := ctx.KV.Set("text", "a")
	_, err := ctx.KV.Increment("text", 1)
	apitest.Says(t, cmp.Or(unset, err), "whole number")
}

func TestRecordsAreFoundByANewIndexAndAfterMoving(t *testing.T) {
	apitest.Across(t, func(t *testing.T, from, to *apitest.Server) {
		old, next := keeper(), keeper(plugin.Index{"n"})
		from, admin := running(from, old.Plugin)
		old.must(admin, func(ctx *plugin.Context) error {
			records := make([]plugin.Record, 450)
			for i := range records {
				records[i] = plugin.Record{ID: fmt.Sprint(i), Data: fmt.Appendf(nil, `{"n":%d}`, i)}
			}
			return cmp.Or(ctx.Storage("things").PutMany(records...), ctx.KV.Set("settings:token", "hunter2"))
		})
		check := func(admin apitest.Client, settings string) {
			t.Helper()
			next.do(admin, func(ctx *plugin.Context) (any, error) {
				return ctx.Storage("things").Count(plugin.Where{"n": plugin.Range{Gte: 50}})
			}).Has("result", "400")
			next.do(admin, func(ctx *plugin.Context) (any, error) { return ctx.Settings.All() }).Has("result", settings)
		}
		from = from.WithPlugins(next.Plugin)
		check(admin.At(from), `{"token":"hunter2"}`)
		// A node that has not been upgraded yet writes without the new key.
		old.must(admin, func(ctx *plugin.Context) error { return ctx.Storage("things").Put("449", map[string]int{"n": 449}) })
		check(admin.At(from), `{"token":"hunter2"}`)

		to.RestoreFrom(from)
		check(admin.At(to.WithPlugins(next.Plugin)), `{"token":"hunter2"}`)

		elsewhere := to.Opposite().WithPlugins(next.Plugin)
		elsewhere.Import(from.Export(contracts.FormatArchive, ""), contracts.ImportOptions{})
		admin = elsewhere.Known(admin)
		admin.Enable("keeper")
		check(admin, `{}`)
	})
}
