package settings_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestSettingsMergeClearAndRefuseTogether(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		const update = "POST /api/settings"
		admin.OK("GET /api/settings").Has("@this", "{}")
		admin.Do(update, `{"logo":{"mediaId":"m"}}`).Invalid("logo.mediaId")
		admin.OK(update, `{"logo":{"mediaId":%q},"social":{"github":"a","twitter":"b"},"timezone":"Asia/Tokyo","unknown":1}`, admin.Image())
		admin.OK(update, `{"logo":null,"social":{"github":null,"youtube":"c"},"staging":false}`)

		admin.Do(update, `{"title":"Lost","favicon":{},"postsPerPage":101,"seo":{"robotsTxt":1},"social":[],"timezone":"Local","url":"ftp://x"}`).
			Invalid("favicon.mediaId", "postsPerPage", "seo.robotsTxt", "social", "timezone", "url")
		admin.OK("GET /api/settings").Has("@this", `{"social":{"twitter":"b","youtube":"c"},"staging":false,"timezone":"Asia/Tokyo"}`)
		admin.OK("GET /api/audit?action=settings.updated").Has("items.#.details.names", `[["logo","social","staging"],["logo","social","timezone"]]`)
	})
}
