package content_test

import (
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const edit = `{"data":{"title":"Edited"}}`

func TestAContributorEditsOnlyTheirOwnDrafts(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		contributor := s.As(contracts.Contributor)
		own := contributor.Create("posts", `{"data":{"title":"Mine"}}`)
		contributor.OK("PUT "+own, edit)
		contributor.Do("POST " + own + "/publish").Forbidden()
		contributor.Do("DELETE " + own).Forbidden()
		contributor.Do("PUT "+own, `{"publishedAt":"2001-01-01T00:00Z"}`).Forbidden()
		contributor.Do("POST /api/content/posts", `{"data":{},"publishedAt":"2001-01-01T00:00Z"}`).Forbidden()
		contributor.Do("PUT "+admin.Create("posts", `{"data":{}}`), edit).Forbidden()

		// An edit of a scheduled entry would go live unseen.
		admin.OK("POST "+own+"/schedule", `{"scheduledAt":"2090-01-01T00:00Z"}`)
		contributor.Do("PUT "+own, edit).Forbidden()
		admin.OK("POST " + own + "/publish")
		contributor.Do("PUT "+own, edit).Forbidden()
	})
}

func TestAnAuthorRunsTheirOwnEntries(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		author := s.As(contracts.Author)
		own := author.Publish("posts", `{"data":{"title":"Mine"}}`)
		author.OK("PUT "+own, edit)
		author.Do("PUT "+own, `{"authorId":%q}`, admin.ID).Forbidden()
		author.OK("DELETE " + own)
		author.Do("DELETE " + own + "/permanent").Forbidden()
		author.OK("POST " + own + "/restore")
		author.OK("GET /api/content/posts/authors").Has("items.#.name", `["author"]`)

		admin.OK("PUT "+own, `{"authorId":null}`)
		author.Do("PUT "+own, edit).Forbidden()
	})
}

func TestALockHoldsOthersOffUntilItIsOverriddenTakenOrExpired(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, first apitest.Client) {
		second := s.As(contracts.Editor)
		entry := first.Create("posts", `{"data":{"title":"Shared"}}`)
		lock := entry + "/lock"
		first.OK("GET "+lock).Has("@this", `{"enabled":true,"heldByCaller":false,"holder":null}`)
		first.OK("POST "+lock).Has("heldByCaller", "true")
		first.OK("PUT "+entry, edit)

		second.OK("POST "+lock).Has("[heldByCaller,holder.userName]", `[false,"admin"]`)
		second.OK("DELETE "+lock).Has("released", "false")
		for _, request := range []string{"PUT " + entry, "POST " + entry + "/publish", "POST " + entry + "/discard-draft", "DELETE " + entry} {
			if holder := second.Do(request, edit).Refused(409, "ENTRY_LOCKED").Error("details.userId"); holder != first.ID {
				t.Errorf("%s names %q as the holder", request, holder)
			}
		}
		second.OK("PUT "+entry, `{"data":{},"overrideLock":true}`)

		second.OK("POST "+lock, `{"takeover":true}`).Has("heldByCaller", "true")
		s.Advance(6 * time.Minute)
		second.OK("POST " + lock)
		s.Advance(6 * time.Minute)
		first.Do("PUT "+entry, edit).Refused(409, "ENTRY_LOCKED")
		s.Advance(2 * time.Minute)
		first.OK("PUT "+entry, edit)

		second.OK("POST " + lock)
		second.OK("DELETE "+lock).Has("released", "true")
		second.OK("POST " + lock)
		first.OK("DELETE " + entry + "?overrideLock=true")
		first.OK("POST " + entry + "/restore")

		first.OK("PUT /api/schema/collections/posts", `{"editLocking":false}`)
		second.OK("POST "+lock).Has("@this", `{"enabled":false,"heldByCaller":false,"holder":null}`)
	})
}
