package changes_test

import (
	"bufio"
	"context"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// stream is a reader of /api/public/changes over a real connection.
type stream struct {
	t     *testing.T
	lines *bufio.Scanner
	id    string
}

func listen(t *testing.T, s *apitest.Server, query string, headers ...string) *stream {
	server := httptest.NewServer(s.Handler)
	t.Cleanup(server.Close)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, server.URL+"/api/public/changes"+query, nil)
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	response, err := server.Client().Do(request)
	if err != nil || response.Header.Get("Content-Type") != "text/event-stream" {
		t.Fatal(err, response)
	}
	t.Cleanup(func() { response.Body.Close() })
	return &stream{t: t, lines: bufio.NewScanner(response.Body)}
}

// next returns the next event's data, or nothing once the stream has ended.
func (s *stream) next() gjson.Result {
	for s.lines.Scan() {
		if name, value, _ := strings.Cut(s.lines.Text(), ": "); name == "id" {
			s.id = value
		} else if name == "data" {
			return gjson.Parse(value)
		}
	}
	if err := s.lines.Err(); err != nil {
		s.t.Fatal(err)
	}
	return gjson.Result{}
}

func (s *stream) expect(path, want string) {
	s.t.Helper()
	if event := s.next(); event.Get(path).Raw != want {
		s.t.Fatalf("got the event %s, want %s at %s", event.Raw, want, path)
	}
}

func TestAStreamNamesWhatWentStaleAndResumes(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, far := s.Admin(), s.Node()
		admin.Collection("posts", "title string")
		post := admin.Publish("posts", `{"slug":"a","data":{"title":"Old"}}`)
		here, there := listen(t, s, ""), listen(t, far, "")
		get := "GET " + apitest.Public(post)
		held := strings.Split(far.Anybody().OK(get).Header.Get("Cache-Tag"), ",")

		admin.OK("PUT "+post, `{"data":{"title":"New"}}`)
		admin.OK("POST " + post + "/publish")
		here.expect("[action,collection,id,slug]", `["content.published","posts","`+apitest.ID(post)+`","a"]`)
		if event := there.next(); !slices.ContainsFunc(event.Get("tags").Array(), func(tag gjson.Result) bool { return slices.Contains(held, tag.Str) }) {
			t.Errorf("%s names none of %v", event.Raw, held)
		}
		far.Anybody().OK(get).Has("item.data.title", `"New"`)

		admin.Publish("posts", `{"slug":"b","data":{}}`)
		admin.OK("DELETE " + post)
		for _, resumed := range []*stream{listen(t, s.Node(), "", "Last-Event-ID", here.id), listen(t, far, "?lastEventId="+here.id), here} {
			resumed.expect("slug", `"b"`)
			resumed.expect("action", `"content.trashed"`)
		}
		s.Anybody().With("Last-Event-ID", "-1").Do("GET /api/public/changes").Invalid("Last-Event-ID")
		if head := s.Anybody().Do("HEAD /api/public/changes"); head.Status != 200 {
			t.Errorf("HEAD got %d", head.Status)
		}
		s.Changes.EndWatchers()
		here.expect("@this", "")
	})
}

func TestAStreamTellsNothingOfDraftsClosedCollectionsOrOtherSites(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		admin, rival := s.Admin(), s.Member("acme", contracts.Admin)
		for _, delivery := range []string{"public", "token", "none"} {
			admin.Collection(delivery + "s")
			admin.OK("PUT /api/schema/collections/"+delivery+"s", `{"delivery":%q}`, delivery)
		}
		rival.Collection("publics")
		made := admin.OK("POST /api/tokens", `{"name":"Site","scopes":["delivery:read"]}`)
		token := made.Text("token")
		stranger, holder, theirs := listen(t, s, ""), listen(t, s, "", "Authorization", "Bearer "+token), listen(t, s, "?site=acme")
		rival.Publish("publics", `{"slug":"theirs","data":{}}`)
		admin.OK("DELETE " + admin.Create("publics", `{"slug":"draft","data":{}}`))
		for _, collection := range []string{"nones", "tokens", "publics"} {
			admin.Publish(collection, `{"slug":%q,"data":{}}`, collection)
		}
		stranger.expect("slug", `"publics"`)
		holder.expect("slug", `"tokens"`)
		holder.expect("slug", `"publics"`)
		admin.At(s.Node()).OK("DELETE /api/tokens/" + made.Text("info.id"))
		admin.Publish("tokens", `{"slug":"after","data":{}}`)
		holder.expect("@this", "")
		theirs.expect("slug", `"theirs"`)
		s.Owner().OK("PUT /api/sites/acme", `{"suspended":true}`)
		theirs.expect("@this", "")
	})
}

func TestTheLogIsBoundedAndAReaderFromBeyondItIsToldToDropEverything(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.OK("POST /api/settings", `{"title":"First"}`)
		s.Exec("INSERT INTO _pilcrow_changes SELECT site_id, 10099, tags, collection_id, action, collection, entry_id, slug FROM _pilcrow_changes WHERE number = 1")
		admin.OK("POST /api/settings", `{"title":"Second"}`)
		if rows := s.Rows("_pilcrow_changes"); strings.Count(rows, "\n") != 2 {
			t.Errorf("the log holds %s", rows)
		}
		if err := s.Changes.CatchUp(t.Context()); err != nil {
			t.Fatal(err)
		}
		for _, id := range []string{"1", "10000", "99999"} {
			resumed := listen(t, s, "", "Last-Event-ID", id)
			if resumed.expect("tags", `["site:`+admin.SiteID+`"]`); resumed.id != "10100" {
				t.Errorf("from %s it went on at %s", id, resumed.id)
			}
		}
	})
}

func TestAChangeThatIsUndoneLeavesNoNotice(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string")
		before := s.Rows("_pilcrow_changes")
		admin.OK("DELETE /api/schema/collections/posts/fields/title?dryRun=true")
		if after := s.Rows("_pilcrow_changes"); after != before {
			t.Errorf("a dry run left %s", after)
		}
	})
}
