package jsbox

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"reflect"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Bind returns a copy of a definition whose hooks and routes run in the child of the call's site, which starts on demand.
// The edition names the code that load gives: a child that has another is replaced.
func (p *Pool) Bind(definition plugin.Plugin, edition string, load func(context.Context) (Code, error)) plugin.Plugin {
	run := func(ctx *plugin.Context, t task) (json.RawMessage, error) {
		c, err := p.acquire(ctx, tenant{ctx.Site.ID, definition.Manifest.ID}, edition, map[string]int{"hook": maxOverlap, "route": maxOverlapForRoute}[t.Type], load)
		if err != nil {
			return nil, err
		}
		defer p.release(c)
		t.Grant = grantOf(ctx)
		return c.call(ctx, t)
	}
	bound := plugin.Plugin{Manifest: definition.Manifest, Hooks: slices.Clone(definition.Hooks), Routes: slices.Clone(definition.Routes)}
	for i, hook := range bound.Hooks {
		bound.Hooks[i].Run = func(ctx *plugin.Context, event json.RawMessage) (json.RawMessage, error) {
			result, err := run(ctx, task{Type: "hook", Name: hook.Name, Payload: event})
			switch {
			case err != nil:
				return nil, hookError(hook, err)
			case hook.Name == plugin.BeforeSave.Name:
				return keepUnchanged(event, result)
			case hook.Name == plugin.PageMetadata.Name && bytes.HasPrefix(result, []byte("{")):
				return slices.Concat([]byte("["), result, []byte("]")), nil
			default:
				return result, nil
			}
		}
	}
	for i, route := range bound.Routes {
		bound.Routes[i].Run = func(ctx *plugin.Context, request plugin.Request) (json.RawMessage, error) {
			result, err := run(ctx, task{Type: "route", Name: route.Name, Payload: routeCall(request)})
			return result, routeError(err)
		}
	}
	return bound
}

// grant tells the child which parts of ctx to show. It gives no right.
type grant struct {
	ID           string              `json:"id"`
	Version      string              `json:"version"`
	Site         plugin.Site         `json:"site"`
	Capabilities []plugin.Capability `json:"capabilities"`
	Storage      []string            `json:"storage"`
}

func grantOf(ctx *plugin.Context) *grant {
	m := ctx.Manifest
	return &grant{
		ID: m.ID, Version: m.Version, Site: ctx.Site, Storage: slices.AppendSeq([]string{}, maps.Keys(m.Storage)),
		Capabilities: slices.DeleteFunc(plugin.Capabilities(), func(c plugin.Capability) bool { return !m.Has(c) }),
	}
}

func routeCall(r plugin.Request) map[string]any {
	orNull := func(text string) *string {
		if text == "" {
			return nil
		}
		return &text
	}
	called := map[string]any{
		"input":       r.Input,
		"request":     map[string]any{"url": r.URL, "method": r.Method, "headers": flatten(r.Header), "body": string(r.Body)},
		"requestMeta": map[string]any{"ip": orNull(r.IP), "userAgent": orNull(r.Header.Get("User-Agent")), "referer": orNull(r.Header.Get("Referer")), "geo": nil},
	}
	if r.User != nil {
		called["user"] = r.User
	}
	return called
}

// keepUnchanged gives back their own bytes to the values that a hook left alone, since JSON.parse rounds numbers.
func keepUnchanged(event, result json.RawMessage) (json.RawMessage, error) {
	var before plugin.SaveEvent
	var after plugin.Data
	if json.Unmarshal(result, &after) != nil || after == nil || json.Unmarshal(event, &before) != nil {
		return result, nil
	}
	for name, value := range after {
		if original, had := before.Content[name]; had && !bytes.Equal(original, value) && reflect.DeepEqual(asJavaScript(original), asJavaScript(value)) {
			after[name] = original
		}
	}
	return plugin.Encode(after)
}

func asJavaScript(encoded json.RawMessage) (value any) {
	_ = json.Unmarshal(encoded, &value) // a number too large becomes null, as it does there
	return value
}
