package main

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const connections = 32

type figures struct {
	perSecond, p99MS, cpuMicros float64
	count                       int
}

func lasting(duration time.Duration) func(int) bool {
	end := time.Now().Add(duration)
	return func(int) bool { return time.Now().Before(end) }
}

// load has each connection do one thing after another, for as long as more says. Any failure ends it.
func load(ctx context.Context, server *process, url string, more func(n int) bool, do func(c *connection, n int) error) (figures, error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var count atomic.Int64
	var workers sync.WaitGroup
	times := make([][]time.Duration, connections)
	began, cpu := time.Now(), server.cpuSeconds()
	for i := range times {
		workers.Go(func() {
			c, err := connect(url)
			if err != nil {
				fail(err)
				return
			}
			defer c.Close()
			for n := int(count.Add(1) - 1); ctx.Err() == nil && more(n); n = int(count.Add(1) - 1) {
				sent := time.Now()
				if err := do(c, n); err != nil {
					fail(err)
				}
				times[i] = append(times[i], time.Since(sent))
			}
		})
	}
	workers.Wait()
	elapsed, cpu := time.Since(began), server.cpuSeconds()-cpu
	all := slices.Concat(times...)
	if slices.Sort(all); len(all) == 0 {
		return figures{}, context.Cause(ctx)
	}
	done := float64(len(all))
	return figures{done / elapsed.Seconds(), all[len(all)*99/100].Seconds() * 1000, cpu / done * 1e6, len(all)}, context.Cause(ctx)
}
