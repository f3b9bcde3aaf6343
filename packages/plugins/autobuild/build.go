package autobuild

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	patience = 20 * time.Second
	maxCalls = 20
	callsKey = "calls"
	builtKey = "builtAt"
)

// call is one of the hook.
type call struct {
	At      time.Time `json:"at"`
	Cause   string    `json:"cause"`
	Outcome string    `json:"outcome"`
	Detail  string    `json:"detail"`
}

// build calls the hook, and writes down how that went. It refuses what another attempt would not mend.
func build(ctx *plugin.Context, cause string) error {
	given, err := plugin.SettingsAs[settings](ctx)
	if err != nil || given.HookURL == "" {
		return err
	}
	made := call{At: ctx.Now(), Cause: cause, Outcome: "Accepted"}
	failure := post(ctx, strings.TrimSpace(given.HookURL))
	if _, refused := errors.AsType[*plugin.Error](failure); refused {
		made.Outcome, made.Detail = "Refused", failure.Error()
	} else if failure != nil {
		made.Outcome, made.Detail = "Failed", failure.Error()
	}
	// To fail for this would start a second build.
	if err := remember(ctx, made, failure == nil); err != nil {
		ctx.Log.Warn("a call of the deploy hook is not in the history", "error", err)
	}
	return failure
}

// post never names the address, which is all that anybody needs to start builds.
func post(ctx *plugin.Context, hook string) error {
	within, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	request, err := http.NewRequestWithContext(within, http.MethodPost, hook, nil)
	if err != nil || checkHook(hook) != nil {
		return plugin.Refuse("The deploy hook must be an address that starts with https://.")
	}
	client := *ctx.HTTP
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	response, err := client.Do(request)
	if named, is := errors.AsType[*url.Error](err); is {
		return fmt.Errorf("the hook could not be reached: %w", named.Err)
	}
	_ = response.Body.Close() // the status says all
	switch status := response.StatusCode; {
	case status < 300:
		return nil
	case status >= 500 || status == http.StatusTooManyRequests || status == http.StatusRequestTimeout:
		return fmt.Errorf("the hook answered %d", status)
	default:
		return plugin.Refuse("The hook answered %d. Has it been deleted?", status)
	}
}

func remember(ctx *plugin.Context, made call, accepted bool) error {
	var calls []call
	_, err := ctx.KV.Get(callsKey, &calls)
	if accepted {
		err = errors.Join(err, ctx.KV.Set(builtKey, made.At))
	}
	return errors.Join(err, ctx.KV.Set(callsKey, append([]call{made}, calls[:min(len(calls), maxCalls-1)]...)))
}

type lastBuild struct {
	RequestedAt *time.Time `json:"requestedAt"`
}

func latest(ctx *plugin.Context, _ plugin.Request, _ struct{}) (last lastBuild, err error) {
	_, err = ctx.KV.Get(builtKey, &last.RequestedAt)
	return last, err
}
