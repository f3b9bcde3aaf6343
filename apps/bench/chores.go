package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

// chore is something that is done one at a time. Each undoes itself, so that seeded data serves again.
type chore struct {
	name string
	// times is how often it is done for one figure.
	times int
	do    func(n *node, site int) error
}

func getting(path string) func(*node, int) error {
	return func(n *node, site int) error {
		_, err := n.ask(site, "GET "+path, nil)
		return err
	}
}

// inTurn makes requests, each a route with any body after it. {id} is the id that the first one answered with.
func inTurn(requests ...string) func(*node, int) error {
	return func(n *node, site int) error {
		var id string
		for _, text := range requests {
			parts := append(strings.SplitN(strings.ReplaceAll(text, "{id}", id), " ", 3), "")
			reply, err := n.ask(site, parts[0]+" "+parts[1], []byte(parts[2]))
			if id = cmp.Or(id, reply.Item.ID); err != nil {
				return err
			}
		}
		return nil
	}
}

func allChores() []chore {
	const fields = "/api/schema/collections/posts/fields"
	write := inTurn("POST "+managed+" "+string(encode(object{"data": shortPost(0)})), "POST "+managed+"/{id}/publish",
		"DELETE "+managed+"/{id}", "DELETE "+managed+"/{id}/permanent")
	word, _, _ := strings.Cut(shortPost(1)["title"].(string), " ")
	return []chore{
		{"create, publish, trash and delete", 5, write},
		{"the same under an entry quota", 2, func(n *node, site int) error {
			quota := "PUT /api/sites/" + siteName(site) + ` {"entryQuota":`
			return cmp.Or(inTurn(quota+"100000000}")(n, site), write(n, site), inTurn(quota+"null}")(n, site))
		}},
		{"add a field and delete it", 2, inTurn("POST "+fields+` {"slug":"extra","label":"Extra","type":"string"}`, "DELETE "+fields+"/extra")},
		{"create a site and delete it", 3, inTurn(`POST /api/sites {"slug":"extra"}`, "DELETE /api/sites/extra")},
		{"list the sites", 5, getting("/api/sites")},
		{"a site's usage", 3, func(n *node, site int) error { return getting("/api/sites/"+siteName(site)+"/usage")(n, site) }},
		{"terms with their counts", 3, getting("/api/public/taxonomies/category")},
		{"search", 3, getting("/api/public/search?q=" + word)},
		{"sort by an indexed field", 3, getting(delivered + "?limit=20&sort=-issue")},
		{"sort by title", 1, getting(managed + "?limit=20&orderBy=title")},
		{"find a part of a title", 1, getting(managed + "?limit=20&q=nowhere")},
		{"the sitemap", 1, getting("/api/public/sitemap.xml")},
	}
}

// spent is the milliseconds of CPU that the server and the database use meanwhile.
func (n *node) spent(work func() error) (float64, error) {
	seconds := n.meter()
	err := work()
	return seconds() * 1000, err
}

func (g growth) chores(ctx context.Context) error {
	return g.withNodes(ctx, []string{"--cache-mb", "0"}, func(small, large *node) error {
		fmt.Fprintln(g.table, "\nThe process\tsmall\tlarge\tx")
		err := cmp.Or(
			g.compareOn(small, large, "idle, MB", func(n *node) (float64, error) { return n.megabytes("VmRSS"), nil }),
			g.compareOn(small, large, "idle CPU, ms a second", func(n *node) (float64, error) {
				used, err := n.spent(func() error { time.Sleep(5 * g.duration); return ctx.Err() })
				return used / (5 * g.duration).Seconds(), err
			}),
			g.compareOn(small, large, "start to first entry, ms", func(n *node) (float64, error) {
				another, err := n.serve(ctx, firstEntry)
				if err != nil {
					return 0, err
				}
				another.stop()
				return another.startMS, nil
			}),
			g.compareOn(small, large, "pilcrow doctor, ms", func(n *node) (float64, error) {
				began := time.Now()
				_, err := n.run(ctx, "doctor")
				return time.Since(began).Seconds() * 1000, err
			}))
		fmt.Fprintln(g.table, "\nCPU, ms each\tsmall\tlarge\tx")
		for _, c := range allChores() {
			err = cmp.Or(err, g.compareOn(small, large, c.name, func(n *node) (float64, error) {
				used, err := n.spent(func() (err error) {
					for i := 0; err == nil && i < c.times; i++ {
						err = cmp.Or(ctx.Err(), c.do(n, rand.IntN(n.sites)))
					}
					return err
				})
				return used / float64(c.times), err
			}))
		}
		fmt.Fprintln(g.table, "\nAfter those\tsmall\tlarge\tx")
		return cmp.Or(err, g.compareOn(small, large, "the server's peak, MB", func(n *node) (float64, error) { return n.megabytes("VmHWM"), nil }))
	})
}
