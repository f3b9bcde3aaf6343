package plugins_test

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func appending(id string) plugin.Hook {
	return plugin.BeforeSave.Handle(func(_ *plugin.Context, e plugin.SaveEvent) (plugin.Data, error) {
		return plugin.Data{}.With("title", e.Content.Text("title")+" "+id), nil
	})
}

func TestBeforeHooksChangeASaveInTheirOrder(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		patient := appending("patient").WithPriority(1)
		patient.After = []string{"late", "absent"}
		_, admin := running(s, define("late", appending("late").WithPriority(200)), define("usual", appending("usual")), define("patient", patient))
		admin.Field("posts", "any json").OK()
		entry := admin.Create("posts", `{"data":{"title":"A","any":{"n":12345678901234567890,"t":"<&>"}}}`)
		admin.OK("GET "+entry).Has("item.data", `{"any":{"n":12345678901234567890,"t":"<&>"},"title":"A usual late patient"}`)
		admin.OK("PUT "+entry, `{"data":{"title":"B"}}`).Has("item.data.title", `"B usual late patient"`)
		admin.OK("PUT "+entry, `{"slug":"only-the-slug"}`).Has("item.data.title", `"B usual late patient"`)
	})
}

func TestAVetoChangesNothingAndAPluginHearsOnlyOfWhatIsAllowed(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		s, admin := running(s, define("strict",
			plugin.BeforeSave.Handle(func(_ *plugin.Context, e plugin.SaveEvent) (plugin.Data, error) {
				if e.Content.Text("title") == "bad" {
					return nil, plugin.Refuse("That is no title.")
				}
				return nil, d.note(e.IsNew, e.ID != "")
			}),
			plugin.BeforeDelete.Handle(func(_ *plugin.Context, e plugin.DeleteEvent) error {
				if e.Permanent {
					return plugin.Refuse("It is kept for ever.")
				}
				return nil
			})))
		entry := admin.Create("posts", `{"data":{"title":"good"}}`)
		apitest.Says(t, admin.Do("PUT "+entry, `{"data":{"title":"bad"}}`).Refused(400, "PLUGIN_REFUSED").Error("message"), "strict refused this: That is no title.")
		s.As(contracts.Author).Do("PUT "+entry, `{"data":{"title":"theirs"}}`).Forbidden()
		admin.Do("PUT "+entry, `{"_rev":"stale","data":{"title":"stale"}}`).Refused(409, "CONFLICT")
		admin.OK("PUT "+entry, `{"data":{"body":"more"}}`).Has("item.data.title", `"good"`)
		d.await(t, s, "true false", "false true")
		admin.OK("DELETE " + entry)
		admin.Do("DELETE "+entry+"/permanent").Refused(400, "PLUGIN_REFUSED")
		admin.OK("POST " + entry + "/restore")
	})
}

