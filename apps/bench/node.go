package main

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
)

// node is an estate's running server.
type node struct {
	*estate
	*process
	address string
	cursors []string
}

func (n *node) request(site int, route string, body []byte) []byte {
	method, path, _ := strings.Cut(route, " ")
	headers := "X-Pilcrow-Site: " + siteName(site) + "\r\n"
	if !strings.HasPrefix(path, "/api/public/") {
		headers += "Authorization: Bearer " + n.tokens[site] + "\r\n"
	}
	return request(method, "http://"+n.address+path, headers, body)
}

func (n *node) ask(site int, route string, body []byte) (answer, error) {
	var reply struct{ Data answer }
	c, err := connect("http://" + n.address)
	if err != nil {
		return reply.Data, err
	}
	defer c.Close()
	text, err := c.exchange(n.request(site, route, body), true)
	if err == nil && json.Valid(text) {
		err = json.Unmarshal(text, &reply)
	}
	return reply.Data, err
}

// meter returns a function that gives the seconds of CPU which the server and its backends have used since.
func (n *node) meter() func() float64 {
	byThread := func() map[string]float64 {
		threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*", n.cmd.Process.Pid)) // the pattern is well formed
		seconds := map[string]float64{}
		for _, thread := range append(threads, n.db.backends()...) {
			seconds[thread] = field(textOf(thread+"/schedstat"), 0) / 1e9
		}
		return seconds
	}
	before := byThread()
	return func() (used float64) {
		for thread, now := range byThread() {
			used += max(0, now-before[thread])
		}
		return used
	}
}

// cost is the microseconds of CPU for each request of a load.
func (n *node) cost(ctx context.Context, more func(int) bool, choose func(i int) []byte) (float64, error) {
	seconds := n.meter()
	measured, err := load(ctx, n.process, "http://"+n.address, more, func(c *connection, i int) error {
		_, err := c.exchange(choose(i), false)
		return err
	})
	return seconds() * 1e6 / float64(measured.count), err
}
