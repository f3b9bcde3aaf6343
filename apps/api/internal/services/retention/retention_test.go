package retention_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const day = 24 * time.Hour

func sweep(t *testing.T, s *apitest.Server, settings apitest.Settings) {
	t.Helper()
	if err := s.With(settings).Retention.Sweep(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func TestOldRevisionsGoButNeverTheLiveOneOrTheDraft(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("empty")
		admin.Collection("posts", "title string")
		post := admin.Publish("posts", `{"slug":"a","data":{"title":"first"}}`)
		edit := func(title string) { admin.OK("PUT "+post, `{"data":{"title":%q}}`, title) }
		edit("live")
		admin.OK("POST " + post + "/publish")
		edit("passed over")
		edit("draft")
		titles := func() string {
			return strings.Join(admin.OK("GET "+post+"/revisions").Texts("items.#.data.title"), ", ")
		}

		s.Advance(9 * day)
		sweep(t, s, nil)
		if sweep(t, s, apitest.Settings{"keep-revision-days": "10"}); titles() != "draft, passed over, live, first" {
			t.Fatalf("before their time, only these are left: %s", titles())
		}
		if sweep(t, s, apitest.Settings{"keep-revision-days": "8"}); titles() != "draft, live" {
			t.Errorf("these are left: %s", titles())
		}
		admin.OK("GET "+post).Has("item.data.title", `"draft"`)
		s.Anybody().OK("GET "+apitest.Public(post)).Has("item.data.title", `"live"`)

		admin = admin.At(s.With(apitest.Settings{"keep-revisions": "3"}))
		for n := range 5 {
			edit(fmt.Sprint(n))
		}
		if titles() != "4, 3, live" {
			t.Errorf("with three kept: %s", titles())
		}
	})
}

func TestOldAuditRecordsGoFromEverySiteInBatches(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		admin, rival := s.Admin(), s.Member("acme", contracts.Admin)
		s.Exec(`INSERT INTO _pilcrow_audit (id, site_id, action, via, target_type, target_id, details, created_at)
			WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1200)
			SELECT '00' || i, CASE WHEN i > 1 THEN site_id END, action, via, target_type, target_id, details, created_at
			FROM n, (SELECT * FROM _pilcrow_audit WHERE site_id IS NOT NULL LIMIT 1) AS one`)
		s.Advance(400 * day)
		rival.OK("POST /api/settings", `{"title":"Recent"}`)
		all := s.Rows("_pilcrow_audit")
		if sweep(t, s, nil); s.Rows("_pilcrow_audit") != all {
			t.Fatal("records went though none was asked to")
		}
		sweep(t, s, apitest.Settings{"keep-audit-days": "365"})
		admin.OK("GET /api/audit").Has("items", "[]")
		if left := s.Rows("_pilcrow_audit"); strings.Count(left, "\n") != 1 || !strings.Contains(left, "settings") {
			t.Errorf("these are left: %s", left)
		}
	})
}

func TestOldMailAndDeliveriesGoUnlessTheyAreStillNeeded(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		receiver := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
		defer receiver.Close()
		s = s.With(apitest.Settings{"outbound-allow": receiver.Listener.Addr().String()})
		admin, worker := s.Admin(), s.Node()
		admin.Collection("posts")
		hook := admin.OK("POST /api/webhooks", `{"url":%q,"events":["content.published"]}`, receiver.URL).Text("item.id")
		invite := func(name string) { admin.OK("POST /api/auth/invite", `{"email":"%s@example.com"}`, name) }
		admin.Publish("posts", `{"slug":"sent","data":{}}`)
		invite("gone")
		invite("invited")
		worker.StartJobs()
		s.AwaitJobs()
		worker.Stop()
		admin.Publish("posts", `{"slug":"waiting","data":{}}`)
		invite("queued")
		s.Exec("DELETE FROM _pilcrow_invitations WHERE email <> 'invited@example.com'")

		s.Advance(31 * day)
		sweep(t, s, apitest.Settings{"keep-mail-days": "30"})
		admin.OK("GET /api/webhooks/"+hook+"/deliveries").Has("items.#.status", `["pending"]`)
		if left := s.Rows("_pilcrow_mail"); strings.Contains(left, "gone@") || strings.Count(left, "\n") != 2 {
			t.Errorf("this mail is left: %s", left)
		}
	})
}
