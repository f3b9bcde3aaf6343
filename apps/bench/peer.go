package main

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os/exec"
	"strings"
)

// parsePeer reads the value of -peer. Without start, the peer must be running, and its CPU and memory are unknown.
func parsePeer(text string) (peer target, err error) {
	name, settings, _ := strings.Cut(strings.TrimSpace(text), " ")
	peer.name, peer.isPeer = name, true
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		if address, err := url.Parse(value); name != "start" && (err != nil || address.Scheme != "http" || address.Port() == "") {
			return peer, fmt.Errorf("%s must be an http URL with a port", name)
		}
		switch name {
		case "entry":
			peer.entries = []string{value}
		case "list":
			peer.lists = []string{value}
		case "write":
			peer.writeURL, peer.write = value, func(c *connection, values []byte) error {
				_, err := c.exchange(request("POST", value, "", values), false)
				return err
			}
		case "start":
			peer.start = func(ctx context.Context) (*exec.Cmd, error) { return exec.CommandContext(ctx, value), nil }
		default:
			return peer, fmt.Errorf("%q is none of entry, list, write and start", name)
		}
	}
	if peer.entries == nil || peer.lists == nil {
		return peer, errors.New("a peer needs a name, entry= and list=")
	}
	return peer, nil
}

func (t *target) expand(posts int) {
	pattern := t.entries[0]
	t.entries = make([]string, posts)
	for n := range posts {
		t.entries[n] = strings.ReplaceAll(pattern, "{n}", key(n))
	}
}