func TestAPluginThatFailsLosesNoSave(t *testing.T) {
	release := make(chan struct{})
	t.Cleanup(func() { close(release) })
	for cause, fail := range map[string]func() (plugin.Data, error){
		"nil pointer":                    func() (plugin.Data, error) { return nil, fmt.Errorf("wrapped: %w", (*plugin.Error)(nil)) },
		"dereference":                    func() (plugin.Data, error) { return nil, (*fs.PathError)(nil) },
		"panicked: oh":                   func() (plugin.Data, error) { panic("oh") },
		`"https://hooks.example" is out`: func() (plugin.Data, error) { return nil, errors.New(`"https://u:pw@hooks.example/secret?x" is out`) },
		"ran out of time":                func() (plugin.Data, error) { <-release; return nil, nil },
		"saved without plugins' changes": func() (plugin.Data, error) { return values(`{"title":7}`), nil },
		"not of the form":                func() (plugin.Data, error) { return values(`{"title":"\u0000"}`), nil },
	} {
		t.Run(cause, func(t *testing.T) {
			hook := plugin.BeforeSave.Handle(func(*plugin.Context, plugin.SaveEvent) (plugin.Data, error) { return fail() })
			if cause == "ran out of time" {
				hook = hook.WithTimeout(20 * time.Millisecond)
			}
			_, admin := running(apitest.OnSQLite(t), define("frail", hook), define("guard", hook.WithErrorPolicy(plugin.Abort)))
			admin.OK("POST /api/admin/plugins/frail/disable")
			if reply := admin.Do("POST /api/content/posts", `{"data":{"title":"Kept"}}`); reply.Status < 400 || strings.Contains(reply.Body, "hooks.example") {
				t.Errorf("with the policy abort: %d %s", reply.Status, reply.Body)
			}
			admin.OK("GET /api/content/posts").Has("total", "0")
			admin.OK("POST /api/admin/plugins/guard/disable")
			admin.Enable("frail")
			admin.OK("POST /api/content/posts", `{"data":{"title":"Kept"}}`).Has("item.data.title", `"Kept"`)
			apitest.Says(t, admin.OK("GET /api/admin/plugins/frail").Text("item.lastError"), "content:beforeSave", cause)
		})
	}
}

func TestAHookThatKeepsHangingIsPausedAndHoldsUpNoOtherWrite(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		var admin apitest.Client
		s, admin = running(s, define("slow", plugin.BeforeSave.Handle(func(ctx *plugin.Context, _ plugin.SaveEvent) (plugin.Data, error) {
			status := admin.Do("POST /api/settings", `{"tagline":"written meanwhile"}`).Status
			<-ctx.Done()
			return nil, errors.Join(d.note(status, ctx.KV.Set("late", 1) != nil), ctx.Err())
		}).WithTimeout(20*time.Millisecond)))
		for range 5 {
			admin.Create("posts", `{"data":{}}`)
		}
		d.await(t, s, "200 true", "200 true", "200 true")
		s.Advance(time.Minute)
		admin.Create("posts", `{"data":{}}`)
		d.await(t, s, "200 true")
	})
}

func listener(d *diary) plugin.Plugin {
	p := define("listener", plugin.AfterDelete.Handle(func(_ *plugin.Context, e plugin.DeleteEvent) error { return d.note("delete", e.Permanent) }))
	for _, signal := range []plugin.Signal[plugin.EntryEvent]{plugin.AfterSave, plugin.AfterPublish, plugin.AfterUnpublish, plugin.AfterRestore, plugin.AfterSchedule, plugin.AfterUnschedule} {
		p.Hooks = append(p.Hooks, signal.Handle(func(_ *plugin.Context, e plugin.EntryEvent) error {
			return d.note(strings.TrimPrefix(signal.Name, "content:after"), e.Content.Data.Text("title"), e.Content.Status, e.IsNew)
		}))
	}
	return p
}

func TestAfterHooksFollowCommittedChangesInOrder(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		s, admin := running(s, define("first", plugin.AfterSave.Handle(func(*plugin.Context, plugin.EntryEvent) error { panic("oh") })), listener(&d))
		entry := admin.Publish("posts", `{"data":{"title":"One"}}`)
		admin.Do("PUT "+entry, `{"data":{"title":7}}`).Invalid("title")
		admin.OK("PUT "+entry, `{"data":{"title":"Two"}}`)
		admin.OK("POST " + entry + "/unpublish")
		admin.OK("POST "+entry+"/schedule", `{"scheduledAt":"2090-01-01T00:00:00Z"}`)
		for _, step := range []string{"DELETE /schedule", "DELETE ", "POST /restore", "DELETE ", "DELETE /permanent"} {
			admin.OK(strings.Replace(step, " ", " "+entry, 1))
		}
		d.await(t, s, "Save One draft true", "Publish One published false", "Save Two published false", "Unpublish Two draft false", "Schedule Two scheduled false",
			"Unschedule Two draft false", "delete false", "Restore Two draft false", "delete false", "delete true")
	})
}

