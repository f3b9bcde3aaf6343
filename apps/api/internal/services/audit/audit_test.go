package audit_test

import (
	"slices"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestEveryChangeIsRecordedInOrder(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string")
		entry := admin.Publish("posts", `{"data":{"title":"One"}}`)
		revision := admin.OK("GET " + entry).Text("item.liveRevisionId")
		want := []string{"collection.created", "field.created", "content.created", "content.published"}
		const schema, body = "/api/schema/collections/posts", `{"data":{},"label":"L","scheduledAt":"2090-01-01T00:00Z","fieldSlugs":[]}`
		for _, step := range [][2]string{
			{"PUT " + entry, "content.updated"},
			{"POST " + entry + "/discard-draft", "content.draft_discarded"},
			{"POST /api/revisions/" + revision + "/restore", "content.revision_restored"},
			{"POST " + entry + "/schedule", "content.scheduled"},
			{"DELETE " + entry + "/schedule", "content.unscheduled"},
			{"POST " + entry + "/unpublish", "content.unpublished"},
			{"POST " + entry + "/lock", "content.locked"},
			{"DELETE " + entry + "/lock", "content.unlocked"},
			{"POST " + entry + "/duplicate", "content.created"},
			{"DELETE " + entry, "content.trashed"},
			{"POST " + entry + "/restore", "content.restored"},
			{"DELETE " + entry, "content.trashed"},
			{"DELETE " + entry + "/permanent", "content.deleted"},
			{"PUT " + schema + "/fields/title", "field.updated"},
			{"POST " + schema + "/fields/reorder", "collection.updated"},
			{"DELETE " + schema + "/fields/title", "field.deleted"},
			{"PUT " + schema, "collection.updated"},
			{"DELETE " + schema + "?force=true", "collection.deleted"},
		} {
			admin.OK(step[0], body)
			want = append(want, step[1])
		}
		slices.Reverse(want)
		if got := admin.Walk("/api/audit?limit=5&actorId="+admin.ID, "action"); !slices.Equal(got, want) {
			t.Errorf("got  %v\nwant %v", got, want)
		}
	})
}

func TestFilters(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.SetClock("2030-01-01T12:00:00Z")
		admin, author := s.Admin(), s.As(contracts.Author)
		admin.Collection("posts")
		s.SetClock("2030-01-02T12:00:00Z")
		entry := author.Publish("posts", `{"slug":"a","data":{}}`)

		const both = `["content.published","content.created"]`
		for query, want := range map[string]string{
			"targetId=" + apitest.ID(entry): both, "targetType=content": both, "actorId=" + author.ID: both, "from=2030-01-02": both,
			"collection=posts&to=2030-01-01": `["collection.created"]`, "action=content.deleted": `[]`,
		} {
			admin.OK("GET /api/audit?"+query).Has("items.#.action", want)
		}
		admin.OK("GET /api/audit?action=content.published").
			Has("items.#.[actorId,actorName,via,targetId,collection]", `[["`+author.ID+`","author","token","`+apitest.ID(entry)+`","posts"]]`)
		admin.Do("GET /api/audit?limit=101&from=x").Invalid("limit", "from")
		admin.Do("GET /api/audit?cursor=x").Refused(400, "INVALID_CURSOR")
	})
}

func TestAChangeWhoseRecordCannotBeWrittenDoesNotHappen(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts")
		entry := admin.Create("posts", `{"slug":"a","data":{}}`)

		s.Exec("ALTER TABLE _pilcrow_audit RENAME TO away")
		admin.Do("POST "+entry+"/publish").Refused(500, "INTERNAL_ERROR")
		admin.Field("posts", "title string").Refused(500, "INTERNAL_ERROR")
		s.Exec("ALTER TABLE away RENAME TO _pilcrow_audit")

		admin.OK("GET "+entry).Has("item.status", `"draft"`)
		admin.OK("GET "+entry+"/revisions").Has("total", "0")
		admin.Field("posts", "title integer").OK()
	})
}
