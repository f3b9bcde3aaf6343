package replies_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
)

// BenchmarkAnotherProcessFollowing reports how long after a change has returned a second process still gives the old reply.
func BenchmarkAnotherProcessFollowing(b *testing.B) {
	apitest.BenchmarkOnBoth(b, func(b *testing.B, s *apitest.Server) {
		admin, reader := s.Admin(), s.Node().Anybody()
		var lags []float64
		for n := 0; b.Loop(); n++ {
			// At ever other moments between two polls.
			time.Sleep(time.Duration(n*37%100) * time.Millisecond)
			line := fmt.Sprintf("# %d.", n)
			admin.OK("POST /api/settings", `{"seo":{"robotsTxt":%q}}`, line)
			written := time.Now()
			for !strings.Contains(reader.Do("GET /api/public/robots.txt").Body, line) {
				time.Sleep(200 * time.Microsecond)
			}
			lags = append(lags, time.Since(written).Seconds()*1000)
		}
		slices.Sort(lags)
		b.ReportMetric(lags[len(lags)/2], "median-ms")
		b.ReportMetric(lags[len(lags)-1], "most-ms")
	})
}
