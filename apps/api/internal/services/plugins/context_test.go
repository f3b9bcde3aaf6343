package plugins_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestWithoutACapabilityAPluginReachesNothing(t *testing.T) {
	p := probing(granted(define("bare"), plugin.MediaRead))
	_, admin := running(apitest.OnSQLite(t), p.Plugin)
	p.must(admin, func(ctx *plugin.Context) error {
		failure := func(_ any, err error) error { return err }
		for i, err := range []error{
			failure(ctx.Content.Get("posts", "x")), failure(ctx.Content.List("posts", plugin.EntryQuery{})), failure(ctx.Content.Create("posts", plugin.EntryInput{})),
			failure(ctx.Content.Update("posts", "x", plugin.EntryInput{})), failure(ctx.Content.Delete("posts", "x")),
			failure(ctx.Taxonomies.All("")), failure(ctx.Taxonomies.Terms("tag", "")), failure(ctx.Taxonomies.EntryTerms("posts", "x")),
			failure(ctx.Media.Upload("a.png", "", nil)), failure(ctx.Media.Delete("x")),
			failure(ctx.Users.Get("x")), failure(ctx.Users.ByEmail("x")), failure(ctx.Users.List(plugin.UserQuery{})),
			ctx.Email.Send(plugin.Message{}), ctx.Storage("undeclared").Put("x", 1), ctx.Settings.Set("undeclared", 1),
		} {
			if !errors.Is(err, plugin.ErrUndeclared) {
				return fmt.Errorf("call %d: %w", i, err)
			}
		}
		return nil
	})
}

func TestCapabilitiesReachOneSite(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := probing(granted(define("able"), plugin.ContentWrite, plugin.MediaWrite, plugin.UsersRead, plugin.TaxonomiesRead))
		s, admin := running(s, p.Plugin)
		s.AddSite("rival")
		rival := s.Member("rival", contracts.Admin)
		rival.Collection("posts", "title string")
		theirs, theirFile := apitest.ID(rival.Publish("posts", `{"data":{"title":"Theirs"}}`)), rival.Image()
		ask := func(fn func(*plugin.Context) (any, error)) apitest.Reply { return p.do(admin, fn) }

		ask(func(c *plugin.Context) (any, error) { return c.Content.Get("posts", theirs) }).Has("result", "null")
		ask(func(c *plugin.Context) (any, error) { return c.Content.Delete("posts", theirs) }).Has("result", "false")
		ask(func(c *plugin.Context) (any, error) { return c.Media.Get(theirFile) }).Has("result", "null")
		ask(func(c *plugin.Context) (any, error) { return c.Users.ByEmail(rival.Email) }).Has("result", "null")
		ask(func(c *plugin.Context) (any, error) { return c.Users.Get(admin.ID) }).Has("result.role", "50")
		ask(func(c *plugin.Context) (any, error) { return c.Users.List(plugin.UserQuery{Role: 50}) }).Has("result.items.#.id", `["`+admin.ID+`"]`)

		id := ask(func(c *plugin.Context) (any, error) {
			return c.Content.Create("posts", plugin.EntryInput{Data: values(`{"title":"Ours"}`)})
		}).Has("result.status", `"draft"`).Text("result.id")
		// F02: a list that names no status has no draft.
		ask(func(c *plugin.Context) (any, error) { return c.Content.List("posts", plugin.EntryQuery{}) }).Has("result.items", "[]")
		ask(func(c *plugin.Context) (any, error) {
			return c.Content.List("posts", plugin.EntryQuery{Status: "all", OrderBy: "-title"})
		}).Has("result.items.#.slug", `["ours"]`)
		ask(func(c *plugin.Context) (any, error) {
			return c.Content.Update("posts", id, plugin.EntryInput{Data: values(`{"body":"B"}`)})
		}).Has("result.data", `{"body":"B","title":"Ours"}`)
		for data, cause := range map[string]string{`{"nothing":1}`: "invalid: nothing", `{"title":"\u0000"}`: "invalid: "} {
			apitest.Says(t, ask(func(c *plugin.Context) (any, error) {
				return c.Content.Update("posts", id, plugin.EntryInput{Data: values(data)})
			}).Text("error"), cause)
		}

		admin.OK("POST /api/taxonomies/tag/terms", `{"slug":"go","label":"Go"}`)
		admin.OK("PUT /api/content/posts/"+id, `{"taxonomies":{"tag":["go"]}}`)
		apitest.Says(t, ask(func(c *plugin.Context) (any, error) { return c.Taxonomies.All("") }).JSON("result.#.name"), `"tag"`)
		ask(func(c *plugin.Context) (any, error) { return c.Taxonomies.Terms("tag", "") }).Has("result.#.label", `["Go"]`)
		ask(func(c *plugin.Context) (any, error) { return c.Taxonomies.EntryTerms("posts", id) }).Has("result.#.slug", `["go"]`)

		// An editor who has the entry open keeps it.
		admin.OK("POST /api/content/posts/" + id + "/lock")
		apitest.Says(t, ask(func(c *plugin.Context) (any, error) { return c.Content.Delete("posts", id) }).Text("error"), "conflict: ")
		admin.OK("DELETE /api/content/posts/" + id + "/lock")
		ask(func(c *plugin.Context) (any, error) { return c.Content.Delete("posts", id) }).Has("result", "true")

		file := ask(func(c *plugin.Context) (any, error) {
			return c.Media.Upload("a.png", "image/png", strings.NewReader(apitest.PNG(2, 2)))
		}).Text("result.id")
		ask(func(c *plugin.Context) (any, error) { return c.Media.List(plugin.MediaQuery{MimeType: "image/"}) }).Has("result.items.#.id", `["`+file+`"]`)
		ask(func(c *plugin.Context) (any, error) { return c.Media.Delete(file) }).Has("result", "true")
	})
}

