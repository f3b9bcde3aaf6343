package faults

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// The metrics that must stay level.
const (
	goroutines = "go_goroutines"
	openFiles  = "process_open_fds"
	heap       = "go_memstats_heap_inuse_bytes"
	resident   = "process_resident_memory_bytes"
)

func TestSoak(t *testing.T) {
	onBoth(t, func(t *testing.T, database string) {
		address := steadyAddress(t)
		metrics := newClient("http://" + address)
		// The cache is meant to grow to its limit, so that is low enough to be reached early.
		in := install(t, database, t.TempDir(), "PILCROW_METRICS_ADDR="+address, "PILCROW_CACHE_MB=4").open()
		in.furnishForVisits()
		idle := scrape(t, metrics)

		var made atomic.Int64
		var visitors sync.WaitGroup
		ctx, leave := context.WithCancel(t.Context())
		defer visitors.Wait()
		defer leave()
		rounds := make([]atomic.Int64, len(visits))
		for i, visit := range visits {
			visitors.Go(func() {
				for ; ctx.Err() == nil; time.Sleep(visit.pause) {
					if err := visit.make(in.client, made.Add(1)); err != nil {
						t.Errorf("%s: %v", visit.name, err)
						return
					}
					rounds[i].Add(1)
				}
			})
		}
		var samples []map[string]float64
		for end := time.Now().Add(byForm(5*time.Second, 10*time.Minute)); time.Now().Before(end) && !t.Failed(); time.Sleep(time.Second) {
			samples = append(samples, scrape(t, metrics))
		}
		// With so many of each, a visit that leaves one goroutine or file behind passes the allowance below.
		for i, visit := range visits {
			eventually(t, visit.name+" has been done often enough", func() bool { return rounds[i].Load() > allowance || t.Failed() })
			t.Logf("%s: %d times", visit.name, rounds[i].Load())
		}
		leave()
		visitors.Wait()
		if in.ok("GET /api/plugins/counter/count", "").Get("saves").Int() == 0 {
			t.Error("the plugin's hook never ran")
		}
		in.http.CloseIdleConnections()
		eventually(t, fmt.Sprint("goroutines and files are back near ", idle), func() bool {
			now := scrape(t, metrics)
			return now[goroutines] <= idle[goroutines]+allowance && now[openFiles] <= idle[openFiles]+allowance
		})
		t.Logf("idle before: %s; after: %s", describe(idle), describe(scrape(t, metrics)))
		if *full && !t.Failed() {
			checkLevel(t, samples)
		}
	})
}

// allowance is for the connections that the pools keep open after load.
const allowance = 25

// checkLevel compares the second fifth of a soak, by when caches and pools are full, with the last.
func checkLevel(t *testing.T, samples []map[string]float64) {
	var fifths []map[string]float64
	for part := range slices.Chunk(samples, (len(samples)+4)/5) {
		medians := map[string]float64{}
		for name := range part[0] {
			var values []float64
			for _, sample := range part {
				values = append(values, sample[name])
			}
			slices.Sort(values)
			medians[name] = values[len(values)/2]
		}
		fifths = append(fifths, medians)
		t.Logf("fifth %d: %s", len(fifths), describe(medians))
	}
	for name, early := range fifths[1] {
		if late := fifths[4][name]; late > early*1.15 {
			t.Errorf("%s grew from %.0f to %.0f", name, early, late)
		}
	}
}

func describe(sample map[string]float64) string {
	return fmt.Sprintf("%.0f goroutines, %.0f files, heap %.1f MB, resident %.1f MB", sample[goroutines], sample[openFiles], sample[heap]/1e6, sample[resident]/1e6)
}

func scrape(t *testing.T, metrics client) map[string]float64 {
	t.Helper()
	got, sample := metrics.send("GET /metrics", ""), map[string]float64{}
	for _, name := range []string{goroutines, openFiles, heap, resident} {
		_, rest, _ := strings.Cut(got.body, "\n"+name+" ")
		text, _, _ := strings.Cut(rest, "\n")
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatalf("no %s in the metrics: %s", name, got)
		}
		sample[name] = value
	}
	return sample
}
