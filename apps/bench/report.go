package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

func median(rounds []result, pick func(result) float64) float64 {
	values := make([]float64, len(rounds))
	for i, r := range rounds {
		values[i] = pick(r)
	}
	return middle(values)
}

func middle(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func show(format string, value float64) string {
	if value == 0 {
		return "-"
	}
	return fmt.Sprintf(format, value)
}

// report prints medians, and each rate as a multiple of the floor's and of every peer's.
func report(out io.Writer, targets []target, results [][]result) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	defer table.Flush()
	for _, scenario := range []struct {
		name string
		of   func(result) figures
	}{
		{"One random entry", func(r result) figures { return r.entry }},
		{"The newest 20", func(r result) figures { return r.list }},
		{"Create and publish", func(r result) figures { return r.write }},
	} {
		rate := func(i int) float64 {
			return median(results[i], func(r result) float64 { return scenario.of(r).perSecond })
		}
		var yardsticks []int
		heading := []string{scenario.name, "per second", "p99 ms", "CPU µs"}
		for i, t := range targets {
			if (t.name == floorName || t.isPeer) && rate(i) > 0 {
				yardsticks, heading = append(yardsticks, i), append(heading, "x "+t.name)
			}
		}
		fmt.Fprintln(table, strings.Join(heading, "\t"))
		for i, t := range targets {
			cells := []string{
				t.name, show("%.0f", rate(i)), show("%.1f", median(results[i], func(r result) float64 { return scenario.of(r).p99MS })),
				show("%.0f", median(results[i], func(r result) float64 { return scenario.of(r).cpuMicros })),
			}
			for _, other := range yardsticks {
				cells = append(cells, show("%.2f", rate(i)/rate(other)))
			}
			if rate(i) > 0 {
				fmt.Fprintln(table, strings.Join(cells, "\t"))
			}
		}
		fmt.Fprintln(table)
	}
	fmt.Fprintln(table, "The process\tfirst entry ms\tidle MB\tof it anonymous\tpeak MB")
	for i, t := range targets {
		of := func(pick func(result) float64) string { return "\t" + show("%.0f", median(results[i], pick)) }
		if !t.writesOnly {
			fmt.Fprintln(table, t.name+of(func(r result) float64 { return r.startMS })+of(func(r result) float64 { return r.idleMB })+
				of(func(r result) float64 { return r.ownMB })+of(func(r result) float64 { return r.loadedMB }))
		}
	}
}
