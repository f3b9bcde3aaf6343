package dumprepo_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/dumprepo"
)

func TestEverySystemTableIsKeptOrKnownToBeRebuilt(t *testing.T) {
	var tables []string
	err := apitest.OnSQLite(t).Database().Conn(t.Context()).
		NewRaw("SELECT substr(name, 10) FROM pragma_table_list WHERE name GLOB '_pilcrow_*' AND name NOT GLOB '_pilcrow_search_*' ORDER BY 1").Scan(t.Context(), &tables)
	var r dumprepo.Tables
	listed := slices.Concat(r.OfSite(), r.OfInstance(), r.Unkept())
	if slices.Sort(listed); err != nil || !slices.Equal(listed, tables) {
		t.Errorf("the lists (-) and the database (+) differ: %v\n%s", err, cmp.Diff(listed, tables))
	}
}
