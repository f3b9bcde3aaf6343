package content_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func priced(admin apitest.Client) (english, german string) {
	admin.Collection("wares", "title string", `price integer "translatable":false`)
	english = admin.Create("wares", `{"data":{"title":"Cup","price":1}}`)
	return english, admin.Create("wares", `{"locale":"de","translationOf":%q,"data":{"title":"Tasse"}}`, apitest.ID(english))
}

func TestEachLocalePublishesAloneButSharedValuesStayInStep(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, reader := s.Admin(), s.Anybody()
		english, german := priced(admin)
		admin.OK("POST " + english + "/publish")
		reader.Do("GET " + apitest.Public(german)).Missing()
		admin.OK("POST " + german + "/publish")

		admin.OK("PUT "+english, `{"data":{"title":"Mug","price":2}}`)
		stale := admin.OK("PUT "+german, `{"data":{"title":"Becher"}}`).Has("item.data.price", "1").Text("_rev")
		admin.OK("POST " + english + "/publish")
		reader.OK("GET "+apitest.Public(german)).Has("item.data", `{"price":2,"title":"Tasse"}`)
		admin.OK("GET "+german).Has("item.[data,status]", `[{"price":2,"title":"Becher"},"published"]`)
		admin.Do("PUT "+german, `{"_rev":%q,"data":{"price":1}}`, stale).Refused(409, "CONFLICT")

		// A locale's own pending price is not overwritten, and goes everywhere once it is published.
		admin.OK("PUT "+german, `{"data":{"price":9}}`)
		admin.OK("PUT "+english, `{"data":{"price":3}}`)
		admin.OK("POST " + english + "/publish")
		admin.OK("GET "+german).Has("item.[data.price,liveData.price]", "[9,3]")
		admin.OK("POST " + german + "/publish")
		reader.OK("GET "+apitest.Public(english)).Has("item.data", `{"price":9,"title":"Mug"}`)
	})
}

func TestWhileNoLocaleIsLiveSharedValuesFollowEachEdit(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		english, german := priced(admin)
		admin.OK("PUT "+english, `{"data":{"price":2}}`)
		admin.OK("GET "+german).Has("item.data.price", "2")
		admin.OK("POST " + english + "/discard-draft")
		admin.OK("GET "+german).Has("item.data.price", "1")
		admin.OK("PUT "+german, `{"data":{"price":null}}`)
		admin.OK("GET "+english).Has("item.data", `{"title":"Cup"}`)
	})
}

func TestATranslationIsNoWayToEditSomebodyElsesEntry(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, author := s.Admin(), s.As(contracts.Author)
		english, _ := priced(admin)
		admin.Field("wares", `like reference "validation":{"targetCollection":"wares"}`).OK()
		admin.OK("POST " + english + "/publish")
		admin.OK("PUT "+english, `{"data":{"price":2}}`)
		translation := `{"locale":%q,"translationOf":"` + apitest.ID(english) + `","data":{"title":"T"%s}%s}`

		french := author.Publish("wares", translation, "fr", "", "")
		author.Do("PUT "+french, `{"data":{"price":null}}`).Refused(403, "FORBIDDEN", "price")
		author.Do("PUT "+french, `{"references":{"like":[%q]}}`, apitest.ID(english)).Forbidden()
		author.Do("POST /api/content/wares", translation, "it", "", `,"references":{"like":["`+apitest.ID(english)+`"]}`).Forbidden()
		author.Do("POST " + author.Create("wares", translation, "es", `,"price":2`, "") + "/publish").Forbidden()
		author.OK("PUT "+french, `{"data":{"title":"Tasse","price":1},"references":{"like":[]}}`)
		author.OK("POST " + french + "/publish")
		s.Anybody().OK("GET "+apitest.Public(english)).Has("item.data.price", "1")
	})
}

func TestASitesLocalesBindNewEntries(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, other := s.Admin(), s.Node()
		admin.Collection("posts", "title string")
		admin.At(other).OK("POST /api/content/posts", `{"locale":"tlh","data":{}}`)
		admin.Do("POST /api/settings", `{"locales":["de","DE","no good"]}`).Invalid("locales.1", "locales.2")
		admin.Do("POST /api/settings", `{"locales":["de"],"defaultLocale":"fr","localeFallbacks":{"de":["it"]}}`).Invalid("defaultLocale", "localeFallbacks.de.0")
		admin.OK("POST /api/settings", `{"locales":["de","pt-BR"],"defaultLocale":"pt-BR"}`)

		admin.OK("GET /api/site").Has("item.[locales,defaultLocale]", `[["de","pt-BR"],"pt-BR"]`)
		admin.At(other).OK("POST /api/content/posts", `{"data":{}}`).Has("item.locale", `"pt-BR"`)
		admin.OK("POST /api/content/posts", `{"locale":"PT-br","data":{}}`).Has("item.locale", `"pt-BR"`)
		admin.Do("POST /api/content/posts", `{"locale":"en","data":{}}`).Invalid("locale")
		admin.OK("GET /api/content/posts?locale=tlh").Has("total", "1")
	})
}
