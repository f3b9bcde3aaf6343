package pluginhost

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// maxValueBytes is for a record, a value, or the data of a job or an event.
const maxValueBytes = 1 << 20

// scope is what the parts of one Context share.
type scope struct {
	*Session
	ctx context.Context
}

// Context makes one that lasts as long as ctx.
func (s *Session) Context(ctx context.Context) *plugin.Context {
	in := scope{s, ctx}
	open := s.backend.Open(ctx)
	return &plugin.Context{
		Context: ctx, Manifest: s.Manifest, Site: s.backend.Site(), Log: limitedLog(s.logger),
		KV: kv{in}, Settings: settings{in}, Jobs: jobs{in}, Events: events{in},
		Storage: func(name string) plugin.Collection { return collection{in, name} },
		Commit:  in.commit, Now: func() time.Time { return s.now().UTC() }, Hash: s.hash, Flag: s.flag, RouteURL: s.routeURL,
		Content: content{in, open.Content}, Taxonomies: taxonomies{in, open.Taxonomies}, Media: media{in, open.Media},
		Users: users{in, open.Users}, Email: email{in, open.Email}, AI: model{in, open.AI},
		HTTP: &http.Client{Transport: &transport{scope: in}, CheckRedirect: s.client.CheckRedirect},
		Reader: func() plugin.Visitor {
			if in.begin() != nil {
				return plugin.Visitor{}
			}
			return s.backend.Reader(ctx)
		},
	}
}

func (s *Session) hash(texts ...string) string { return s.backend.Hash(fmt.Sprintf("%q", texts)) }

func (s *Session) flag(name string) string {
	for _, flag := range s.Flags {
		if flag.Name == name {
			return cmp.Or(s.given(name), flag.Default)
		}
	}
	return ""
}

func (s *Session) routeURL(name string, query url.Values) string {
	named := url.Values{}
	maps.Copy(named, query)
	named.Set("site", s.backend.Site().ID)
	return s.origin + "/api/plugins/" + s.Manifest.ID + "/" + name + "?" + named.Encode()
}

type witnessKey struct{}

// Witness learns whether calls made under its context depended on more than their event and the settings.
type Witness struct{ atomic.Bool }

// In returns that context.
func (w *Witness) In(ctx context.Context) context.Context {
	return context.WithValue(ctx, witnessKey{}, w)
}

// begin comes before every use of a Context but for its settings.
func (s scope) begin() error {
	if witness, watched := s.ctx.Value(witnessKey{}).(*Witness); watched {
		witness.Store(true)
	}
	return s.live()
}

func (s scope) live() error {
	if err := s.ctx.Err(); err != nil {
		return fmt.Errorf("the call that this context was for has ended: %w", err)
	}
	return nil
}

func (s scope) need(capability plugin.Capability) error {
	if !s.Manifest.Has(capability) {
		return fmt.Errorf("the capability %s is %w", capability, plugin.ErrUndeclared)
	}
	return s.begin()
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", plugin.ErrInvalid, fmt.Sprintf(format, args...))
}

// encode makes a value fit to store.
func encode(value any) (json.RawMessage, error) {
	encoded, err := plugin.Encode(value)
	switch {
	case err != nil || !utf8.Valid(encoded):
		return nil, invalid("the value is no JSON in UTF-8")
	case len(encoded) > maxValueBytes:
		return nil, invalid("a value must be at most %d MB", maxValueBytes>>20)
	default:
		return encoded, nil
	}
}

type events struct{ scope }

func (e events) Emit(name string, data any) error {
	if !validName.MatchString(name) {
		return invalid("an event must be named with up to 64 letters, digits, _, . and -")
	}
	encoded, err := encode(data)
	if err := cmp.Or(e.begin(), err); err != nil {
		return err
	}
	return e.backend.Emit(e.ctx, plugin.EventOf[any](e.Manifest.ID, name).Name, encoded)
}
