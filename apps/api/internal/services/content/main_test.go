package content_test

import (
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// withPosts runs test on both databases, with an admin and a collection "posts" of a title and these fields.
func withPosts(t *testing.T, fields []string, test func(*testing.T, *apitest.Server, apitest.Client)) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", append([]string{"title string"}, fields...)...)
		test(t, s, admin)
	})
}
