package pluginrun

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// A hook that people wait for is paused after it has hung or crashed so often in a row.
	strikesToPause = 3
	pause          = 30 * time.Second
)

var errPaused = fmt.Errorf("it is paused for %s, since it has hung or crashed %d times in a row", pause, strikesToPause)

type causesKey struct{}

// causedBy begins a plugin's context. It has nothing of the request's, which a call that hangs would outlive.
func causedBy(causes []string) context.Context {
	return context.WithValue(context.Background(), causesKey{}, causes)
}

func causesOf(ctx context.Context) []string {
	causes, _ := ctx.Value(causesKey{}).([]string)
	return causes
}

type breaker struct {
	sync.Mutex
	strikes int
	until   time.Time
}

// ask calls a hook that somebody waits for, and hands an answer to accept, which may find it to be a failure.
// It returns a veto, or a failure that the hook's policy does not let pass.
func (r *Runner) ask(ctx context.Context, h handler, unlessStated plugin.ErrorPolicy, event any, accept func(json.RawMessage) error) error {
	answer, err := r.callUnlessPaused(ctx, h, event)
	if veto, vetoed := errors.AsType[*plugin.Error](err); vetoed {
		return contracts.PluginRefused.Errorf("%s refused this: %s", h.Name(), shown(veto.Message)).With(contracts.Details{"plugin": h.Manifest.ID})
	}
	if err == nil && answer != nil && accept != nil {
		err = accept(answer)
	}
	if err == nil {
		return nil
	}
	if r.Failed(h.Running, h.hook.Name, err); cmp.Or(h.hook.OnError, unlessStated) == plugin.Continue {
		return nil
	}
	return ErrFailed(h.Running)
}

func (r *Runner) callUnlessPaused(ctx context.Context, h handler, event any) (json.RawMessage, error) {
	known, _ := h.breakers.LoadOrStore(h.hook.Name, new(breaker))
	b := known.(*breaker)
	b.Lock()
	paused := r.Clock().Before(b.until)
	b.Unlock()
	encoded, err := plugin.Encode(event)
	if paused || err != nil {
		return nil, cmp.Or(err, errPaused)
	}
	answer, err := h.call(ctx, encoded)
	b.Lock()
	defer b.Unlock()
	if !errors.Is(err, pluginhost.ErrTimeout) && !errors.Is(err, jsbox.ErrCrashed) || errors.Is(err, jsbox.ErrBystander) {
		b.strikes = 0
	} else if b.strikes++; b.strikes >= strikesToPause {
		b.until = r.Clock().Add(pause)
	}
	return answer, err
}

// call tries once more if another call had the sandbox killed, which a stranger's can.
func (h handler) call(ctx context.Context, event json.RawMessage) (json.RawMessage, error) {
	answer, err := h.CallHook(ctx, h.hook, event)
	if errors.Is(err, jsbox.ErrBystander) {
		return h.CallHook(ctx, h.hook, event)
	}
	return answer, err
}

// Step calls the hook for a step of a plugin's life, if it has one.
func (r *Runner) Step(p *Running, name string, event any) error {
	hook, handled := p.Hook(name)
	if !handled {
		return nil
	}
	encoded, err := plugin.Encode(event)
	if err == nil {
		_, err = p.CallHook(causedBy(nil), hook, encoded)
	}
	if err == nil {
		return nil
	}
	if r.Failed(p, name, err); hook.OnError == plugin.Continue {
		return nil
	}
	return contracts.PluginRefused.Errorf("%s failed in %s: %s", p.Name(), name, reasonOf(err))
}

// Route calls one.
func (r *Runner) Route(p *Running, route plugin.Route, request plugin.Request) (plugin.Response, error) {
	answer, err := p.CallRoute(causedBy(nil), route, request)
	refusal, refused := errors.AsType[*plugin.Error](err)
	// A sandbox joins the cause of a failure to the refusal that stands for it.
	if _, joined := err.(interface{ Unwrap() []error }); err != nil && (!refused || joined) {
		r.Failed(p, "the route "+route.Name, err)
	}
	switch {
	case refused:
		return plugin.Response{}, codeOf(refusal).Errorf("%s", shown(refusal.Message))
	case err != nil:
		return plugin.Response{}, ErrFailed(p)
	default:
		return answer, nil
	}
}

var validCode = regexp.MustCompile(`^[A-Z][A-Z0-9_]{0,63}$`)

func codeOf(refusal *plugin.Error) contracts.Code {
	kind := map[int]contracts.Kind{
		401: contracts.KindUnauthenticated, 403: contracts.KindForbidden, 404: contracts.KindNotFound,
		409: contracts.KindConflict, 413: contracts.KindTooLarge, 429: contracts.KindTooMany,
	}[refusal.Status]
	if refusal.Status >= 500 {
		kind = contracts.KindUnavailable
	}
	return contracts.Code{Name: cmp.Or(validCode.FindString(refusal.Code), "ROUTE_ERROR"), Kind: cmp.Or(kind, contracts.KindInvalid)}
}

// Name is the plugin's, for people.
func (p *Running) Name() string { return cmp.Or(p.Manifest.Name, p.Manifest.ID) }

// ErrFailed tells a caller no more than which plugin it was.
func ErrFailed(p *Running) error {
	return contracts.PluginFailed.Errorf("The plugin %s failed. The site's admin can see why.", p.Name()).With(contracts.Details{"plugin": p.Manifest.ID})
}
