package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	sitesAtScale = 100
	postsPerSeed = 5000
	email        = "bench@example.com"

	floorName = "floor"
)

// install is a data directory with posts spread evenly over some sites.
type install struct {
	binary, data string
	posts, sites int
	searchable   bool
	settings     []string
}

func (in install) command(ctx context.Context, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, in.binary, args...)
	// A setting in the caller's environment could lead to a real database.
	cmd.Env = append(slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "PILCROW_") }),
		"PILCROW_DATA="+in.data, "PILCROW_LOG=warn", "PILCROW_RATE_LIMIT=off")
	cmd.Env = append(cmd.Env, in.settings...)
	return cmd
}

func (in install) run(ctx context.Context, args ...string) (string, error) {
	cmd := in.command(ctx, args...)
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	return strings.TrimSpace(string(output)), err
}

func siteName(n int) string {
	if n == 0 {
		return "default"
	}
	return fmt.Sprint("site", n)
}

// stock seeds the install, unless an earlier run has finished doing so.
func (in install) stock(ctx context.Context) error {
	done, file := filepath.Join(in.data, "seeded"), filepath.Join(in.data, "seed.json")
	if _, err := os.Stat(done); err == nil {
		return nil
	}
	fmt.Fprintf(os.Stderr, "seeding %d posts in %d sites\n", in.posts, in.sites)
	if err := os.RemoveAll(in.data); err != nil {
		return err
	}
	_, err := in.run(ctx, "user", "create", email, "--owner")
	for site, share := 0, in.posts/in.sites; err == nil && site < in.sites; site++ {
		if site > 0 {
			_, err = in.run(ctx, "site", "create", siteName(site))
		}
		for from := site * share; err == nil && from < (site+1)*share; from += postsPerSeed {
			if err = os.WriteFile(file, seed(from, min(from+postsPerSeed, (site+1)*share), in.searchable), 0o600); err == nil {
				_, err = in.run(ctx, "import", file, "--site", siteName(site))
			}
		}
	}
	if err != nil {
		return fmt.Errorf("seed %s: %w", in.data, err)
	}
	return errors.Join(os.Remove(file), os.WriteFile(done, nil, 0o600))
}

// reading is the install as a target that is asked for every step-th post.
func (in install) reading(name, address string, cache bool, step int) target {
	t := target{name: name, start: func(ctx context.Context) (*exec.Cmd, error) {
		cmd := in.command(ctx, "serve", "--addr", address)
		if !cache {
			cmd.Args = append(cmd.Args, "--cache-mb", "0")
		}
		return cmd, nil
	}}
	base, share := "http://"+address+"/api/public/content/posts", in.posts/in.sites
	for n := 0; n < share*in.sites; n += step {
		t.entries = append(t.entries, base+"/"+key(n)+"?site="+siteName(n/share))
	}
	for site := range in.sites {
		t.lists = append(t.lists, base+"?limit=20&site="+siteName(site))
	}
	return t
}

// writing creates and publishes posts in a copy of the install, which is new in each round.
func (in install) writing(ctx context.Context, name, address, scratch string) (target, error) {
	token, err := in.run(ctx, "token", "create", email)
	source := in.data
	in.data = filepath.Join(scratch, "written")
	t := in.reading(name, address, true, in.posts)
	serve, url, authorization := t.start, "http://"+address+"/api/content/posts", "Authorization: Bearer "+token+"\r\n"
	t.start = func(ctx context.Context) (*exec.Cmd, error) {
		cmd, err := serve(ctx)
		return cmd, errors.Join(err, os.RemoveAll(in.data), os.CopyFS(in.data, os.DirFS(source)))
	}
	t.writesOnly, t.writeURL = true, url
	t.write = func(c *connection, values []byte) error {
		created, err := c.exchange(request("POST", url, authorization, slices.Concat([]byte(`{"data":`), values, []byte("}"))), true)
		if err != nil {
			return err
		}
		var id string
		_, rest, _ := bytes.Cut(created, []byte(`"id":`))
		if err := json.NewDecoder(bytes.NewReader(rest)).Decode(&id); err != nil {
			return err
		}
		_, err = c.exchange(request("POST", url+"/"+id+"/publish", authorization, nil), false)
		return err
	}
	return t, err
}

func freeAddress(ctx context.Context) (string, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}

// prepare seeds what the targets need.
func prepare(ctx context.Context, o options, scratch string) ([]target, error) {
	address, err := freeAddress(ctx)
	stocked := func(posts, sites int, searchable bool) install {
		data := filepath.Join(cmp.Or(o.dir, scratch), fmt.Sprintf("pilcrow-%d-%d-%t", posts, sites, searchable))
		in := install{binary: o.binary, data: data, posts: posts, sites: sites, searchable: searchable}
		if err == nil {
			err = in.stock(ctx)
		}
		return in
	}
	usual, searched := stocked(o.posts, 1, false), stocked(o.posts, 1, true)
	targets := []target{usual.reading("cached", address, true, 1), usual.reading("uncached", address, false, 1)}
	if o.scale {
		large, spread := stocked(10*o.posts, 1, false), stocked(o.posts, sitesAtScale, false)
		// All of the large one would not fit the cache.
		targets = append(targets, large.reading("cached, 10 x posts", address, true, 10), large.reading("uncached, 10 x posts", address, false, 1),
			spread.reading("cached, 100 sites", address, true, 1), spread.reading("uncached, 100 sites", address, false, 1))
		// With one list, as the others have, it shows what the sites cost by being there.
		single := spread.reading("uncached, 1 of 100 sites", address, false, 1)
		single.entries, single.lists = single.entries[:o.posts/sitesAtScale], single.lists[:1]
		targets = append(targets, single)
	}
	if err != nil {
		return nil, err
	}
	floor, floorErr := floorOf(ctx, targets[0], address, scratch)
	writer, writerErr := usual.writing(ctx, "writing", address, scratch)
	indexer, err := searched.writing(ctx, "writing, all searchable", address, scratch)
	for i := range o.peers {
		o.peers[i].expand(o.posts)
	}
	all := slices.Concat([]target{floor}, targets, []target{writer, indexer}, o.peers)
	return slices.DeleteFunc(all, func(t target) bool { return !o.only.MatchString(t.name) }), errors.Join(floorErr, writerErr, err)
}
