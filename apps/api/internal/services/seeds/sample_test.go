package seeds_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

func TestTheSampleArrivesWholeAndOnlyOnce(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.OK("POST /api/sample-content").Has("[entries.created,media.created,notImported]", "[4,3,[]]")
		admin.OK("POST /api/sample-content").Has("[entries.created,media.created]", "[0,0]")
		s.Anybody().OK("GET /api/public/content/posts").Has("items.#.data.cover.width", "[1600,1600]")
	})
}
