package comments_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const onPost, queue, posts = "/api/comments/posts/hello", "/api/admin/comments", "PUT /api/schema/collections/posts"

func blog(s *apitest.Server, moderation string) apitest.Client {
	admin := s.Admin()
	admin.Collection("posts", "title string")
	admin.OK(posts, `{"commentsEnabled":true,"commentsModeration":%q}`, moderation)
	admin.Publish("posts", `{"data":{"title":"Hello"}}`)
	return admin
}

func say(reader apitest.Client, email, body string, more ...string) apitest.Reply {
	return reader.Do("POST "+onPost, `{"authorName":"A reader","authorEmail":%q,"body":%q%s}`, email, body, strings.Join(more, ""))
}

func TestAFirstCommentWaitsAndThreadsShowNoAddress(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := blog(s, "first_time"), s.Anybody().From("203.0.113.7")
		first := say(reader, "A@example.com", "<b>First</b>").OK().Has("status", `"pending"`).Text("id")
		say(reader, "a@example.com", "<b>First</b>").Has("id", `"`+first+`"`)
		say(reader, "b@example.com", "Reply", `,"parentId":"`+first+`"`).Missing()
		reader.OK("GET "+onPost).Has("[items,total]", "[[],0]")

		admin.OK("PUT "+queue+"/"+first+"/status", `{"status":"approved"}`)
		reply := say(reader, "a@example.com", "Reply", `,"parentId":"`+first+`"`).Has("status", `"approved"`).Text("id")
		say(s.Session(s.As(contracts.Subscriber)), "", "Deeper", `,"parentId":"`+reply+`"`).Has("status", `"approved"`)
		say(admin, "c@example.com", "By a site's server").Has("status", `"pending"`)
		thread := reader.OK("GET "+onPost+"?threaded=true").Has("[total,items.#.body,items.0.replies.#.isRegisteredUser]", `[3,["<b>First</b>"],[false,true]]`)
		if strings.Contains(thread.Body, "@") || strings.Contains(s.Rows("_pilcrow_comments", "_pilcrow_audit"), "203.0.113.7") {
			t.Errorf("an address is shown or kept: %s", thread.Body)
		}
		if flat := reader.Walk(onPost+"?limit=2", "body"); len(flat) != 3 {
			t.Errorf("got %v", flat)
		}

		admin.OK("GET "+queue+"?status=pending&collection=posts&search=SERVER").Has("items.#.[collection,authorEmail]", `[["posts","c@example.com"]]`)
		admin.OK("GET "+queue+"/counts").Has("@this", `{"approved":3,"pending":1,"spam":0,"trash":0}`)
		admin.OK("PUT "+queue+"/"+first+"/status", `{"status":"spam"}`)
		reader.OK("GET "+onPost).Has("[items,total]", "[[],0]")
		s.As(contracts.Editor).Do("POST "+queue+"/bulk", `{"ids":[%q],"action":"delete"}`, first).Forbidden()
		admin.OK("POST "+queue+"/bulk", `{"ids":[%q,%q,"none"],"action":"delete"}`, first, reply).Has("affected", "2")
		admin.OK("DELETE /api/content/posts/hello")
		admin.OK("DELETE /api/content/posts/hello/permanent")
		admin.OK("GET "+queue).Has("items", "[]")
	})
}

func TestSpamGuards(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := blog(s, "none"), s.Anybody()
		if trapped := say(reader, "bot@example.com", "Buy", `,"website_url":"x"`).OK(); trapped.Status != 200 || s.Rows("_pilcrow_comments") != "" {
			t.Errorf("the honeypot gave %d", trapped.Status)
		}
		say(reader, "a@example.com", "See https://www.a.example and www.b.example").Has("status", `"approved"`)
		links := say(reader, "bot@example.com", "http://a.example http://b.example HTTP://c.example").Has("status", `"pending"`).Text("id")
		admin.OK("POST "+queue+"/bulk", `{"ids":[%q],"action":"spam"}`, links)
		admin.OK("GET "+queue+"/"+say(reader, "bot@example.com", "Again").Has("status", `"pending"`).Text("id")).Has("status", `"spam"`)
		say(reader, "nobody", strings.Repeat("x", 5001)).Invalid("authorEmail", "body")

		limited := s.With(apitest.Settings{"rate-limit": "on"}).Anybody()
		for n := range 20 {
			say(limited, "a@example.com", fmt.Sprint(n)).OK()
		}
		say(limited, "a@example.com", "One more").Refused(429, "RATE_LIMITED")
		s.Advance(90 * 24 * time.Hour)
		say(reader, "a@example.com", "Late").Refused(403, "COMMENTS_CLOSED")
		reader.OK("GET " + onPost)
	})
}

func TestCommentsAreAsClosedAsTheirEntry(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := blog(s, "none"), s.Anybody()
		say(reader, "a@example.com", "Hi").OK()
		admin.OK(posts, `{"delivery":"token"}`)
		reader.Do("GET "+onPost).Refused(404, "COLLECTION_NOT_FOUND")
		say(reader, "a@example.com", "Hi").Refused(404, "COLLECTION_NOT_FOUND")
		s.As(contracts.Subscriber).OK("GET "+onPost).Has("total", "1")
		admin.OK(posts, `{"delivery":"public","commentsEnabled":false}`)
		reader.Do("GET "+onPost+"/reactions").Refused(403, "COMMENTS_DISABLED")
		admin.OK("POST /api/content/posts/hello/unpublish")
		admin.Do("GET " + onPost).Missing()
	})
}

func TestEachReaderReactsOnceAndCanTakeItBack(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		const react = "POST " + onPost + "/reactions"
		blog(s, "none")
		one, two := s.Anybody().From("203.0.113.1"), s.Anybody().From("203.0.113.2")
		id := say(one, "a@example.com", "Hi").Text("id")
		one.OK(react, `{"commentId":%q}`, id).Has("[reacted,counts]", `[true,{"like":1}]`)
		two.OK(react, `{"commentId":%q,"reaction":"like"}`, id).Has("counts", `{"like":2}`)
		one.OK(react, `{"commentId":%q}`, id).Has("[reacted,counts]", `[false,{"like":1}]`)
		one.Do(react, `{"commentId":%q,"reaction":"<b>"}`, id).Invalid("reaction")
		one.Do(react, `{"commentId":"none"}`).Missing()
		one.OK("GET "+onPost+"/reactions").Has("[reactions."+id+",viewer]", `[{"like":1},{}]`)
		two.OK("GET "+onPost+"/reactions").Has("viewer."+id, `["like"]`)
	})
}