func TestAPluginFetchesOnlyFromItsHostsThroughTheGuard(t *testing.T) {
	listed := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/away" {
			http.Redirect(w, r, "http://"+strings.Replace(r.Host, "127.0.0.1", "localhost", 1), http.StatusFound)
		}
		_, _ = io.WriteString(w, "reached")
	}))
	unlisted := httptest.NewServer(listed.Config.Handler)
	t.Cleanup(listed.Close)
	t.Cleanup(unlisted.Close)
	p := probing(granted(define("caller"), plugin.NetworkRequest))
	p.Manifest.AllowedHosts = []string{"127.0.0.1"}
	address := listed.Listener.Addr().String()
	_, admin := running(apitest.OnSQLite(t).With(apitest.Settings{"outbound-allow": address + "," + strings.Replace(address, "127.0.0.1", "localhost", 1)}), p.Plugin)
	for url, want := range map[string]string{listed.URL: "reached", listed.URL + "/away": "the host localhost is not declared", unlisted.URL: "refused"} {
		apitest.Says(t, p.do(admin, func(ctx *plugin.Context) (any, error) {
			response, err := ctx.HTTP.Get(url)
			if err != nil {
				return nil, err
			}
			defer response.Body.Close()
			body, err := io.ReadAll(response.Body)
			return string(body), err
		}).Body, want)
	}
}

func TestConcurrentIncrementsAndUniqueRecordsAreExact(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		p := define("tally")
		p.Manifest.Storage = map[string]plugin.Indexes{"seats": {Unique: []plugin.Index{{"number"}}}}
		p.Routes = []plugin.Route{plugin.Post("add", func(ctx *plugin.Context, _ plugin.Request, _ struct{}) ([2]int64, error) {
			n, err := ctx.KV.Increment("n", 1)
			if taken := ctx.Storage("seats").Put(fmt.Sprint(n), map[string]int64{"number": n % 3}); !errors.Is(taken, plugin.ErrConflict) {
				err = errors.Join(err, taken)
			}
			seats, uncounted := ctx.Storage("seats").Count(nil)
			return [2]int64{n, int64(seats)}, errors.Join(err, uncounted)
		})}
		s, admin := running(s, p)
		var all sync.WaitGroup
		for _, node := range []*apitest.Server{s, s.Node()} {
			for range 20 {
				all.Go(func() { admin.At(node).Do("POST /api/plugins/tally/add") })
			}
		}
		all.Wait()
		apitest.Says(t, admin.OK("POST /api/plugins/tally/add").Body, "[41,3]")
	})
}
