package monitor

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	tokenKey    = "token"
	tokenHeader = "X-Pilcrow-Reader"
	maxRegions  = 12
	// A notice that comes again within this is of the same deploy.
	sameDeploy = 10 * time.Minute
)

func digest(token string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(token))) }

type issued struct {
	Token string `json:"token"`
}

// newToken ends the one before it.
func newToken(ctx *plugin.Context, _ plugin.Request, _ struct{}) (issued, error) {
	token := "monitor_" + rand.Text()
	return issued{token}, ctx.KV.Set(tokenKey, digest(token))
}

// withToken opens a route to deploy scripts and probes, whose token is good for nothing else.
func withToken(route plugin.Route) plugin.Route {
	run := route.Run
	route.Run = func(ctx *plugin.Context, request plugin.Request) (json.RawMessage, error) {
		var known string
		if _, err := ctx.KV.Get(tokenKey, &known); err != nil {
			return nil, err
		}
		if digest(request.Header.Get(tokenHeader)) != known {
			return nil, plugin.Refuse("Send this site's monitor token in %s. The admin's Monitor page makes one.", tokenHeader).WithCode(http.StatusUnauthorized, "INVALID_TOKEN")
		}
		return run(ctx, request)
	}
	return route.AsPublic().WithRate(30)
}

func isOf(text, alphabet string, least, most int) bool {
	return len(text) >= least && len(text) <= most && strings.Trim(text, alphabet) == ""
}

func checkCommit(commit string) error {
	if !isOf(commit, "0123456789abcdefABCDEF", 7, 64) {
		return errors.New("commit must be 7 to 64 hexadecimal digits")
	}
	return nil
}

type notice struct {
	Commit  string `json:"commit"`
	Message string `json:"message,omitempty"`
}

func (n *notice) Validate() error {
	subject, _, _ := strings.Cut(n.Message, "\n")
	n.Commit, n.Message = strings.ToLower(strings.TrimSpace(n.Commit)), short(subject)
	return checkCommit(n.Commit)
}

type deploy struct {
	notice
	At time.Time `json:"at"`
}

func noteDeploy(ctx *plugin.Context, _ plugin.Request, told notice) (deploy, error) {
	made := deploy{told, stamp(ctx.Now())}
	latest, err := deploysOf(ctx, made.At.Add(-sameDeploy))
	if err != nil {
		return made, err
	}
	if len(latest) > 0 && latest[0].Commit == told.Commit {
		return latest[0], nil
	}
	if err := enqueue(ctx, occasion{deployed, home, told.Commit}); err != nil {
		return made, err
	}
	return made, ctx.Storage(deploys).Put(made.At.Format(time.RFC3339)+" "+told.Commit, made)
}

// deploysOf has the newest first, and as many as a chart can mark.
func deploysOf(ctx *plugin.Context, from time.Time) ([]deploy, error) {
	found, err := plugin.Find[deploy](ctx.Storage(deploys), plugin.Query{Where: plugin.Where{"at": since(from)}, OrderBy: []string{"-at"}, Limit: 50})
	return found.Items, err
}

// report is a probe's.
type report struct {
	occasion
	Results []measurement `json:"results"`
}

func (o *occasion) check() error {
	o.Source, o.Commit = cmp.Or(o.Source, scheduled), strings.ToLower(o.Commit)
	switch {
	case !isOf(o.Region, "abcdefghijklmnopqrstuvwxyz0123456789-", 1, 32) || o.Region == home:
		return errors.New("region must be up to 32 lower-case letters, digits and -, such as eu-west, and not server")
	case !slices.Contains([]string{scheduled, deployed, byHand}, o.Source):
		return errors.New("source must be schedule, deploy or manual")
	case o.Commit != "" || o.Source == deployed:
		return checkCommit(o.Commit)
	default:
		return nil
	}
}

func (r *report) Validate() error {
	for i, m := range r.Results {
		isOdd := func(t timing) bool {
			return !isDuration(t.MS) || t.Name != short(t.Name) || t.Description != short(t.Description)
		}
		switch {
		case slices.ContainsFunc(r.Results[:i], func(earlier measurement) bool { return earlier.Path == m.Path }) || i >= maxPages:
			return fmt.Errorf("results must have each of up to %d pages once", maxPages)
		case len(m.WarmMS) > maxSamples || len(m.WarmMS) == 0 && m.Error == "" || slices.ContainsFunc(append(m.WarmMS, m.ColdMS), func(ms float64) bool { return !isDuration(ms) }):
			return fmt.Errorf("results.%d must have an error, or coldMs and 1 to %d warmMs, each within an hour", i, maxSamples)
		case len(m.Error) > 2000 || max(len(m.ColdTimings), len(m.WarmTimings)) > maxTimings || slices.ContainsFunc(slices.Concat(m.ColdTimings, m.WarmTimings), isOdd):
			return fmt.Errorf("results.%d has too long an error, or timings that are too many or too long", i)
		}
	}
	return r.check()
}

type receipt struct {
	Stored int `json:"stored"`
}

// takeResults passes over a page that has been dropped since the probe read the plan.
func takeResults(ctx *plugin.Context, _ plugin.Request, sent report) (receipt, error) {
	given, err := plugin.SettingsAs[settings](ctx)
	known, noRegions := regionsOf(ctx)
	if err := cmp.Or(err, noRegions); err != nil {
		return receipt{}, err
	}
	if len(known) >= maxRegions && !slices.Contains(known, sent.Region) {
		return receipt{}, plugin.Invalid("A site has at most %d regions. One that sends nothing for a week is forgotten.", maxRegions)
	}
	wanted := slices.DeleteFunc(sent.Results, func(m measurement) bool { return !slices.Contains(given.paths(), m.Path) })
	return receipt{len(wanted)}, store(ctx, sent.occasion, wanted...)
}
