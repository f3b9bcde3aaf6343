package previews_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestALinkShowsOneDraftUntilItExpiresOrItsMakerGoes(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, maker, reader := s.Admin(), s.As(contracts.Contributor), s.Anybody()
		admin.Collection("posts", "title string", `note string "private":true`, `next reference "validation":{"targetCollection":"posts"}`)
		admin.OK("POST /api/settings", `{"url":"https://example.com/"}`)
		post := admin.Publish("posts", `{"data":{"title":"Live","note":"x"}}`)
		admin.OK("PUT "+post, `{"slug":"next","data":{"title":"Draft"},"references":{"next":[%q]}}`, apitest.ID(admin.Publish("posts", `{"data":{"title":"Other"}}`)))
		open := func(body string) string {
			address, token, _ := strings.Cut(maker.OK("POST "+post+"/preview-url", body).Text("url"), "?_preview=")
			if address != "https://example.com/posts/next" {
				t.Errorf("the link is to %s", address)
			}
			return "GET /api/public/preview?token=" + token
		}
		short, long := open(`{"expiresIn":60}`), open(`{"expiresIn":"2d"}`)
		maker.Do("POST "+post+"/preview-url", `{"expiresIn":"31d"}`).Invalid("expiresIn")
		if caching := reader.OK(short).Has("item.data", `{"title":"Draft"}`).Header.Get("Cache-Control"); !strings.Contains(caching, "no-store") {
			t.Errorf("Cache-Control is %s", caching)
		}
		reader.OK(short+"&expand=next").Has("item.data.next.slug", `"other"`)
		s.AddSite("acme")
		reader.Do(short+"&site=acme").Refused(400, "INVALID_LINK")
		s.Advance(time.Minute)
		reader.Do(short).Refused(400, "INVALID_LINK")
		reader.OK(long)
		admin.OK("POST /api/users/" + maker.ID + "/disable")
		reader.Do(long).Refused(400, "INVALID_LINK")
	})
}
