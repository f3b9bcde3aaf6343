package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"net/url"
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
	warming := cachedRequests
	if most > cachedRequests {
		warming = 2 * sites
	}
	return func() (_ float64, err error) {
		if requests == nil {
			if requests, err = n.requests(r, sites, most); err == nil {
				_, err = n.cost(ctx, g.lastingAtLeast(min(len(requests), warming)), func(i int) []byte { return requests[i%len(requests)] })
			}
		}
		if err != nil {
			return 0, err
		}
		return n.cost(ctx, g.lastingAtLeast(connections), func(int) []byte { return requests[rand.IntN(len(requests))] })
	}
}

// chosen returns those that -only asks for, with a prefix to their names.
func (g growth) chosen(prefix string, reads []reading) (all []reading) {
	for _, r := range reads {
		if r.name = prefix + r.name; g.only.MatchString(r.name) {
			all = append(all, r)
		}
	}
	return all
}

func (g growth) compareRead(ctx context.Context, small, large *node, r reading, most int) error {
	cases := []func() (float64, error){g.reader(ctx, small, r, 1, most), g.reader(ctx, large, r, large.sites, most)}
	if large.sites > 1 {
		cases = append(cases, g.reader(ctx, large, r, 1, most))
	}
	return g.compare(r.name, "%.0f", cases...)
}

func (g growth) cached(ctx context.Context) error {
	heading := "CPU, µs a request\tsmall\tlarge\tx"
	if g.sites > 0 {
		heading += "\tone site of them\tx"
	}
	fmt.Fprintln(g.table, heading)
	// Each kind has new servers, since all together would not fit the cache.
	for _, r := range g.chosen("cached: ", commonReads) {
		err := g.withNodes(ctx, nil, func(small, large *node) error { return g.compareRead(ctx, small, large, r, cachedRequests) })
		if err != nil {
			return err
		}
	}
	return nil
}

// settle has each connection learn each site's table. It mixes the reads that are prepared, as use would, so that none has all the places.
func (n *node) settle(ctx context.Context) error {
	var mixed [][]byte
	for _, r := range commonReads[:3] {
		requests, err := n.requests(r, n.sites, 20*n.sites)
		if err != nil {
			return err
		}
		for i := range 20 * n.sites {
			mixed = append(mixed, requests[i%len(requests)])
		}
	}
	_, err := n.cost(ctx, func(i int) bool { return i < len(mixed) }, func(int) []byte { return mixed[rand.IntN(len(mixed))] })
	return err
}

func (g growth) uncached(ctx context.Context) error {
	reads := append(g.chosen("uncached: ", commonReads), g.chosen("", staffReads)...)
	if len(reads) == 0 {
		return nil
	}
	return g.withNodes(ctx, []string{"--cache-mb", "0"}, func(small, large *node) error {
		if err := cmp.Or(small.settle(ctx), large.settle(ctx)); err != nil {
			return err
		}
		for _, r := range reads {
			if err := g.compareRead(ctx, small, large, r, uncachedRequests); err != nil {
				return err
			}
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
