package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

const (
	categories = 20
	sections   = 5
	perIssue   = 20
	seeders    = 8
)

// estate is an install of like sites, each with posts, pages and notes. Its first posts are written through the API, and the rest are copies.
type estate struct {
	install
	db database
	// originals and perSite count one site's posts.
	originals, perSite int
	// tokens has one for each site.
	tokens []string
}

func newEstate(o options, folder string, sites, originals, perSite int) *estate {
	e := &estate{db: database{server: o.postgres}, originals: originals, perSite: perSite}
	name := fmt.Sprintf("pilcrow_bench_%d_%d", sites, perSite)
	e.install = install{binary: o.binary, data: filepath.Join(folder, name+e.db.pick("_sqlite", "")), sites: sites}
	e.db.name = e.db.pick(filepath.Join(e.data, "pilcrow.db"), name)
	e.settings = []string{"PILCROW_DB=" + e.db.url(), "PILCROW_URL=http://localhost"}
	return e
}

// serve returns once the server has answered a path.
func (e *estate) serve(ctx context.Context, path string, flags ...string) (*node, error) {
	address, err := freeAddress(ctx)
	if err != nil {
		return nil, err
	}
	p, err := target{entries: []string{"http://" + address + path}, start: func(ctx context.Context) (*exec.Cmd, error) {
		return e.command(ctx, append([]string{"serve", "--addr", address}, flags...)...), nil
	}}.launch(ctx)
	return &node{estate: e, process: p, address: address}, err
}

// seed fills the estate, unless an earlier run has finished doing so.
func (e *estate) seed(ctx context.Context) error {
	done := filepath.Join(e.data, "tokens")
	if tokens, err := os.ReadFile(done); err == nil {
		e.tokens = strings.Fields(string(tokens))
		return nil
	}
	fmt.Fprintf(os.Stderr, "seeding %d sites of %d posts\n", e.sites, e.perSite)
	if err := cmp.Or(e.remove(ctx), e.db.administer(ctx, "CREATE DATABASE %s ENCODING 'UTF8' TEMPLATE template0")); err != nil {
		return err
	}
	owner := e.command(ctx, "user", "create", email, "--owner", "--password-stdin")
	if _, err := runScript(owner, password); err != nil {
		return err
	}
	if err := e.furnishAll(ctx); err != nil {
		return err
	}
	if err := e.multiply(ctx); err != nil {
		return err
	}
	return os.WriteFile(done, []byte(strings.Join(e.tokens, "\n")), 0o600)
}

func (e *estate) remove(ctx context.Context) error {
	return errors.Join(os.RemoveAll(e.data), e.db.administer(ctx, "DROP DATABASE IF EXISTS %s"))
}

func (e *estate) furnishAll(ctx context.Context) error {
	server, err := e.serve(ctx, "/api/site")
	if err != nil {
		return err
	}
	defer server.stop()
	e.tokens = make([]string, e.sites)
	var workers sync.WaitGroup
	failures := make([]error, min(seeders, e.sites))
	for worker := range failures {
		owner := signIn(ctx, server.address)
		workers.Go(func() {
			for site := worker; site < e.sites; site += seeders {
				e.tokens[site] = e.furnish(ctx, owner, site)
			}
			failures[worker] = owner.err
		})
	}
	workers.Wait()
	return cmp.Or(failures...)
}

// furnish makes a site, and returns a token for it.
func (e *estate) furnish(ctx context.Context, owner *staff, site int) string {
	if site > 0 {
		owner.ask(ctx, "POST /sites", object{"slug": siteName(site)})
		owner.ask(ctx, "POST /auth/switch-site", object{"site": siteName(site)})
	}
	collection := func(slug string, fields ...object) {
		owner.ask(ctx, "POST /schema/collections", object{"slug": slug, "label": slug})
		for _, field := range append([]object{{"slug": "title", "type": "string", "searchable": true}}, fields...) {
			field["label"] = field["slug"]
			owner.ask(ctx, "POST /schema/collections/"+slug+"/fields", field)
		}
	}
	for _, slug := range []string{"pages", "notes"} {
		collection(slug)
		publish(ctx, owner, slug, object{"data": object{"title": "About"}})
	}
	collection("posts", object{"slug": "excerpt", "type": "text"}, object{"slug": "content", "type": "portableText"},
		object{"slug": "issue", "type": "integer", "indexed": true}, object{"slug": "section", "type": "integer", "indexed": true})
	for n := range e.originals {
		if n < categories {
			owner.ask(ctx, "POST /taxonomies/category/terms", object{"label": fmt.Sprint("c", n)})
		}
		owner.ask(ctx, "POST /taxonomies/tag/terms", object{"label": fmt.Sprint("t", n)})
		publish(ctx, owner, "posts", object{
			"slug": fmt.Sprint("post-", n), "data": shortPost(n),
			"taxonomies": object{"category": []string{fmt.Sprint("c", n%categories)}, "tag": []string{fmt.Sprint("t", n)}},
		})
	}
	return owner.ask(ctx, "POST /tokens", object{"name": "bench", "scopes": []string{"admin"}}).Token
}

func publish(ctx context.Context, owner *staff, collection string, entry object) {
	path := "POST /content/" + collection
	owner.ask(ctx, path+"/"+owner.ask(ctx, path, entry).Item.ID+"/publish", nil)
}

// shortPost has one paragraph of a post's eight.
func shortPost(n int) object {
	values := post(n)
	values["content"], values["issue"], values["section"] = values["content"].([]object)[:1], n/perIssue, n%sections
	return values
}
