package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"
)

const (
	postsOfASite, originalsOfASite = 50, 3
	originalsOfACollection         = 100
)

// measureGrowth compares many sites with one, or a large collection with a small one. docs/scaling.md has the method.
func measureGrowth(ctx context.Context, o options, scratch string) (err error) {
	folder := cmp.Or(o.dir, scratch)
	g := growth{options: o, table: tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)}
	switch {
	case o.sites > 1 && o.entries == 0:
		g.small = newEstate(o, folder, 1, originalsOfASite, postsOfASite)
		g.large = newEstate(o, folder, o.sites, originalsOfASite, postsOfASite)
	case o.sites == 0 && o.entries > o.posts && o.posts > originalsOfACollection:
		g.small = newEstate(o, folder, 1, originalsOfACollection, o.posts)
		g.large = newEstate(o, folder, 1, originalsOfACollection, o.entries)
	default:
		return fmt.Errorf("give either -sites over 1, or -entries over -posts, which must be over %d", originalsOfACollection)
	}
	if o.dir == "" {
		defer func() {
			ctx := context.WithoutCancel(ctx)
			err = errors.Join(err, g.small.remove(ctx), g.large.remove(ctx))
		}()
	}
	defer g.table.Flush()
	for _, step := range []func(context.Context) error{g.small.seed, g.large.seed, g.cached, g.uncached, g.chores} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

type growth struct {
	options
	small, large *estate
	table        *tabwriter.Writer
}

// withNodes runs a server for each estate meanwhile.
func (g growth) withNodes(ctx context.Context, flags []string, use func(small, large *node) error) error {
	small, err := g.small.serve(ctx, firstEntry, flags...)
	if err != nil {
		return err
	}
	defer small.stop()
	large, err := g.large.serve(ctx, firstEntry, flags...)
	if err != nil {
		return err
	}
	defer large.stop()
	return use(small, large)
}

// compare measures its cases in turn, round after round. It prints each one's median, and the median of its ratios to the first.
func (g growth) compare(name, format string, cases ...func() (float64, error)) error {
	if !g.only.MatchString(name) {
		return nil
	}
	fmt.Fprintln(os.Stderr, name)
	values, ratios := make([][]float64, len(cases)), make([][]float64, len(cases))
	for round := range g.rounds {
		for i, measure := range cases {
			value, err := measure()
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			values[i] = append(values[i], value)
			ratios[i] = append(ratios[i], value/values[0][round])
		}
	}
	cells := []string{name, fmt.Sprintf(format, middle(values[0]))}
	for i := 1; i < len(cases); i++ {
		cells = append(cells, fmt.Sprintf(format, middle(values[i])), fmt.Sprintf("%.2f", middle(ratios[i])))
	}
	fmt.Fprintln(g.table, strings.Join(cells, "\t"))
	return nil
}
