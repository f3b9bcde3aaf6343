package plugins_test

import (
	"errors"
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func ledger() probe {
	p := define("ledger", plugin.RunJob.Handle(func(*plugin.Context, plugin.TaskEvent) error { return nil }))
	p.Manifest.Storage = map[string]plugin.Indexes{"lines": {}, "sums": {Indexes: []plugin.Index{{"count"}}}}
	return probing(p)
}

func TestACommitIsAllOrNone(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := ledger()
		_, admin := running(s, p.Plugin)
		commit := func(line plugin.Write) apitest.Reply {
			return p.do(admin, func(ctx *plugin.Context) (any, error) {
				err := ctx.Commit(plugin.Write{Collection: "sums", ID: "all", Data: map[string]string{"last": line.ID}, Add: map[string]int64{"count": 1}}, line)
				sums, _ := plugin.Find[plugin.Data](ctx.Storage("sums"), plugin.Query{Where: plugin.Where{"count": plugin.Range{Gt: 0}}})
				return []any{err == nil, errors.Is(err, plugin.ErrChanged), sums.Items}, nil
			})
		}
		commit(plugin.Write{Collection: "lines", ID: "a", Data: 1, IfAbsent: true}).Has("result", `[true,false,[{"count":1,"last":"a"}]]`)
		for _, unmet := range []plugin.Write{{ID: "a", IfAbsent: true}, {ID: "b", IfPresent: true}, {ID: "a", IfStill: []byte("2")}, {ID: "b", IfStill: []byte("1")}} {
			unmet.Collection = "lines"
			commit(unmet).Has("result", `[false,true,[{"count":1,"last":"a"}]]`)
		}
		for _, bad := range []plugin.Write{{Collection: "other", ID: "b"}, {Collection: "sums", ID: "all"}, {Collection: "lines", ID: "a", Add: map[string]int64{"n": 1}}, {Collection: "sums", ID: "b", Data: map[string]string{"n": "x"}, Add: map[string]int64{"n": 1}}} {
			commit(bad).Has("result", `[false,false,[{"count":1,"last":"a"}]]`)
		}
		commit(plugin.Write{Collection: "lines", ID: "a", Delete: true, IfStill: []byte("1")}).Has("result.0", "true")
		commit(plugin.Write{Collection: "lines", ID: "a", IfAbsent: true}).Has("result.2.0.count", "3")
	})
}

func TestConcurrentUpdatesAreNotLost(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := ledger()
		s, admin := running(s, p.Plugin)
		var all sync.WaitGroup
		for i, node := range []*apitest.Server{s, s.Node(), s, s} {
			all.Go(func() {
				p.must(admin.At(node), func(ctx *plugin.Context) (err error) {
					for n := 0; n < 5 && err == nil; n++ {
						_, err = plugin.Update(ctx, "lines", "list", func(list *[]string, _ bool) ([]plugin.Write, error) {
							*list = append(*list, fmt.Sprint(i, n))
							return []plugin.Write{{Collection: "sums", ID: "all", Add: map[string]int64{"count": 1}}}, nil
						})
					}
					return err
				})
			})
		}
		all.Wait()
		p.do(admin, func(ctx *plugin.Context) (any, error) { return ctx.Storage("lines").GetMany("list") }).Has("result.0.data.#", "20")
		p.do(admin, func(ctx *plugin.Context) (any, error) { return ctx.Storage("sums").GetMany("all") }).Has("result.0.data.count", "20")
	})
}

func TestAJobThatKeepsWaitingIsNotPutOff(t *testing.T) {
	var d diary
	p := probing(define("drip", plugin.RunJob.Handle(func(_ *plugin.Context, job plugin.TaskEvent) error { return d.note(job.Name) })))
	s, admin := running(apitest.OnSQLite(t), p.Plugin)
	enqueue := func(name string) {
		p.must(admin, func(ctx *plugin.Context) error {
			return ctx.Jobs.Enqueue(plugin.Job{Name: name, Key: "one", Delay: time.Hour, KeepWaiting: true})
		})
		s.Advance(40 * time.Minute)
		settle(t, s)
	}
	for _, name := range []string{"first", "second", "third", "fourth"} {
		enqueue(name)
	}
	d.await(t, s, "first", "third")
}
