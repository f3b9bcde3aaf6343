package plugintest_test

import (
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/plugintest"
)

// digest mails the site's admins its published titles and the weather, each hour.
func digest() plugin.Plugin {
	send := func(ctx *plugin.Context, _ plugin.TaskEvent) error {
		response, err := ctx.HTTP.Get("https://weather.example/now")
		if err != nil {
			return err
		}
		defer response.Body.Close()
		text, unread := io.ReadAll(response.Body)
		posts, unlisted := ctx.Content.List("posts", plugin.EntryQuery{})
		admins, err := ctx.Users.List(plugin.UserQuery{Role: 50})
		for _, post := range posts.Items {
			text = append(text, " "+post.Data.Text("title")...)
		}
		for _, admin := range admins.Items {
			err = errors.Join(err, ctx.Email.Send(plugin.Message{To: admin.Email, Subject: "Digest", Text: string(text)}))
		}
		return errors.Join(unread, unlisted, err, ctx.Events.Emit("sent", len(posts.Items)))
	}
	return plugin.Plugin{
		Manifest: plugin.Manifest{
			ID: "digest", Version: "1.0.0", AllowedHosts: []string{"weather.example"},
			Capabilities: []plugin.Capability{plugin.ContentWrite, plugin.UsersRead, plugin.EmailSend, plugin.NetworkRequest},
		},
		Hooks: []plugin.Hook{
			plugin.Activate.Handle(func(ctx *plugin.Context, _ struct{}) error { return ctx.Jobs.Schedule("digest", "@hourly", nil) }), plugin.Cron.Handle(send),
		},
	}
}

func TestAPluginRunsWithNoServer(t *testing.T) {
	site := plugintest.New(t, digest())
	if err := site.Advance(time.Hour); err == nil || !strings.Contains(err.Error(), "Site.Internet") {
		t.Errorf("with no internet: %v", err)
	}
	site.Internet = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "Sunny") })
	site.Entries = []plugin.Entry{{ID: "1", Type: "posts", Status: "published", Data: plugin.Data{}.With("title", "Old")}}
	_, uncreated := site.Context().Content.Create("posts", plugin.EntryInput{Data: plugin.Data{}.With("title", "Draft")})
	_, unchanged := site.Context().Content.Update("posts", "1", plugin.EntryInput{Data: plugin.Data{}.With("title", "New")})
	if err := errors.Join(uncreated, unchanged, site.Advance(2*time.Hour)); err != nil {
		t.Fatal(err)
	}
	mail := plugin.Message{To: "admin@example.com", Subject: "Digest", Text: "Sunny New"}
	if !slices.Equal(site.Sent, []plugin.Message{mail, mail}) || len(site.Emitted) != 2 || site.Emitted[0].Name != "sent" || len(site.Entries) != 2 {
		t.Errorf("sent %+v, emitted %+v, has %+v", site.Sent, site.Emitted, site.Entries)
	}
	if _, err := site.Context().Media.Get("1"); !errors.Is(err, plugin.ErrUndeclared) {
		t.Errorf("without the capability: %v", err)
	}
}
