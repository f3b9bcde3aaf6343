package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"time"
)

// target is a server, and what to ask of it.
type target struct {
	name string
	// start is nil for a server that is running already.
	start          func(context.Context) (*exec.Cmd, error)
	entries, lists []string
	// write stores one post.
	write              func(c *connection, values []byte) error
	writeURL           string
	writesOnly, isPeer bool
}

// result is one round's. What was not measured is zero.
type result struct {
	entry, list, write figures
	startMS            float64
	// ownMB is the part of idleMB that is not pages of the binary, which the system shares and can take back.
	idleMB, ownMB, loadedMB float64
}

func (t target) measure(ctx context.Context, duration time.Duration) (r result, err error) {
	server, err := t.launch(ctx)
	if err != nil {
		return r, err
	}
	defer server.stop()
	if !t.writesOnly {
		time.Sleep(time.Second)
		r.startMS, r.idleMB, r.ownMB = server.startMS, server.megabytes("VmRSS"), server.megabytes("RssAnon")
		var listErr error
		r.entry, err = read(ctx, server, t.entries, duration)
		r.list, listErr = read(ctx, server, t.lists, duration)
		r.loadedMB, err = server.megabytes("VmHWM"), errors.Join(err, listErr)
	}
	if t.write == nil || err != nil {
		return r, err
	}
	// Made beforehand, so that the load has little else to do. Each title is new, so no slug needs a number.
	bodies := make([][]byte, 1000)
	for n := range bodies {
		values := post(n)
		title := values["title"]
		delete(values, "title")
		bodies[n] = fmt.Appendf(nil, ` %s",%s`, title, encode(values)[1:])
	}
	r.write, err = load(ctx, server, t.writeURL, lasting(duration), func(c *connection, n int) error {
		return t.write(c, fmt.Appendf(nil, `{"title":"%d%s`, n, bodies[n%len(bodies)]))
	})
	return r, err
}

// read asks for some of the addresses in order, to warm up, and then for random ones.
func read(ctx context.Context, server *process, urls []string, duration time.Duration) (figures, error) {
	requests := make([][]byte, len(urls))
	for i, url := range urls {
		requests[i] = request("GET", url, "", nil)
	}
	ask := func(c *connection, n int) error {
		_, err := c.exchange(requests[n%len(requests)], false)
		return err
	}
	if _, err := load(ctx, server, urls[0], func(n int) bool { return n < min(max(len(urls), 500), 10_000) }, ask); err != nil {
		return figures{}, err
	}
	return load(ctx, server, urls[0], lasting(duration), func(c *connection, _ int) error { return ask(c, rand.IntN(len(requests))) })
}
