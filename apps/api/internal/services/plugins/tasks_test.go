package plugins_test

import (
	"cmp"
	"errors"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func worker(d *diary) probe {
	work := func(_ *plugin.Context, e plugin.TaskEvent) error {
		_ = d.note(e.Name, string(e.Data), e.Attempt)
		return map[string]error{"flaky": errors.New("not yet"), "hopeless": plugin.Refuse("Never.")}[e.Name]
	}
	return probing(define("worker", plugin.RunJob.Handle(work), plugin.Cron.Handle(work)))
}

func TestJobsAreDebouncedRetriedAndOutliveTheirProcess(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		p := worker(&d)
		s, admin := running(s, p.Plugin)
		enqueue := func(job plugin.Job) { p.must(admin, func(ctx *plugin.Context) error { return ctx.Jobs.Enqueue(job) }) }
		enqueue(plugin.Job{Name: "soon", Data: 1, Delay: 50 * time.Millisecond})
		d.await(t, s, "soon 1 1")
		for n := range 3 {
			enqueue(plugin.Job{Name: "build", Key: "build", Data: n, Delay: time.Hour})
		}
		enqueue(plugin.Job{Name: "hopeless"})
		enqueue(plugin.Job{Name: "flaky"})
		settle(t, s)
		d.await(t, s, "hopeless  1", "flaky  1")

		next := s.Node()
		s.Stop()
		next.Advance(time.Hour)
		next.StartJobs()
		settle(t, next)
		d.await(t, next, "flaky  2", "build 2 1")
		for range 12 {
			next.Advance(24 * time.Hour)
			settle(t, next)
		}
		if attempts := d.read(); len(attempts) != 8 || attempts[7] != "flaky  10" {
			t.Errorf("the remaining attempts were %q", attempts)
		}
	})
}

func TestSchedulesRunUntilTheyAreCancelledOrThePluginIsDisabled(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		p := worker(&d)
		s, admin := running(s, p.Plugin)
		s.SetClock("2040-01-01T00:10:00Z")
		p.must(admin, func(ctx *plugin.Context) error {
			return errors.Join(ctx.Jobs.Schedule("tick", "@daily", nil), ctx.Jobs.Schedule("tick", "30 * * * *", "x"), ctx.Jobs.Schedule("once", "2040-01-01T01:20:00+01:00", nil),
				ctx.Jobs.Schedule("never", "@hourly", nil), ctx.Jobs.Cancel("never"), ctx.Jobs.Enqueue(plugin.Job{Name: "later", Delay: 48 * time.Hour}))
		})
		for _, schedule := range []string{"sometimes", "TZ=UTC", "0 0 30 2 *"} {
			apitest.Says(t, p.do(admin, func(ctx *plugin.Context) (any, error) { return nil, ctx.Jobs.Schedule("bad", schedule, nil) }).Text("error"), "neither a cron expression")
		}
		for _, want := range [][]string{{"once  1", `tick "x" 1`}, {`tick "x" 1`}} {
			s.Advance(time.Hour)
			settle(t, s)
			d.await(t, s, want...)
		}
		p.do(admin, func(ctx *plugin.Context) (any, error) { return ctx.Jobs.Schedules() }).Has("result.#.nextRunAt", `["2040-01-01T02:30:00Z"]`)
		admin.OK("POST /api/admin/plugins/worker/disable")
		admin.Enable("worker")
		s.Advance(100 * time.Hour)
		settle(t, s)
		d.await(t, s)
	})
}

func TestDisablingEndsACallThatIsUnderWayInAnyProcess(t *testing.T) {
	var d diary
	p := probing(define("waiter", plugin.RunJob.Handle(func(ctx *plugin.Context, _ plugin.TaskEvent) error {
		_ = d.note("began")
		<-ctx.Done()
		return d.note(ctx.Err())
	}).WithTimeout(plugin.MaxTimeout)))
	s, admin := running(apitest.OnSQLite(t), p.Plugin)
	for _, node := range []*apitest.Server{s, s.Node()} {
		admin.Enable("waiter")
		p.must(admin, func(ctx *plugin.Context) error { return ctx.Jobs.Enqueue(plugin.Job{Name: "wait"}) })
		d.await(t, s, "began")
		admin.At(node).OK("POST /api/admin/plugins/waiter/disable")
		d.await(t, s, "context canceled")
	}
}

func TestEventsPassBetweenPluginsAndCannotEchoForEver(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		player := func(id, other string) plugin.Plugin {
			return define(id, plugin.EventOf[int](other, "ball").Handle(func(ctx *plugin.Context, n int) error {
				return d.note(id, n, errors.Is(ctx.Events.Emit("ball", n+1), plugin.ErrInvalid))
			}))
		}
		ping := probing(player("ping", "pong"))
		s, admin := running(s, ping.Plugin, player("pong", "ping"))
		ping.must(admin, func(ctx *plugin.Context) error { return ctx.Events.Emit("ball", 1) })
		d.await(t, s, "pong 1 false", "ping 2 false", "pong 3 false", "ping 4 false", "pong 5 false", "ping 6 false", "pong 7 false", "ping 8 true")
	})
}

func TestAJobLeftByACallThatOutlivedItsDisablingNeverRuns(t *testing.T) {
	var d diary
	p := worker(&d)
	s, admin := running(apitest.OnSQLite(t), p.Plugin)
	enabled, err := s.PluginRunner.Enabled(t.Context(), contracts.SiteRef{ID: admin.SiteID})
	admin.OK("POST /api/admin/plugins/worker/disable")
	if err := cmp.Or(err, enabled["worker"].Context(t.Context()).Jobs.Enqueue(plugin.Job{Name: "late"})); err != nil {
		t.Fatal(err)
	}
	admin.Enable("worker")
	settle(t, s)
	d.await(t, s)
}
