package pluginbundle_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/npmtest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
)

// install runs a package from npm as it was published.
func install(t *testing.T, nameAtVersion string) (*plugintest.Site, pluginbundle.Review) {
	packed, err := os.ReadFile(npmtest.Pack(t, nameAtVersion))
	if err != nil {
		t.Fatal(err)
	}
	review := read(t, packed)
	return plugintest.New(t, newPool(t).Bind(review.Plugin, review.SHA256, func(context.Context) (jsbox.Code, error) { return review.Code, nil })), review
}

// expectReply compares the part of a route's reply that a gjson path picks.
func expectReply(t *testing.T, site *plugintest.Site, route, body, path, want string) json.RawMessage {
	t.Helper()
	var input any
	if body != "" {
		input = json.RawMessage(body)
	}
	reply, err := plugintest.Call[json.RawMessage](site, route, input)
	if got := gjson.GetBytes(reply, path).Raw; got != want || err != nil {
		t.Errorf("%s %s: got %s, %v; want %s\n%s", route, body, got, err, want, reply)
	}
	return reply
}

func TestAuditLog(t *testing.T) {
	site, review := install(t, "@emdash-cms/plugin-audit-log@0.2.0")
	if expect(t, review, "scanned"); len(review.Plugin.Hooks) != 9 || len(review.Plugin.Routes) != 3 {
		t.Errorf("got %+v", review.Plugin)
	}
	post, page := plugin.Entry{ID: "a", Type: "posts", Data: plugin.Data{}.With("title", "New")}, plugin.Entry{ID: "b", Type: "pages", Data: plugin.Data{}.With("title", "Old")}
	site.Entries = []plugin.Entry{page}
	saved, err := plugintest.Ask(site, plugin.BeforeSave, plugin.SaveEvent{Collection: "posts", Content: post.Data, IsNew: true})
	if err := errors.Join(err,
		plugintest.Send(site, plugin.AfterSave, plugin.EntryEvent{Collection: "posts", Content: post, IsNew: true}),
		plugintest.Send(site, plugin.BeforeDelete, plugin.DeleteEvent{Collection: "pages", ID: "b"}),
		plugintest.Send(site, plugin.AfterDelete, plugin.DeleteEvent{Collection: "pages", ID: "b"}),
		plugintest.Send(site, plugin.AfterUpload, plugin.MediaEvent{Media: plugin.File{ID: "c"}}),
	); err != nil || saved.Text("title") != "New" {
		t.Fatal(saved, err)
	}
	// What it had before the deletion passed from one hook to the next in the module's own memory.
	expectReply(t, site, "GET recent", "", "[entries.#.action,entries.1.changes.before.data.title,entries.2.changes.after.title]", `[["media:upload","delete","create"],"Old","New"]`)
	cursor := gjson.GetBytes(expectReply(t, site, "GET history?limit=2", "", "[entries.#,hasMore]", "[2,true]"), "cursor").Str
	expectReply(t, site, "GET history?cursor="+cursor, "", "[entries.#.resourceId,hasMore]", `[["a"],false]`)
	expectReply(t, site, "POST admin", `{"type":"page_load","page":"/history"}`, "blocks.3.rows.#.resource", `["c","b","a"]`)
	expectReply(t, site, "POST admin", `{"type":"block_action","action_id":"load-page","value":"`+cursor+`"}`, "blocks.3.rows.#.resource", `["a"]`)
	expectReply(t, site, "POST admin", `{"type":"page_load","page":"widget:recent-activity"}`, "blocks.1.text", `"3 changes"`)
	if err := errors.Join(plugintest.Send(site, plugin.Deactivate, struct{}{}), plugintest.Send(site, plugin.Uninstall, plugin.UninstallEvent{})); err != nil {
		t.Error(err)
	}
}

func TestWebhookNotifier(t *testing.T) {
	site, review := install(t, "@emdash-cms/plugin-webhook-notifier@0.1.3")
	expect(t, review, "caution, sweeping-capability dist/index.mjs:15")
	if hook := review.Plugin.Hooks[0]; fmt.Sprintln(hook.Priority, hook.Timeout, hook.After, hook.OnError) != "210 10s [audit-log] continue\n" {
		t.Errorf("got %+v", hook)
	}
	var received []string
	site.Internet = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		if received = append(received, r.URL.Path+" "+r.Header.Get("Authorization")+" "+gjson.GetBytes(body, "event").Str); len(received) == 1 {
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	})
	expectReply(t, site, "POST admin", `{"type":"page_load","page":"/settings"}`, "blocks.0.text", `"Webhook Settings"`)
	expectReply(t, site, "POST admin", `{"type":"form_submit","action_id":"save_settings","values":{"webhookUrl":"https://hooks.example/in","secretToken":"s"}}`, "toast.type", `"success"`)
	if err := errors.Join(
		plugintest.Send(site, plugin.AfterSave, plugin.EntryEvent{Collection: "posts", Content: plugin.Entry{ID: "a"}}),
		plugintest.Send(site, plugin.AfterDelete, plugin.DeleteEvent{Collection: "posts", ID: "a"}),
		plugintest.Send(site, plugin.AfterUpload, plugin.MediaEvent{}),
	); err != nil {
		t.Fatal(err)
	}
	expectReply(t, site, "POST admin", `{"type":"block_action","action_id":"test_webhook"}`, "toast.message", `"Test sent -- HTTP 200"`)
	expectReply(t, site, "POST admin", `{"type":"page_load","page":"widget:webhook-status"}`, "blocks.0.fields.0.value", `"Active"`)
	expectReply(t, site, "POST test", `{"url":"https://hooks.example/test"}`, "[success,status]", "[true,200]")
	expectReply(t, site, "POST settings/save", `{"events":"media"}`, "success", "true")
	expectReply(t, site, "GET settings", "", "[webhookUrl,events]", `["https://hooks.example/in","media"]`)
	expectReply(t, site, "GET status", "", "[configured,stats.failed]", "[true,0]")
	const want = "/in Bearer s content:update, /in Bearer s content:update, /in Bearer s content:delete, /in Bearer s media:upload, /in Bearer s content:create, /test Bearer s content:create"
	if got := strings.Join(received, ", "); got != want {
		t.Errorf("got %s", got)
	}
}
