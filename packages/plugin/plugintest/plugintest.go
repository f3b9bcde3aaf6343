// Package plugintest runs a plugin with no server, in one site that lives in memory.
// Capabilities, limits, timeouts, queries and the checks on input are the server's own.
package plugintest

import (
	"encoding/json"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
)

const origin = "https://cms.example"

// Site has one plugin enabled. Set its fields before the call that reads them, and read them after it has returned.
type Site struct {
	// Internet answers what the plugin fetches. Without it, every request fails.
	Internet http.Handler
	// Model answers what the plugin asks of ctx.AI. Without it, the server has no AI provider.
	Model func(plugin.Question) (string, error)
	// Flags is what the operator has given, by name.
	Flags map[string]string
	// User calls private routes, and Visitor sends every request.
	User    plugin.User
	Visitor plugin.Visitor

	// What the site has. It has no schema, so an entry may have any values.
	Entries     []plugin.Entry
	Collections []plugin.Model
	Files       []plugin.File
	Users       []plugin.User
	Taxonomies  []plugin.Taxonomy
	Terms       []plugin.Term

	// Sent, Emitted and Asked are the plugin's mail, events and questions to Model.
	Sent    []plugin.Message
	Emitted []Event
	Asked   []plugin.Question

	t       testing.TB
	backend *backend
	session *pluginhost.Session
}

// Event is one that the plugin emitted.
type Event struct {
	Name string
	Data json.RawMessage
}

// New checks a plugin, and installs and activates it. It ends the test if any of that fails.
func New(t testing.TB, p plugin.Plugin) *Site {
	t.Helper()
	if err := pluginhost.Check(p); err != nil {
		t.Fatalf("the plugin is not valid:\n%v", err)
	}
	admin := plugin.User{ID: "admin", Email: "admin@example.com", Name: "Admin", Role: 50}
	s := &Site{t: t, User: admin, Users: []plugin.User{admin}, Visitor: plugin.Visitor{IP: "192.0.2.1", Header: http.Header{}}}
	s.backend = newBackend(s)
	s.session = pluginhost.NewSession(p, s.backend, pluginhost.Options{
		Logger: slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelDebug})), Client: &http.Client{Transport: internet{s}}, Now: s.Now,
		Origin: origin, Flag: func(name string) string { return s.Flags[name] },
	})
	t.Cleanup(s.session.Stop)
	for _, step := range []plugin.Signal[struct{}]{plugin.Install, plugin.Activate} {
		if _, handled := s.session.Hook(step.Name); handled {
			if err := Send(s, step, struct{}{}); err != nil {
				t.Fatalf("%s: %v", step.Name, err)
			}
		}
	}
	return s
}

// Context is the plugin's own, for a test to look into its storage or to give it settings.
func (s *Site) Context() *plugin.Context { return s.session.Context(s.t.Context()) }

// Ask calls the plugin's hook for a point, and returns its answer, veto or failure. It ends the test if there is no such hook.
func Ask[E, R any](s *Site, point plugin.Point[E, R], event E) (answer R, _ error) {
	s.t.Helper()
	hook, handled := s.session.Hook(point.Name)
	if !handled {
		s.t.Fatalf("the plugin has no hook %s", point.Name)
	}
	result, err := s.session.CallHook(s.t.Context(), hook, s.encode(event))
	if err == nil && result != nil {
		err = json.Unmarshal(result, &answer)
	}
	return answer, err
}

// Send is Ask for a signal.
func Send[E any](s *Site, signal plugin.Signal[E], event E) error {
	s.t.Helper()
	_, err := Ask(s, plugin.Point[E, json.RawMessage](signal), event)
	return err
}

// Call calls a route such as "GET stats?days=7", or "POST save" with a body, and reads its answer into an Out.
// It ends the test if there is no such route.
func Call[Out any](s *Site, methodAndName string, body any) (answer Out, _ error) {
	s.t.Helper()
	response, err := s.Serve(methodAndName, body)
	if err != nil {
		return answer, err
	}
	err = json.Unmarshal(response.Body, &struct{ Data *Out }{&answer})
	return answer, err
}

// Serve is Call for any answer. A body of url.Values is sent as a form, and one of bytes as it is.
func (s *Site) Serve(methodAndName string, body any) (plugin.Response, error) {
	s.t.Helper()
	return s.ServeAs(s.Visitor, methodAndName, body)
}

// ServeAs is Serve for another visitor. Several may call at once.
func (s *Site) ServeAs(visitor plugin.Visitor, methodAndName string, body any) (plugin.Response, error) {
	s.t.Helper()
	method, target, _ := strings.Cut(methodAndName, " ")
	name, _, _ := strings.Cut(target, "?")
	route, found := pluginhost.FindRoute(s.session.Plugin, method, name)
	if !found {
		s.t.Fatalf("the plugin has no route %s %s", method, name)
	}
	request := plugin.Request{Method: method, URL: origin + "/api/plugins/" + s.session.Manifest.ID + "/" + target, Visitor: visitor}
	switch body := body.(type) {
	case nil:
	case url.Values:
		request.Form, request.Body = body, []byte(body.Encode())
	case []byte:
		request.Input, request.Body = body, body
	default:
		request.Input = s.encode(body)
		request.Body = request.Input
	}
	if !route.Public {
		request.User = new(s.User)
	}
	return s.session.CallRoute(s.t.Context(), route, request)
}

// Now is the site's time, which stands still but for Advance.
func (s *Site) Now() time.Time {
	defer s.backend.lock()()
	return s.backend.now
}

// Advance moves the site's time on, and runs each job and schedule as it comes due. It returns their failures, and tries none again.
func (s *Site) Advance(by time.Duration) (err error) {
	s.t.Helper()
	for until := s.Now().Add(by); ; {
		task, due := s.backend.takeTask(until)
		if !due {
			return err
		}
		event := plugin.TaskEvent{Name: task.Name, Data: task.Data, ScheduledAt: task.RunAt, Attempt: 1}
		err = errors.Join(err, Send(s, plugin.Signal[plugin.TaskEvent]{Name: task.Hook}, event))
	}
}

func (s *Site) encode(value any) json.RawMessage {
	s.t.Helper()
	encoded, err := plugin.Encode(value)
	if err != nil {
		s.t.Fatal(err)
	}
	return encoded
}

type internet struct{ site *Site }

func (i internet) RoundTrip(request *http.Request) (*http.Response, error) {
	if i.site.Internet == nil {
		return nil, errors.New("set Site.Internet to answer the plugin's requests")
	}
	recorder, received := httptest.NewRecorder(), request.Clone(request.Context())
	if received.Body == nil {
		received.Body = http.NoBody
	}
	i.site.Internet.ServeHTTP(recorder, received)
	response := recorder.Result()
	response.Request = request
	return response, received.Body.Close()
}