func TestAfterHooksWaitForAServerAndRunOnceAmongConcurrentNodes(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		command := s.WithPlugins(listener(&d))
		admin := command.Admin()
		admin.Collection("posts", "title string")
		admin.Enable("listener")
		var want []string
		for _, title := range strings.Split("abcdefghijklmnopqrst", "") {
			admin.Create("posts", `{"data":{"title":%q}}`, title)
			want = append(want, "Save "+title+" draft true")
		}
		first, second := command.Node(), command.Node()
		first.StartJobs()
		second.StartJobs()
		settle(t, first)
		d.await(t, s, want...)
	})
}

func TestPluginsCannotKeepEachOtherGoing(t *testing.T) {
	var d diary
	editor := func(id string) plugin.Plugin {
		return granted(define(id, plugin.AfterSave.Handle(func(ctx *plugin.Context, e plugin.EntryEvent) error {
			_, err := ctx.Content.Update("posts", e.Content.ID, plugin.EntryInput{Data: plugin.Data{}.With("body", id)})
			return d.note(id, err)
		})), plugin.ContentWrite)
	}
	s, admin := running(apitest.OnSQLite(t), editor("a"), editor("b"))
	admin.Create("posts", `{"data":{}}`)
	settle(t, s)
	d.await(t, s, "a <nil>", "b <nil>", "b <nil>", "a <nil>")
	admin.OK("GET /api/audit?limit=1").Has("items.0.via", `"plugin"`).Has("items.0.details.plugin", `"a"`)
}

func TestMediaHooks(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		s, admin := running(s, define("files",
			plugin.BeforeUpload.Handle(func(_ *plugin.Context, e plugin.UploadEvent) (*plugin.Upload, error) {
				if e.File.Type == "application/pdf" {
					return nil, plugin.Refuse("Pictures only.")
				}
				return &plugin.Upload{Name: map[string]string{"a.png": "new.png", "b.png": "b.pdf"}[e.File.Name]}, nil
			}),
			plugin.AfterUpload.Handle(func(_ *plugin.Context, e plugin.MediaEvent) error { return d.note(e.Media.Filename, e.Media.MimeType) })))
		admin.Upload("a.pdf", apitest.PDF()).Refused(400, "PLUGIN_REFUSED")
		admin.Upload("a.png", apitest.PNG(2, 2)).OK().Has("item.filename", `"new.png"`)
		admin.Upload("b.png", apitest.PNG(2, 2)).OK().Has("item.filename", `"b.png"`)
		d.await(t, s, "new.png image/png", "b.png image/png")
		if stored := s.Stored(); len(stored) != 2 {
			t.Errorf("stored %q", stored)
		}
	})
}

func TestCommentHooks(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		var d diary
		s, admin := running(s, define("moderator",
			plugin.BeforeComment.Handle(func(_ *plugin.Context, e plugin.CommentEvent) (*plugin.CommentEvent, error) {
				if e.Comment.Body == "buy" {
					return nil, plugin.Refuse("No.")
				}
				e.Comment.Body, e.Metadata = strings.ReplaceAll(e.Comment.Body, "darn", ""), e.Metadata.With("seen", "yes")
				return &e, nil
			}),
			plugin.ModerateComment.Handle(func(_ *plugin.Context, e plugin.ModerateEvent) (*plugin.Verdict, error) {
				if e.PriorApprovedCount > 0 {
					return nil, nil
				}
				return &plugin.Verdict{Status: "approved"}, nil
			}),
			plugin.AfterComment.Handle(func(_ *plugin.Context, e plugin.CommentEvent) error {
				return d.note(e.Comment.Body, e.Comment.Status, e.Metadata.Text("seen"), e.Content.Title)
			}),
			plugin.AfterModerate.Handle(func(_ *plugin.Context, e plugin.ModeratedEvent) error {
				return d.note(e.PreviousStatus, e.NewStatus, e.Moderator.ID)
			})))
		admin.OK("PUT /api/schema/collections/posts", `{"commentsEnabled":true,"commentsModeration":"all"}`)
		admin.Publish("posts", `{"data":{"title":"Post"}}`)
		say := func(body string) apitest.Reply {
			return s.Anybody().Do("POST /api/comments/posts/post", `{"authorName":"A","authorEmail":"a@example.com","body":%q}`, body)
		}
		say("buy").Refused(400, "PLUGIN_REFUSED")
		first := say("darn good").OK().Has("status", `"approved"`).Text("id")
		say("darn").OK().Has("status", `"pending"`)
		admin.OK("PUT /api/admin/comments/"+first+"/status", `{"status":"spam"}`)
		d.await(t, s, "good approved yes Post", "darn pending yes Post", "approved spam "+admin.ID)
	})
}

