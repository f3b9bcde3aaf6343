package seeds_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestAnExportedSeedHoldsAllThatWentIn(t *testing.T) {
	for _, name := range []string{"blog", "marketing"} {
		t.Run(name, func(t *testing.T) {
			file := apitest.PublicFile(t, "seeds/"+name+".json")
			apitest.Across(t, func(t *testing.T, from, to *apitest.Server) {
				options := contracts.ImportOptions{NoMedia: true}
				first := from.Import(file, options)
				seed := from.Export(contracts.FormatSeed, "")
				second := to.Import(seed, options)
				for i, tally := range first.Tallies() {
					if other := second.Tallies()[i]; tally.Created != other.Created {
						t.Errorf("%s: %d went in, and %d came out", tally.Name, tally.Created, other.Created)
					}
				}
				const pages, values = "GET /api/public/content/pages?orderBy=slug", "items.#.[slug,data]"
				to.Anybody().OK(pages).Has(values, from.Anybody().OK(pages).JSON(values))
			})
		})
	}
}

func TestASeedsPrivateFieldDoesNotFillAPublicOne(t *testing.T) {
	s := apitest.OnSQLite(t)
	s.Admin().Collection("posts", "cost string")
	_, err := s.TryImport("default", `{"version":"1","collections":[{"slug":"posts","label":"P","fields":[{"slug":"cost","label":"C","type":"string","private":true}]}]}`, contracts.ImportOptions{}, false)
	apitest.Says(t, err, "posts.cost as a private field")
}

func TestASeedOfAReviewedSiteWithPendingSharedValuesComesBack(t *testing.T) {
	apitest.Across(t, func(t *testing.T, from, to *apitest.Server) {
		admin := from.Admin()
		admin.Collection("wares", "title string", `price integer "translatable":false`)
		french := admin.Create("wares", `{"locale":"fr","data":{"title":"Tasse","price":1}}`)
		admin.Publish("wares", `{"translationOf":%q,"data":{"title":"Cup"}}`, apitest.ID(french))
		admin.OK("PUT "+french, `{"data":{"price":9}}`)
		admin.OK("PUT /api/schema/collections/wares", `{"review":"required"}`)
		if said := omissions(to.Import(from.Export(contracts.FormatSeed, ""), contracts.ImportOptions{})); !strings.Contains(said, "publications") {
			t.Errorf("the report says %s", said)
		}
		to.Admin().OK("GET /api/content/wares").Has("items.#.[status,data.price]", `[["draft",1],["draft",1]]`)
	})
}
