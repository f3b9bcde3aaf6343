package content_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func schedule(admin apitest.Client, entry, at string) apitest.Reply {
	return admin.Do("POST "+entry+"/schedule", `{"scheduledAt":%q}`, at)
}

func awaitPublication(s *apitest.Server, admin apitest.Client, entry string) {
	s.Eventually(entry+" is published", func() bool { return admin.OK("GET "+entry).JSON("item.scheduledAt") == "null" })
	admin.OK("GET "+entry).Has("item.status", `"published"`)
}

func TestReadersSeeTheOldEntryUntilTheSchedulerSwitchesAllOfIt(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		s.SetClock("2030-01-01T00:00:00Z")
		edited, fresh := admin.Publish("posts", `{"slug":"old","data":{"title":"v1"}}`), admin.Create("posts", `{"slug":"fresh","data":{}}`)
		admin.OK("PUT "+edited, `{"slug":"new","data":{"title":"v2"}}`)
		schedule(admin, edited, "2030-03-01T08:00:00Z").OK()
		schedule(admin, fresh, "2030-03-01T08:00:00Z").OK()

		s.SetClock("2030-03-01T08:01:00Z")
		const list = "GET /api/public/content/posts"
		s.Anybody().OK(list).Has("items.#.[slug,data.title]", `[["old","v1"]]`)

		s.StartJobs()
		awaitPublication(s, admin, edited)
		awaitPublication(s, admin, fresh)
		s.Anybody().OK(list).Has("items.#.[slug,data.title]", `[["fresh"],["new","v2"]]`).Has("items.0.publishedAt", `"2030-03-01T08:00:00.000Z"`)
	})
}

func TestAScheduleIsAnInstantWhateverItsOffset(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		s.SetClock("2030-01-01T00:00:00Z")
		var entries []string
		for _, at := range []string{"2030-03-01T09:00:00+09:00", "2030-02-28T19:00:00-05:00"} {
			entries = append(entries, admin.Create("posts", `{"data":{"title":"Timed"}}`))
			schedule(admin, entries[len(entries)-1], at).Has("item.scheduledAt", `"2030-03-01T00:00:00.000Z"`)
		}
		// Once this one is out, the scheduler has looked at the others too.
		earlier := admin.Create("posts", `{"slug":"earlier","data":{}}`)
		schedule(admin, earlier, "2030-02-28T23:00:00Z").OK()
		s.SetClock("2030-02-28T23:50:00Z")
		s.StartJobs()
		awaitPublication(s, admin, earlier)
		admin.OK("GET /api/public/content/posts").Has("items.#.slug", `["earlier"]`)

		s.SetClock("2030-03-01T00:00:00Z")
		for _, entry := range entries {
			awaitPublication(s, admin, entry)
		}
	})
}

func TestConcurrentSchedulersPublishOnceAndOnlyWhatIsStillScheduled(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		s.SetClock("2030-01-01T00:00:00Z")
		entries := map[string]string{}
		for _, slug := range []string{"cancelled", "moved", "trashed", "destroyed", "clashing", "twice"} {
			entries[slug] = admin.Create("posts", `{"slug":%q,"data":{}}`, slug)
			schedule(admin, entries[slug], "2030-02-01T00:00:00Z").OK()
		}
		schedule(admin, entries["twice"], "2030-02-01T00:00:00Z").OK()
		schedule(admin, entries["moved"], "2040-01-01T00:00:00Z").OK()
		admin.OK("DELETE " + entries["cancelled"] + "/schedule")
		admin.OK("DELETE " + entries["trashed"])
		admin.OK("POST " + entries["trashed"] + "/restore")
		admin.OK("DELETE " + entries["destroyed"])
		admin.OK("DELETE " + entries["destroyed"] + "/permanent")
		admin.OK("PUT "+entries["clashing"], `{"slug":"moved","data":{}}`)

		s.SetClock("2030-02-01T00:00:00Z")
		for range 3 {
			s.Node().StartJobs()
		}
		database := s.Database()
		s.Eventually("every due job is done", func() bool {
			done, err := database.Conn(t.Context()).NewSelect().Table("river_job").Where("state = 'completed'").Count(t.Context())
			return err == nil && done == 7
		})

		admin.OK("GET /api/audit?action=content.published").Has("items.#.[details.slug,via,actorId]", `[["twice","scheduler",null]]`)
		admin.OK("GET "+entries["twice"]+"/revisions").Has("total", "1")
		admin.OK("GET /api/audit?action=content.schedule_failed").Has("items.#.details.[slug,code]", `[["clashing","SLUG_CONFLICT"]]`)
		admin.OK("GET /api/content/posts?status=scheduled").Has("items.#.slug", `["moved"]`)
	})
}

func TestWhatCannotBePublishedCannotBeScheduled(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		entry := admin.Create("posts", `{"data":{}}`)
		for _, at := range []string{"2001-01-01T00:00:00Z", "2090-01-01", "2090-01-01T00:00:00", "9999-12-31T23:00:00-05:00", ""} {
			schedule(admin, entry, at).Invalid("scheduledAt")
		}
		schedule(admin, entry, "2090-01-01T00:00:00Z").Invalid("slug")
		admin.OK("PUT "+entry, `{"slug":"named"}`)
		schedule(admin, entry, "9999-12-31T00:00:00Z").OK()
		admin.OK("PUT /api/schema/collections/posts", `{"supports":["revisions","no-scheduling"]}`)
		schedule(admin, entry, "2090-01-01T00:00:00Z").Invalid("scheduledAt")
	})
}
