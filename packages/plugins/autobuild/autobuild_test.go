package autobuild_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/autobuild"
)

const hook = "https://api.netlify.com/build_hooks/s3cret"

type host struct {
	*plugintest.Site
	t             *testing.T
	status, calls int
}

func hosted(t *testing.T) *host {
	h := &host{Site: plugintest.New(t, autobuild.Plugin()), t: t, status: http.StatusOK}
	h.Collections = []plugin.Model{{Slug: "posts"}, {Slug: "pages"}, {Slug: "notes"}}
	h.Internet = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if h.calls++; r.Method != http.MethodPost || r.URL.String() != hook {
			t.Errorf("it sent %s %s", r.Method, r.URL)
		}
		w.Header().Set("Location", "https://elsewhere.example/")
		w.WriteHeader(h.status)
	})
	h.admin("save", plugin.Data{}.With("hookUrl", " "+hook+"\n").With("collections", []string{"posts", "pages"}))
	return h
}

func (h *host) admin(action string, values plugin.Data) string {
	h.t.Helper()
	reply, err := h.Serve("POST admin", blocks.Interaction{Type: blocks.FormSubmit, ActionID: action, Values: values})
	if err != nil || strings.Contains(string(reply.Body), "s3cret") {
		h.t.Fatalf("%s: %s, %v", action, reply.Body, err)
	}
	return string(reply.Body)
}

func (h *host) after(wait time.Duration, calls int, events ...error) {
	h.t.Helper()
	if err := errors.Join(append(events, h.Advance(wait))...); err != nil || h.calls != calls {
		h.t.Fatalf("%d calls, want %d; %v", h.calls, calls, err)
	}
}

func (h *host) publish(collection string) error {
	return plugintest.Send(h.Site, plugin.AfterPublish, plugin.EntryEvent{Collection: collection, Live: true})
}

func TestOneBuildFollowsFiveQuietSeconds(t *testing.T) {
	h := hosted(t)
	h.after(4*time.Second, 0, h.publish("posts"))
	h.after(4*time.Second, 0, plugintest.Send(h.Site, plugin.AfterUnpublish, plugin.EntryEvent{Collection: "pages", Live: true}))
	h.after(time.Second, 1)
	h.after(time.Hour, 1, h.publish("notes"), plugintest.Send(h.Site, plugin.AfterSave, plugin.EntryEvent{Collection: "posts"}))
	h.after(time.Hour, 2, plugintest.Send(h.Site, plugin.AfterDelete, plugin.DeleteEvent{Collection: "posts", Live: true}))
	if page := h.admin("save", nil); !strings.Contains(page, "Netlify") || !strings.Contains(page, `"cause":"Deleted in posts","outcome":"Accepted"`) {
		t.Errorf("the page is %s", page)
	}
	h.after(time.Hour, 3, h.publish("notes"))
	h.admin("remove", nil)
	h.after(time.Hour, 3, h.publish("posts"))
}

func TestOnlyWhatMayPassIsTriedAgain(t *testing.T) {
	for status, again := range map[int]bool{500: true, 429: true, 404: false, 302: false} {
		h := hosted(t)
		h.status = status
		err := errors.Join(h.publish("posts"), h.Advance(time.Minute))
		if _, refused := errors.AsType[*plugin.Error](err); err == nil || refused == again || h.calls != 1 {
			t.Errorf("%d: %d calls, %v", status, h.calls, err)
		}
	}
}

func TestTheAddressIsHTTPSAndInNoError(t *testing.T) {
	h := hosted(t)
	h.Internet = nil
	if err := errors.Join(h.publish("posts"), h.Advance(time.Minute)); err == nil || strings.Contains(err.Error(), "s3cret") || !strings.Contains(h.admin("build", nil), "No build has started") {
		t.Errorf("with no network: %v", err)
	}
	for _, bad := range []string{"http://api.netlify.com/x", "api.netlify.com/x", "https://"} {
		_, err := h.Serve("POST admin", blocks.Interaction{Type: blocks.FormSubmit, ActionID: "save", Values: plugin.Data{}.With("hookUrl", bad)})
		if err == nil || h.Context().Settings.Set("hookUrl", bad) == nil {
			t.Errorf("%s was taken", bad)
		}
	}
}

func TestARenamedCollectionStillStartsBuilds(t *testing.T) {
	h := hosted(t)
	h.Collections[0].Slug = "articles"
	h.after(6*time.Second, 1, h.publish("articles"))
}
