package jsbox

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// ErrCrashed is wrapped when a child died, ran out of memory or broke the protocol.
var ErrCrashed = errors.New("its sandbox crashed")

// What a call can end with, other than a result. guest/errors.js tells them apart.
const (
	// thrownError is an Error of the plugin's own, and thrownValue anything else of its own.
	thrownError = "error"
	thrownValue = "value"
	// thrownFault is an error of the engine's, and thrownStack and thrownMemory those for its limits.
	thrownFault  = "fault"
	thrownStack  = "stack"
	thrownMemory = "memory"
)

var validCode = regexp.MustCompile(`^\w[\w.-]{0,63}$`)

type thrown struct {
	Kind    string `json:"kind,omitempty"`
	Message string `json:"message"`
	Stack   string `json:"stack,omitempty"`
	// Status and Code are a PluginRouteError's.
	Status int    `json:"status,omitempty"`
	Code   string `json:"code,omitempty"`
	// Ask is the use of ctx whose failure this is, and cause that failure as the parent knows it.
	Ask   int `json:"ask,omitempty"`
	cause error
}

func (t *thrown) Error() string {
	for place := range strings.Lines(t.Stack) {
		if place = strings.TrimSpace(place); place != "" && !strings.Contains(place, "guest/") && !strings.Contains(place, "(native)") {
			return clip(t.Message) + ", " + clip(place)
		}
	}
	return clip(t.Message)
}

func (t *thrown) Unwrap() error { return t.cause }

// clip makes a child's text fit to log, show and store.
func clip(text string) string { return fmt.Sprintf("%.1000s", strings.ReplaceAll(text, "\x00", "")) }

func (t *thrown) refusal() *plugin.Error {
	refusal := plugin.Refuse("%s", cmp.Or(clip(t.Message), "It gave no reason."))
	if t.Status >= http.StatusBadRequest && t.Status < 600 {
		refusal.Status = t.Status
	}
	if validCode.MatchString(t.Code) {
		refusal.Code = t.Code
	}
	return refusal
}

// hookError makes a veto of what a plugin throws to stop a change, and of a PluginRouteError with which a task gives up.
func hookError(hook plugin.Hook, err error) error {
	vetoing := []string{plugin.BeforeSave.Name, plugin.BeforeDelete.Name, plugin.BeforeUpload.Name, plugin.BeforeComment.Name, plugin.BeforeEmail.Name}
	t, is := errors.AsType[*thrown](err)
	if !is || t.Kind != thrownError {
		return err
	}
	if isTask := hook.Name == plugin.RunJob.Name || hook.Name == plugin.Cron.Name; isTask && t.Status/100 == 4 || hook.OnError != plugin.Continue && slices.Contains(vetoing, hook.Name) {
		return t.refusal()
	}
	return err
}

// routeError shows a route's caller only what the plugin meant to say.
func routeError(err error) error {
	switch t, is := errors.AsType[*thrown](err); {
	case !is:
		return err
	case t.Kind == thrownError || t.Kind == thrownValue:
		return t.refusal()
	default:
		return errors.Join(plugin.Refuse("The plugin failed."), err)
	}
}
