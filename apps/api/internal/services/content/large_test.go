package content_test

import (
	"fmt"
	"net/url"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

// addDrafts adds posts by SQL, all older than any other. Their ids end in 10001 and up, and that number over 1,500 is their rank.
func addDrafts(t *testing.T, s *apitest.Server, count int) {
	t.Helper()
	c, err := s.Schema.Collection(t.Context(), s.Operator("default"), "posts")
	if err == nil {
		_, err = s.Database().Writer().ExecContext(t.Context(), fmt.Sprintf(`
			INSERT INTO %s (id, site_id, status, locale, translation_group, version, created_at, updated_at, f_rank)
			WITH RECURSIVE numbers (n) AS (SELECT 10001 UNION ALL SELECT n + 1 FROM numbers WHERE n < %d)
			SELECT '000000000000000000000' || n, '%s', 'draft', 'en', 'group' || n, 1, '2000-01-01T00:00:00.000Z', '2000-01-01T00:00:00.000Z', n / 1500
			FROM numbers`, c.Table, 10_000+count, c.SiteID))
	}
	if err != nil {
		t.Fatal(err)
	}
}

var indexedRank = []string{`rank integer "indexed":true`}

func TestRareAndCommonValuesOfAnIndexedFieldArePagedAlike(t *testing.T) {
	withPosts(t, indexedRank, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		addDrafts(t, s, 15_000)
		for _, c := range []struct{ ranks, total, newest, second string }{
			{"6", "499", "10499", "10498"}, {"7", "1500", "11999", "11998"}, {"7,8,9,10,11,12,14", "10500", "22499", "22498"},
		} {
			list := "GET /api/content/posts?limit=1&fieldFilters=" + url.QueryEscape(`{"rank":{"in":[`+c.ranks+`]}}`)
			const id = `["000000000000000000000%s"]`
			first := admin.OK(list).Has("total", c.total).Has("items.#.id", fmt.Sprintf(id, c.newest))
			admin.OK(list+"&cursor="+first.Text("nextCursor")).Has("items.#.id", fmt.Sprintf(id, c.second))
			admin.OK(list+"&page=2").Has("items.#.id", fmt.Sprintf(id, c.second))
		}
	})
}

func TestALargeTotalIsRememberedForAMinute(t *testing.T) {
	withPosts(t, indexedRank, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		const list = "GET /api/content/posts?limit=1"
		admin.Create("posts", `{"data":{"title":"Early"}}`)
		admin.Create("posts", `{"data":{"title":"Early"}}`)
		admin.OK(list).Has("total", "2")
		addDrafts(t, s, 19_998)
		admin.OK(list).Has("total", "20000")
		admin.Create("posts", `{"data":{"title":"Late"}}`)
		admin.OK(list).Has("total", "20000")
		admin.OK(list+"&q=early").Has("total", "2")
		admin.OK(list+"&status=draft").Has("total", "20001")
		admin.OK(list+"&page=20001").Has("total", "20001")

		admin.Create("posts", `{"data":{"title":"Later"}}`)
		admin.OK(list).Has("total", "20001")
		s.Advance(time.Minute)
		admin.OK(list).Has("total", "20002")
	})
}
