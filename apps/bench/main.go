// Bench loads a floor, Pilcrow with and without its cache, and any peers, in turn, and prints how they compare.
// docs/performance.md has the method.
package main

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/signal"
	"regexp"
	"runtime"
	"time"
)

type options struct {
	binary, dir, corpus string
	posts, rounds       int
	importMB            int
	sites, entries      int
	postgres            *url.URL
	duration            time.Duration
	scale, insights     bool
	only                *regexp.Regexp
	peers               []target
}

func main() {
	o := options{only: regexp.MustCompile("")}
	flag.StringVar(&o.binary, "pilcrow", "bin/pilcrow", "the binary to measure")
	flag.StringVar(&o.dir, "dir", "", "a folder in which to keep the seeded databases between runs")
	flag.StringVar(&o.corpus, "corpus", "", "write the posts to this file, as a line of JSON each, for seeding a peer, and stop")
	flag.IntVar(&o.posts, "posts", 10_000, "the number of posts")
	flag.IntVar(&o.rounds, "rounds", 3, "the runs of which the median is taken")
	flag.DurationVar(&o.duration, "duration", 5*time.Second, "the length of each load")
	flag.BoolVar(&o.scale, "scale", false, "also measure ten times the posts, and the posts spread over 100 sites")
	flag.IntVar(&o.importMB, "import", 0, "measure instead the import of a WordPress export of this many megabytes, and of a tenth of it")
	flag.BoolVar(&o.insights, "insights", false, "measure instead the events that the plugin insights takes, and the cost of its dashboard")
	flag.IntVar(&o.sites, "sites", 0, "measure instead this many sites beside one")
	flag.IntVar(&o.entries, "entries", 0, "measure instead a collection of this many entries beside one of -posts")
	flag.Func("postgres", "for -sites and -entries, the URL of a PostgreSQL on this machine in which to make databases; without it, SQLite", func(text string) (err error) {
		o.postgres, err = url.Parse(text)
		return err
	})
	flag.Func("only", "a regular expression for the targets to measure", func(text string) (err error) {
		o.only, err = regexp.Compile(text)
		return err
	})
	flag.Func("peer", `"NAME entry=URL list=URL [write=URL] [start=PROGRAM]", where {n} in a URL is a post's number in 15 digits; may be repeated`, func(text string) error {
		peer, err := parsePeer(text)
		o.peers = append(o.peers, peer)
		return err
	})
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, o)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, o options) (err error) {
	switch {
	case flag.Arg(0) == floorCommand:
		return serveFloor(ctx, flag.Arg(1), flag.Arg(2))
	case o.corpus != "":
		return writeCorpus(o.corpus, o.posts)
	case o.posts < sitesAtScale || o.rounds < 1:
		return fmt.Errorf("it needs at least %d posts and one round", sitesAtScale)
	}
	scratch, err := os.MkdirTemp("", "pilcrow-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if o.importMB > 0 {
		return measureImports(ctx, o, scratch)
	}
	if o.insights {
		return measureInsights(ctx, o, scratch)
	}
	if o.sites > 0 || o.entries > 0 {
		return measureGrowth(ctx, o, scratch)
	}
	targets, err := prepare(ctx, o, scratch)
	if err != nil {
		return err
	}
	// One thread makes the load, and leaves the rest of the machine to the server.
	runtime.GOMAXPROCS(1)
	results := make([][]result, len(targets))
	for round := range o.rounds {
		for i, t := range targets {
			fmt.Fprintf(os.Stderr, "round %d: %s\n", round+1, t.name)
			measured, err := t.measure(ctx, o.duration)
			if results[i] = append(results[i], measured); err != nil {
				return fmt.Errorf("%s: %w", t.name, err)
			}
		}
	}
	report(os.Stdout, targets, results)
	return nil
}
