package actions

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
)

type object = map[string]any

// site has the campaign park, with a published page of each kind under the kind's name.
type site struct {
	*plugintest.Site
	t *testing.T
}

func newSite(t *testing.T) site {
	s := site{plugintest.New(t, Plugin()), t}
	s.Flags = map[string]string{turnstileFlag: "https://turnstile.test"}
	s.Visitor.Header.Set("User-Agent", "Mozilla/5.0")
	must[campaign](s, "POST campaigns", object{"id": "park", "name": "Park", "processorUrl": "https://processor.test/give?form=7", "committee": "Friends, Inc.", "address": "1 Main St"})
	for _, k := range []kind{donation, petition, pledge} {
		must[page](s, "POST pages", object{"id": k, "kind": k, "campaign": "park", "title": "Save the park", "published": true})
	}
	return s
}

func must[Out any](s site, route string, body any) Out {
	s.t.Helper()
	response, err := s.Serve(route, body)
	if err != nil || response.Status >= http.StatusBadRequest {
		s.t.Fatalf("%s: %v %s", route, err, response.Body)
	}
	return dataOf[Out](s.t, response)
}

func dataOf[Out any](t *testing.T, response plugin.Response) Out {
	t.Helper()
	var envelope struct{ Data Out }
	if !(plugin.Data{"body": response.Body}).Get("body", &envelope) {
		t.Fatalf("this is not the JSON that was expected: %s", response.Body)
	}
	return envelope.Data
}

// refuses expects a status, and words in the message or the body.
func (s site) refuses(route string, body any, status int, words string) {
	s.t.Helper()
	response, err := s.Serve(route, body)
	if refused, is := errors.AsType[*plugin.Error](err); is {
		response = plugin.Response{Status: refused.Status, Body: []byte(refused.Message)}
	}
	if response.Status != status || !strings.Contains(string(response.Body), words) {
		s.t.Errorf("%s %v: got %d %.300s, %v; want %d %q", route, body, response.Status, response.Body, err, status, words)
	}
}

func (s site) page(id string) page {
	s.t.Helper()
	p, err := loadPage(s.Context(), id)
	if err != nil {
		s.t.Fatal(err)
	}
	return p
}

func (s site) editPage(id string, change func(*page)) {
	s.t.Helper()
	p := s.page(id)
	change(&p)
	must[page](s, "POST pages", p)
}

func (s site) park() campaign { return must[plugin.List[campaign]](s, "GET campaigns", nil).Items[0] }

func (s site) editCampaign(change func(*campaign)) {
	s.t.Helper()
	c := s.park()
	change(&c)
	must[campaign](s, "POST campaigns", c)
}

func (s site) set(values object) {
	s.t.Helper()
	for key, value := range values {
		if err := s.Context().Settings.Set(key, value); err != nil {
			s.t.Fatal(err)
		}
	}
}

func (s site) view(id string) view   { return must[view](s, "GET page?format=json&id="+id, nil) }
func (s site) stats(id string) stats { return must[stats](s, "GET stats?page="+id, nil) }

func signature(pageID, email string) object {
	return object{"page": pageID, "name": "A Supporter", "email": email}
}

func with(values object, name string, value any) object {
	values[name] = value
	return values
}

func contains(t *testing.T, text []byte, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(string(text), part) {
			t.Errorf("%q is not in %s", part, text)
		}
	}
}
