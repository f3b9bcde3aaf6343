package monitor

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const tokenVariable = "PILCROW_PROBE_TOKEN"

type probe struct {
	server, site, token string
	on                  occasion
	dryRun              bool
}

func defineProbe(flags *flag.FlagSet) func(context.Context, plugin.Terminal) error {
	p := new(probe)
	flags.StringVar(&p.server, "server", "", "the origin of the Pilcrow that has the site")
	flags.StringVar(&p.site, "site", "", "the site's slug, unless that origin decides")
	flags.StringVar(&p.token, "token", "", "the site's monitor token ["+tokenVariable+"]")
	flags.StringVar(&p.on.Region, "region", "", "what to call this place, such as eu-west")
	flags.StringVar(&p.on.Commit, "commit", "", "the commit that has just been deployed, if that is the occasion")
	flags.BoolVar(&p.dryRun, "dry-run", false, "print the results, and store none")
	return p.run
}

func (p *probe) run(ctx context.Context, terminal plugin.Terminal) error {
	if p.token = strings.TrimSpace(cmp.Or(p.token, terminal.Getenv(tokenVariable))); p.token == "" || p.server == "" || len(terminal.Args) > 0 {
		return errors.New("usage: " + tokenVariable + "=TOKEN pilcrow probe --server URL --region NAME")
	}
	if p.on.Commit != "" {
		p.on.Source = deployed
	}
	var current plan
	if err := p.on.check(); err != nil {
		return fmt.Errorf("--%w", err)
	}
	if err := p.call(ctx, http.MethodGet, "plan", nil, &current); err != nil {
		return err
	}
	if len(current.Paths) == 0 {
		return errors.New("the site has chosen no pages to measure")
	}
	made, lines := report{occasion: p.on}, []string{}
	var failure error
	for _, path := range current.Paths {
		m := measure(ctx, terminal.HTTP, current, path)
		line := fmt.Sprintf("%s: cold %.1f ms, warm %.1f ms, p95 %.1f ms", path, m.ColdMS, median(m.WarmMS), p95(m.WarmMS))
		if m.Error != "" {
			line, failure = path+": "+m.Error, errors.New("not every page could be measured")
		}
		made.Results, lines = append(made.Results, m), append(lines, line)
	}
	if err := terminal.Print(made, strings.Join(lines, "\n")); err != nil || p.dryRun {
		return cmp.Or(err, failure)
	}
	return errors.Join(p.call(ctx, http.MethodPost, "results", made, new(receipt)), failure)
}

// call uses a plain client, since the operator has named the server.
func (p *probe) call(ctx context.Context, method, route string, body, into any) error {
	var sent []byte
	if body != nil {
		sent, _ = json.Marshal(body) // it holds only text and finite numbers
	}
	address := strings.TrimRight(p.server, "/") + "/api/plugins/monitor/" + route + "?site=" + url.QueryEscape(p.site)
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(sent))
	if err != nil || request.URL.Host == "" {
		return errors.New("--server must be an origin, such as https://cms.example.com")
	}
	request.Header.Set(tokenHeader, p.token)
	// A redirect would take the token along.
	client := http.Client{Timeout: time.Minute, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	reply := struct {
		Success bool
		Data    any
		Error   struct{ Message string }
	}{Data: into}
	if json.NewDecoder(io.LimitReader(response.Body, 1<<20)).Decode(&reply) != nil || !reply.Success {
		return fmt.Errorf("the server answered %d: %s", response.StatusCode, cmp.Or(reply.Error.Message, "is it a Pilcrow?"))
	}
	return nil
}