func TestMailHooksNeverHearOfAccountMail(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		var d diary
		watcher := granted(define("watcher",
			plugin.BeforeEmail.Handle(func(_ *plugin.Context, e plugin.EmailEvent) (*plugin.Message, error) {
				if e.Message.Subject == "Stop" {
					return nil, plugin.Refuse("Not that.")
				}
				e.Message.Subject = "[seen] " + e.Message.Subject
				return &e.Message, nil
			}),
			plugin.AfterEmail.Handle(func(_ *plugin.Context, e plugin.EmailEvent) error { return d.note(e.Source, e.Message.Subject) })), plugin.EmailEvents)
		carrier := granted(define("carrier", plugin.DeliverEmail.Handle(func(_ *plugin.Context, e plugin.EmailEvent) error { return d.note("carried", e.Message.To) })), plugin.EmailTransport)
		sender := probing(granted(define("sender"), plugin.EmailSend))
		// The server that has the inbox lacks these plugins, so it must run no more jobs.
		next := s.WithPlugins(watcher, carrier, sender.Plugin)
		s.Stop()
		next.StartJobs()
		admin := next.Admin()
		admin.Enable("watcher", "sender")
		send := func(subject string) {
			sender.must(admin, func(ctx *plugin.Context) error {
				return ctx.Email.Send(plugin.Message{To: "reader@example.com", Subject: subject, Text: "Hello"})
			})
			next.AwaitJobs()
		}
		send("Stop")
		send("News")
		apitest.Says(t, string(inbox.Next().Data), "Subject: [seen] News", "Hello")
		d.await(t, next, "sender [seen] News")
		admin.OK("GET /api/email/log").Has("items.#.status", `["sent","failed"]`)

		admin.Enable("carrier")
		admin.OK("POST /api/auth/invite", `{"email":"new@example.com"}`)
		inbox.Token("new@example.com")
		send("More")
		settle(t, next)
		d.await(t, next, "carried reader@example.com", "sender [seen] More")

		sender.must(admin, func(ctx *plugin.Context) error {
			return ctx.Email.Send(plugin.Message{To: "reader@example.com", Subject: "Your link", Text: "Hello", Secret: true})
		})
		apitest.Says(t, string(inbox.Next().Data), "Subject: Your link")
		next.AwaitJobs()
		settle(t, next)
		d.await(t, next)
	})
}

func TestTheLatestFailureIsKept(t *testing.T) {
	_, admin := running(apitest.OnSQLite(t), define("frail", plugin.BeforeSave.Handle(func(_ *plugin.Context, e plugin.SaveEvent) (plugin.Data, error) {
		return nil, errors.New(e.Content.Text("title"))
	})))
	for _, title := range []string{"first", "second"} {
		admin.Create("posts", `{"data":{"title":%q}}`, title)
		admin.OK("GET /api/admin/plugins/frail").Has("item.lastError", `"content:beforeSave: `+title+`"`)
	}
}
