package actions

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"errors"
	"html/template"
	"net/http"
	"strings"
	"sync"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageStyle string
	//go:embed frame.js
	frameScript string
)

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"style":   func() template.CSS { return template.CSS(pageStyle) },
		"script":  func() template.JS { return template.JS(frameScript) },
		"grouped": grouped,
		"money":   func(units int64, code string) string { return money(units * 100).in(code) },
	}).Parse(pageHTML))
})

// screen is what the template draws: the form, the thank-you, or that there is no such page.
type screen struct {
	view
	Language           string
	Embedded, IsThanks bool
	Typed              entry
	Refusal            *refusal
}

func (s screen) IsDonation() bool { return s.Kind == donation }
func (s screen) Counted() string  { return s.Kind.words().counted }

// control is a field of the form.
type control struct{ Name, Label, Type, Autocomplete, Value, Problem string }

func (s screen) Control(name, label, inputType, autocomplete, value string) control {
	return control{name, label, inputType, autocomplete, value, s.Problem(name)}
}

func (s screen) Problem(name string) string {
	if s.Refusal != nil {
		for _, issue := range s.Refusal.Issues {
			if issue.Path == name {
				return issue.Message
			}
		}
	}
	return ""
}

// show draws a visit, or what arrive refused it with.
func (s screen) show(ctx *plugin.Context, v visit, err error) (plugin.Response, error) {
	status := http.StatusOK
	if s.Language = ctx.Site.Locale; s.Refusal != nil {
		status = s.Refusal.status
	}
	if refused, is := errors.AsType[*plugin.Error](err); is && refused.Status == http.StatusNotFound {
		status, s.Language, s.Title, err = refused.Status, "en", "This page is not available", nil
	} else if err == nil {
		s.view, err = v.view(ctx)
	}
	if err != nil {
		return plugin.Response{}, err
	}
	if s.IsThanks {
		s.Turnstile = nil
	}
	var drawn bytes.Buffer
	err = pageTemplate().Execute(&drawn, s)
	response := plugin.HTML(drawn.Bytes())
	response.Status, response.Policy = status, s.policy(ctx)
	return response, err
}

// policy is strict, since the page shares the admin's origin.
func (s screen) policy(ctx *plugin.Context) string {
	scripts, frames, ancestors, targets := digest(frameScript), "'none'", "'none'", "'self'"
	if s.Turnstile != nil {
		frames = turnstileOrigin(ctx)
		scripts += " " + frames
	}
	if s.Embedded {
		ancestors = "*"
	}
	if s.IsDonation() {
		// Browsers hold each redirect to this, and a processor may send the donor on to another host.
		targets += " https:"
	}
	return strings.Join([]string{
		"default-src 'none'", "base-uri 'none'", "img-src 'self' https:", "style-src " + digest(pageStyle),
		"script-src " + scripts, "frame-src " + frames, "frame-ancestors " + ancestors, "form-action " + targets,
	}, "; ")
}

func digest(source string) string {
	// A checkout may have other line ends, which a browser drops before it hashes.
	sum := sha256.Sum256([]byte(strings.ReplaceAll(source, "\r\n", "\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
