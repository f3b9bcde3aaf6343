package actions

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	turnstileHost, turnstileFlag, turnstileAction = "challenges.cloudflare.com", "turnstile-url", "pilcrow-action"
	maxToken                                      = 2048
	// Cloudflare's published secret for trying things out passes every token, and so vouches for no action.
	demoSecret = "1x0000000000000000000000000000000AA"
)

// challenge is what a page needs to draw the widget.
type challenge struct {
	SiteKey   string `json:"siteKey"`
	Action    string `json:"action"`
	ScriptURL string `json:"scriptUrl"`
}

func turnstileOrigin(ctx *plugin.Context) string {
	return strings.TrimRight(ctx.Flag(turnstileFlag), "/")
}

func (s settings) challenge(ctx *plugin.Context) *challenge {
	if s.TurnstileKey == "" {
		return nil
	}
	return &challenge{s.TurnstileKey, turnstileAction, turnstileOrigin(ctx) + "/turnstile/v0/api.js"}
}

// screenOut lets somebody pass only if Turnstile is off, or has said yes.
func (s settings) screenOut(ctx *plugin.Context, token, ip string) *refusal {
	if s.TurnstileKey == "" && s.TurnstileSecret == "" {
		return nil
	}
	passed, err := s.verify(ctx, token, ip)
	switch {
	case err != nil:
		ctx.Log.Error("Turnstile could not check a submission", "error", err)
		return &refusal{status: http.StatusServiceUnavailable, code: "CHALLENGE_UNAVAILABLE", Message: "We could not check that you are a person. Please try again in a moment."}
	case !passed:
		return &refusal{status: http.StatusForbidden, code: "CHALLENGE_FAILED", Message: "The check that you are a person did not pass. Please complete it, and send the form again."}
	default:
		return nil
	}
}

func (s settings) verify(ctx *plugin.Context, token, ip string) (bool, error) {
	if s.TurnstileKey == "" || s.TurnstileSecret == "" {
		return false, errors.New("the settings have only one of its two keys")
	}
	if token == "" || len(token) > maxToken {
		return false, nil
	}
	client := *ctx.HTTP
	client.Timeout = 10 * time.Second
	response, err := client.PostForm(turnstileOrigin(ctx)+"/turnstile/v0/siteverify", url.Values{"secret": {s.TurnstileSecret}, "response": {token}, "remoteip": {ip}})
	if err != nil {
		return false, err
	}
	defer response.Body.Close()
	var verdict struct {
		Success bool     `json:"success"`
		Action  string   `json:"action"`
		Codes   []string `json:"error-codes"`
	}
	err = json.NewDecoder(io.LimitReader(response.Body, 64<<10)).Decode(&verdict)
	isOurFault := slices.ContainsFunc(verdict.Codes, func(code string) bool {
		return slices.Contains([]string{"missing-input-secret", "invalid-input-secret", "bad-request", "internal-error"}, code)
	})
	if err != nil || isOurFault || response.StatusCode >= http.StatusInternalServerError {
		return false, fmt.Errorf("siteverify answered %d, with the codes %q", response.StatusCode, verdict.Codes)
	}
	return verdict.Success && (verdict.Action == turnstileAction || s.TurnstileSecret == demoSecret), nil
}
