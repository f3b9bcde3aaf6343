package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"time"
)

const postsViewed = 1000

// measureInsights sends one view in each request, each from a new visitor. An event is taken once it is in the sums.
func measureInsights(ctx context.Context, o options, scratch string) error {
	in := install{binary: o.binary, data: filepath.Join(scratch, "insights"), posts: postsViewed, sites: 1}
	address, err := freeAddress(ctx)
	if err := cmp.Or(err, in.stock(ctx)); err != nil {
		return err
	}
	_, err = in.run(ctx, "plugin", "enable", "insights")
	token, noToken := in.run(ctx, "token", "create", email)
	if err := cmp.Or(err, noToken); err != nil {
		return err
	}
	server, err := in.reading("insights", address, true, 1).launch(ctx)
	if err != nil {
		return err
	}
	defer server.stop()
	runtime.GOMAXPROCS(1)
	routes := insightsRoutes{"http://" + address + "/api/plugins/insights/", "Authorization: Bearer " + token + "\r\n"}
	fmt.Println("| Events so far | Answered/s | p99 ms | Counted/s | Dashboard ms | To the first |\n|---|---|---|---|---|---|")
	total, first := 0, 0.0
	for _, events := range []int{2_000, 18_000, 180_000} {
		began := time.Now()
		sent, err := load(ctx, server, routes.base, func(n int) bool { return n < events }, func(c *connection, n int) error { return routes.view(c, total+n) })
		total += events
		if err := cmp.Or(err, routes.awaitViews(ctx, total)); err != nil {
			return err
		}
		counted := float64(events) / time.Since(began).Seconds()
		dashboard, err := routes.dashboardMS()
		if first = cmp.Or(first, dashboard); err != nil {
			return err
		}
		fmt.Printf("| %d | %.0f | %.0f | %.0f | %.2f | %.2f |\n", total, sent.perSecond, sent.p99MS, counted, dashboard, dashboard/first)
	}
	return nil
}

type insightsRoutes struct{ base, authorization string }

func (r insightsRoutes) view(c *connection, n int) error {
	body := fmt.Appendf(nil, `{"collection":"posts","id":%q,"events":[{"type":"view","referrer":"https://site%d.example/"}]}`, key(n*7919%postsViewed), n%500)
	_, err := c.exchange(request("POST", r.base+"track", fmt.Sprintf("User-Agent: Mozilla/5.0 (%d)\r\n", n), body), false)
	return err
}

func (r insightsRoutes) awaitViews(ctx context.Context, views int) error {
	c, err := connect(r.base)
	if err != nil {
		return err
	}
	defer c.Close()
	var stats struct {
		Data struct{ Totals struct{ Views int } }
	}
	for deadline := time.Now().Add(2 * time.Minute); stats.Data.Totals.Views != views; time.Sleep(100 * time.Millisecond) {
		reply, err := c.exchange(request("GET", r.base+"stats?days=2", r.authorization, nil), true)
		if err := cmp.Or(err, json.Unmarshal(reply, &stats), ctx.Err()); err != nil {
			return err
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("%d views were sent, and %d counted", views, stats.Data.Totals.Views)
		}
	}
	return nil
}

func (r insightsRoutes) dashboardMS() (float64, error) {
	c, err := connect(r.base)
	if err != nil {
		return 0, err
	}
	defer c.Close()
	times := make([]time.Duration, 201)
	for i := 0; i < len(times) && err == nil; i++ {
		sent := time.Now()
		_, err = c.exchange(request("POST", r.base+"admin", r.authorization, []byte(`{"type":"page_load","page":"/"}`)), false)
		times[i] = time.Since(sent)
	}
	slices.Sort(times)
	return times[len(times)/2].Seconds() * 1000, err
}
