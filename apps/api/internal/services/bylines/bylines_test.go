package bylines_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestEntriesAreCreditedAndReadersLearnOfNoAccount(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		const bylines = "/api/admin/bylines"
		s.AddSite("rival")
		admin, rival, reader := s.Admin(), s.Member("rival", contracts.Admin), s.Anybody()
		admin.Collection("posts", "title string")
		staff := admin.OK("POST "+bylines, `{"displayName":"The Desk","userId":%q,"avatarMediaId":%q}`, admin.ID, admin.Image()).Text("id")
		guest := admin.OK("POST "+bylines, `{"slug":"guest","displayName":"A Guest","isGuest":true}`).Text("id")
		admin.Do("POST "+bylines, `{"displayName":"The Desk"}`).Refused(409, "CONFLICT", "slug")
		admin.Do("PUT "+bylines+"/"+guest, `{"userId":%q}`, admin.ID).Refused(409, "CONFLICT", "userId")
		admin.Do("PUT "+bylines+"/"+guest, `{"userId":%q}`, rival.ID).Invalid("userId")
		admin.Do("PUT "+bylines+"/"+guest, `{"avatarMediaId":%q}`, rival.Image()).Invalid("avatarMediaId")
		admin.Do("PUT "+bylines+"/"+guest, `{"websiteUrl":"javascript:x"}`).Invalid("websiteUrl")
		admin.OK("GET "+bylines+"?isGuest=false").Has("items.#.slug", `["the-desk"]`)

		post := admin.Publish("posts", `{"data":{"title":"A"}}`)
		admin.OK("GET "+post).Has("item.[primaryBylineId,bylines.0.source]", `["`+staff+`","inferred"]`)
		admin.OK("GET /api/content/posts?bylines=__none__").Has("total", "1")
		admin.Do("PUT "+post, `{"bylines":[{"bylineId":%q}]}`, rival.OK("POST "+bylines, `{"displayName":"X"}`).Text("id")).Invalid("bylines.0.bylineId")
		admin.OK("PUT "+post, `{"bylines":[{"bylineId":%q,"roleLabel":"Words"},{"bylineId":%q,"roleLabel":null}]}`, guest, staff)
		admin.OK("GET /api/content/posts?bylines="+guest).Has("items.0.bylines.#.[byline.slug,roleLabel,sortOrder]", `[["guest","Words",0],["the-desk",null,1]]`)

		admin.OK("POST "+bylines+"/"+staff+"/translations", `{"locale":"fr","displayName":"La Rédaction"}`)
		french := reader.OK("GET " + apitest.Public(admin.Publish("posts", `{"locale":"fr","translationOf":%q,"data":{"title":"F"}}`, apitest.ID(post))))
		if french.Has("item.bylines.#.displayName", `["A Guest","La Rédaction"]`); strings.Contains(french.Body, admin.ID) || french.Text("item.bylines.1.avatarUrl") == "" {
			t.Errorf("got %s", french.Body)
		}
		admin.OK("DELETE " + bylines + "/" + guest)
		reader.OK("GET "+apitest.Public(post)).Has("item.bylines.#.slug", `["the-desk"]`)
	})
}
