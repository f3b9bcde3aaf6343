package app_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

var placeholderPattern, freshPattern = regexp.MustCompile(`\{\w+\}`), regexp.MustCompile(`\b[Ff]resh\b`)

// draft is a request in parts that can be changed.
type draft struct {
	route   string
	in      things
	path    map[string]string
	query   url.Values
	headers map[string]string
	body    string
}

// draft gives whatever the request creates a name of its own, so that it can be sent again.
func (e example) draft(in things, serial int) draft {
	d := draft{route: e.route, in: in, path: map[string]string{}, headers: map[string]string{}}
	for _, placeholder := range placeholderPattern.FindAllString(e.route, -1) {
		d.path[placeholder] = in[cmp.Or(e.aim[placeholder], placeholder)]
	}
	d.query, _ = url.ParseQuery("force=true&" + in.fill(e.query))
	if e.isRead() && !d.query.Has("limit") {
		d.query.Set("limit", "1")
	}
	in["{serial}"] = fmt.Sprintf("%06d", serial)
	d.body = in.fill(freshPattern.ReplaceAllString(e.body, "${0}{serial}"))
	return d
}

func (in things) fill(text string) string {
	return placeholderPattern.ReplaceAllStringFunc(text, func(placeholder string) string { return cmp.Or(in[placeholder], placeholder) })
}

func isMultipart(body string) bool { return strings.HasPrefix(body, "--") }

func isForm(body string) bool {
	return strings.Contains(body, "=") && !isMultipart(body) && !strings.HasPrefix(body, "{")
}

func (d draft) send(client apitest.Client) apitest.Reply {
	switch {
	case isMultipart(d.body):
		client = client.Multipart()
	case isForm(d.body):
		client = client.With("Content-Type", "application/x-www-form-urlencoded")
	}
	for _, name := range slices.Sorted(maps.Keys(d.headers)) {
		client = client.With(name, d.headers[name])
	}
	target := placeholderPattern.ReplaceAllStringFunc(d.route, func(placeholder string) string {
		return strings.ReplaceAll(url.PathEscape(d.path[placeholder]), "%2F", "/")
	})
	return client.Do(target+"?"+d.query.Encode(), d.body)
}

// put returns a JSON value with another at a path, whose "0" is an array's first item. What is missing on the way is made.
func put(into json.RawMessage, path []step, value json.RawMessage) json.RawMessage {
	if len(path) == 0 {
		return value
	}
	if len(into) == 0 || string(into) == "[]" {
		into = path[0].blank
	}
	if path[0].key == "0" {
		var items []json.RawMessage
		if _ = json.Unmarshal(into, &items); len(items) == 0 {
			items = append(items, nil)
		}
		items[0] = put(items[0], path[1:], value)
		return marshal(items)
	}
	members := map[string]json.RawMessage{}
	_ = json.Unmarshal(into, &members)
	members[path[0].key] = put(members[path[0].key], path[1:], value)
	return marshal(members)
}

// step leads into a JSON value. blank is the least that is valid there, should the example have nothing.
type step struct {
	key   string
	blank json.RawMessage
}

func marshal(value any) json.RawMessage {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}
