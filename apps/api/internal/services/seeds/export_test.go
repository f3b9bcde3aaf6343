package seeds_test

import (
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
