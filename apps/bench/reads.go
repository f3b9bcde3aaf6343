package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"net/url"
	"slices"
	"strings"
	"time"
)

const (
	delivered  = "/api/public/content/posts"
	managed    = "/api/content/posts"
	firstEntry = delivered + "/post-0"
	// The cached reads choose among so many requests, which fit the cache.
	cachedRequests, uncachedRequests = 3000, 100_000
)

// reading is a kind of request. In its path, {n} and {id} are a random post's, and {cursor} is halfway down the list.
type reading struct{ name, path string }

var (
	commonReads = []reading{
		{"an entry by slug", delivered + "/post-{n}"},
		{"an entry by id", delivered + "/{id}"},
		{"the newest 20", delivered + "?limit=20"},
		{"a deep page", delivered + "?limit=20&cursor={cursor}"},
		{"by a rare value", delivered + "?limit=20&filter[issue]={issue}"},
		{"by a common value", delivered + "?limit=20&filter[section]=1"},
		{"by category", delivered + "?limit=20&term[category]=c1"},
		{"by tag", delivered + "?limit=20&term[tag]=t1"},
		{"a feed", "/api/public/feeds/posts.rss"},
	}
	staffReads = []reading{
		{"management: the list", managed + "?includeTranslations=true&orderBy=updatedAt&limit=20"},
		{"management: an entry", managed + "/{id}"},
		{"dashboard: last edited", "/api/entries?limit=10"},
		{"dashboard: scheduled", "/api/entries?limit=10&scheduled=true"},
	}
)

func (n *node) findCursors() error {
	halfway := time.Date(2020, 1, 1, 0, n.perSite*3/5, 0, 0, time.UTC).Format(time.RFC3339)
	for site := len(n.cursors); site < n.sites; site++ {
		page, err := n.ask(site, "GET "+delivered+"?limit=1&filter[publishedAt][lt]="+halfway, nil)
		if n.cursors = append(n.cursors, url.QueryEscape(page.NextCursor)); err != nil || page.NextCursor == "" {
			return cmp.Or(err, fmt.Errorf("%s has no cursor", siteName(site)))
		}
	}
	return nil
}

// requests spreads at most so many over the first sites.
func (n *node) requests(r reading, sites, most int) (all [][]byte, err error) {
	if strings.Contains(r.path, "{cursor}") {
		err = n.findCursors()
	}
	if !strings.Contains(strings.ReplaceAll(r.path, "{cursor}", ""), "{") {
		most = sites
	}
	for i := 0; err == nil && i < most; i++ {
		site, post := i%sites, n.originals+rand.IntN(n.perSite-n.originals)
		path := strings.NewReplacer("{n}", fmt.Sprint(post), "{id}", copyID(post), "{issue}", fmt.Sprint(post/perIssue)).Replace(r.path)
		if n.cursors != nil {
			path = strings.ReplaceAll(path, "{cursor}", n.cursors[site])
		}
		all = append(all, n.request(site, "GET "+path, nil))
	}
	return all, err
}

func (g growth) lastingAtLeast(requests int) func(int) bool {
	unfinished := lasting(g.duration)
	return func(i int) bool { return i < requests || unfinished(i) }
}

// reader warms the node with some requests of a kind, and then gives their cost whenever it is called.
func (g growth) reader(ctx context.Context, n *node, r reading, sites, most int) func() (float64, error) {
	var requests [][]byte
	return func() (_ float64, err error) {
		if requests == nil {
			if requests, err = n.requests(r, sites, most); err == nil {
				_, err = n.cost(ctx, g.lastingAtLeast(min(len(requests), cachedRequests)), func(i int) []byte { return requests[i%len(requests)] })
			}
		}
		if err != nil {
			return 0, err
		}
		return n.cost(ctx, g.lastingAtLeast(connections), func(int) []byte { return requests[rand.IntN(len(requests))] })
	}
}

func (g growth) compareReads(ctx context.Context, small, large *node, prefix string, reads []reading, most int) error {
	for _, r := range reads {
		cases := []func() (float64, error){g.reader(ctx, small, r, 1, most), g.reader(ctx, large, r, large.sites, most)}
		if large.sites > 1 {
			cases = append(cases, g.reader(ctx, large, r, 1, most))
		}
		if err := g.compare(prefix+r.name, "%.0f", cases...); err != nil {
			return err
		}
	}
	return nil
}

func (g growth) cached(ctx context.Context) error {
	heading := "CPU, µs a request\tsmall\tlarge\tx"
	if g.sites > 0 {
		heading += "\tone site of them\tx"
	}
	fmt.Fprintln(g.table, heading)
	return g.withNodes(ctx, nil, func(small, large *node) error {
		return g.compareReads(ctx, small, large, "cached: ", commonReads, cachedRequests)
	})
}

func (g growth) uncached(ctx context.Context) error {
	return g.withNodes(ctx, []string{"--cache-mb", "0"}, func(small, large *node) error {
		const warming = "uncached: "
		// Each connection to PostgreSQL learns each table for itself.
		if slices.ContainsFunc(commonReads, func(r reading) bool { return g.only.MatchString(warming + r.name) }) {
			_, err := large.cost(ctx, func(i int) bool { return i < 2*connections*large.sites },
				func(int) []byte { return large.request(rand.IntN(large.sites), "GET "+firstEntry, nil) })
			if err != nil {
				return err
			}
		}
		if err := g.compareReads(ctx, small, large, warming, commonReads, uncachedRequests); err != nil {
			return err
		}
		if err := g.compareReads(ctx, small, large, "", staffReads, uncachedRequests); err != nil {
			return err
		}
		fmt.Fprintln(g.table, "\nAfter those\tsmall\tlarge\tx")
		return cmp.Or(
			g.compareOn(small, large, "the server's peak, MB", func(n *node) (float64, error) { return n.megabytes("VmHWM"), nil }),
			g.compareOn(small, large, "PostgreSQL's connections, MB", func(n *node) (float64, error) { return n.db.megabytes(), nil }))
	})
}

func (g growth) compareOn(small, large *node, name string, measure func(*node) (float64, error)) error {
	return g.compare(name, "%.1f", func() (float64, error) { return measure(small) }, func() (float64, error) { return measure(large) })
}
