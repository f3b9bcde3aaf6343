package insights

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/internal/bots"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/internal/published"
)

const (
	maxEvents    = 20
	maxSeconds   = 3600
	maxNameBytes = 200
	// lag is how far the sums are behind.
	lag = 5 * time.Second
)

var depths = [...]int{25, 50, 75, 100}

type event struct {
	// Type is view, scroll, engaged, read, attention or click.
	Type     string `json:"type"`
	Referrer string `json:"referrer,omitempty"`
	Depth    int    `json:"depth,omitempty"`
	Seconds  int    `json:"seconds,omitempty"`
	Target   string `json:"target,omitempty"`
}

// kept is as much of an event as is stored: of a referrer its host, and of a link its path.
func (e event) kept() (event, error) {
	switch e.Type {
	case "view":
		return event{Type: e.Type, Referrer: hostOf(e.Referrer)}, nil
	case "engaged", "read":
		return event{Type: e.Type}, nil
	case "scroll":
		return event{Type: e.Type, Depth: e.Depth}, unless(slices.Contains(depths[:], e.Depth), "depth must be 25, 50, 75 or 100")
	case "attention":
		return event{Type: e.Type, Seconds: e.Seconds}, unless(e.Seconds > 0 && e.Seconds <= maxSeconds, "seconds must be from 1 to 3600")
	case "click":
		path := e.Target[:strings.IndexAny(e.Target+"?", "?#")]
		return event{Type: e.Type, Target: strings.ToValidUTF8(path[:min(len(path), maxNameBytes)], "")}, unless(strings.HasPrefix(path, "/"), "target must be a path, such as /about")
	default:
		return e, errors.New("type must be view, scroll, engaged, read, attention or click")
	}
}

func unless(holds bool, fault string) error {
	if holds {
		return nil
	}
	return errors.New(fault)
}

func hostOf(address string) string {
	parsed, err := url.Parse(address)
	if err != nil || len(parsed.Hostname()) > maxNameBytes {
		return ""
	}
	return strings.TrimPrefix(strings.ToLower(parsed.Hostname()), "www.")
}

type tracked struct {
	published.Ref
	Events []event `json:"events"`
}

func (t *tracked) Validate() (err error) {
	if len(t.Events) == 0 || len(t.Events) > maxEvents {
		return fmt.Errorf("events must have 1 to %d", maxEvents)
	}
	for i, e := range t.Events {
		if t.Events[i], err = e.kept(); err != nil {
			return fmt.Errorf("events.%d: %w", i, err)
		}
	}
	return nil
}

// report is what one request said.
type report struct {
	At      time.Time       `json:"at"`
	Entry   plugin.EntryRef `json:"entry"`
	Visitor string          `json:"visitor"`
	Events  []event         `json:"events"`
}

type receipt struct {
	Counted bool `json:"counted"`
}

func track(ctx *plugin.Context, request plugin.Request, input tracked) (receipt, error) {
	entry, err := input.Find(ctx)
	if header := request.Header; err != nil || header.Get("DNT") == "1" || header.Get("Sec-GPC") == "1" || bots.Is(header) {
		return receipt{}, err
	}
	said := report{At: ctx.Now().Truncate(time.Second), Entry: entry.EntryRef, Events: input.Events}
	said.Entry.Title = fmt.Sprintf("%.200s", said.Entry.Title)
	for i, e := range said.Events {
		if e.Referrer != "" && e.Referrer == hostOf(ctx.Site.URL) {
			said.Events[i].Referrer = ""
		}
	}
	if said.Visitor, err = visitorOf(ctx, dayOf(said.At), request.Visitor); err != nil {
		return receipt{}, err
	}
	// In the order of time, which is the order of folding.
	if err := ctx.Storage(pending).Put(fmt.Sprintf("%020d-%.10s", ctx.Now().UnixMicro(), rand.Text()), said); err != nil {
		return receipt{}, err
	}
	return receipt{Counted: true}, later(ctx, foldJob, lag)
}

// keepsake is a record of the collection daily.
type keepsake struct {
	Day   string `json:"day"`
	Bytes []byte `json:"bytes"`
}

// visitorOf has a salt that is random and not derived, so once it is deleted nobody can test a guess at an address.
func visitorOf(ctx *plugin.Context, day string, visitor plugin.Visitor) (string, error) {
	var salt keepsake
	found, err := ctx.Storage(daily).Get("salt:"+day, &salt)
	if !found && err == nil {
		salt = keepsake{day, []byte(rand.Text())}
		if err = ctx.Commit(plugin.Write{Collection: daily, ID: "salt:" + day, Data: salt, IfAbsent: true}); errors.Is(err, plugin.ErrChanged) {
			return visitorOf(ctx, day, visitor)
		}
	}
	mac := hmac.New(sha256.New, salt.Bytes)
	mac.Write([]byte(ctx.Hash(visitor.IP, visitor.Header.Get("User-Agent"))))
	return hex.EncodeToString(mac.Sum(nil)[:8]), err
}
