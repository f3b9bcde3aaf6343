package content_test

import (
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestALargeTotalIsRememberedForAMinute(t *testing.T) {
	withPosts(t, nil, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		const list = "GET /api/content/posts?limit=1"
		admin.Create("posts", `{"data":{"title":"Early"}}`)
		admin.Create("posts", `{"data":{"title":"Early"}}`)
		admin.OK(list).Has("total", "2")
		c, err := s.Schema.Collection(t.Context(), s.Operator("default"), "posts")
		if err == nil {
			_, err = s.Database().Writer().ExecContext(t.Context(), `
				INSERT INTO `+c.Table+` (id, site_id, status, locale, translation_group, version, created_at, updated_at)
				WITH RECURSIVE numbers (n) AS (SELECT 10002 UNION ALL SELECT n + 1 FROM numbers WHERE n < 29999)
				SELECT '000000000000000000000' || n, site_id, status, locale, 'group' || n, 1, created_at, updated_at
				FROM numbers, (SELECT * FROM `+c.Table+` LIMIT 1) AS original`)
		}
		if err != nil {
			t.Fatal(err)
		}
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
