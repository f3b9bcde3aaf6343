package app_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestASuspendedSiteIsClosedToAllButOwnersAndLosesNothing(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		admin, owner := s.Member("acme", contracts.Admin), s.Owner()
		admin.Collection("posts", "title string")
		entry := admin.Publish("posts", `{"data":{"title":"Hi"}}`)
		file, browser := "GET "+admin.Upload("a.png", apitest.PNG(2, 2)).OK().Text("item.url"), s.Session(admin)
		s.Also(admin, "default", contracts.Author)

		owner.OK("PUT /api/sites/acme", `{"suspended":true}`).Has("item.suspended", "true")
		for _, reply := range []apitest.Reply{
			admin.Do("GET " + entry), browser.Do("PUT "+entry, `{"data":{}}`), browser.Do("POST /api/auth/invite", `{"email":"a@example.com"}`),
			s.Anybody().Do("GET " + apitest.Public(entry) + "?site=acme"), s.Anybody().Do("GET /api/search?q=hi&site=acme"),
		} {
			reply.Refused(403, "SITE_SUSPENDED")
		}
		s.Anybody().Do(file).Missing()
		s.Also(owner, "acme", contracts.Admin).OK("GET " + entry)
		browser.OK("GET /api/auth/sites").Has("items.#.[slug,suspended]", `[["default",false],["acme",true]]`)
		browser.OK("POST /api/auth/switch-site", `{"site":"default"}`)
		browser.OK("GET /api/manifest")

		owner.OK("PUT /api/sites/acme", `{"suspended":false}`)
		admin.OK("GET " + entry)
		if reply := s.Anybody().Do(file); reply.Status != 200 {
			t.Errorf("the file answers %d", reply.Status)
		}
	})
}

func TestQuotasStopGrowthAndNothingElse(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, owner := s.Admin(), s.Owner()
		admin.Collection("posts", "title string")
		admin.Collection("pages", "title string")
		owner.Do("PUT /api/sites/default", `{"entryQuota":-1,"storageQuotaMb":9000000000000000}`).Invalid("entryQuota", "storageQuotaMb")
		owner.OK("PUT /api/sites/default", `{"entryQuota":2,"storageQuotaMb":1}`)
		entry, trashed := admin.Create("posts", `{"data":{}}`), admin.Create("pages", `{"data":{}}`)
		admin.OK("DELETE " + trashed)
		admin.Do("POST /api/content/posts", `{"data":{}}`).Refused(403, "SITE_FULL")
		admin.Do("POST "+entry+"/duplicate").Refused(403, "SITE_FULL")
		admin.OK("PUT "+entry, `{"data":{"title":"Still mine"}}`)
		admin.OK("DELETE " + trashed + "/permanent")
		admin.OK("POST " + entry + "/duplicate")

		picture := apitest.PNG(2, 2)
		size := admin.Upload("a.png", picture).OK().JSON("item.size")
		admin.Upload("again.png", picture).OK()
		admin.Do("POST /api/uploads", `{"filename":"b.png","contentType":"image/png","size":1048576}`).Refused(403, "SITE_FULL")
		owner.OK("PUT /api/sites/default", `{"storageQuotaMb":0}`)
		admin.Upload("b.png", apitest.PNG(3, 3)).Refused(403, "SITE_FULL")
		owner.OK("GET /api/sites/default/usage").Has("item", `{"entries":2,"files":1,"storageBytes":`+size+`,"members":2,"emailsToday":0,"aiRequestsToday":0}`)
	})
}

func TestAJobThatWasGivenUpOnIsListedAndTriedAgain(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, owner := s.Admin(), s.Owner()
		admin.Collection("posts", "title string")
		entry := admin.Create("posts", `{"data":{"title":"Late"}}`)
		admin.OK("POST "+entry+"/schedule", `{"scheduledAt":%q}`, s.Now().Add(time.Hour).Format(time.RFC3339))
		s.Exec("UPDATE river_job SET max_attempts = 1")
		s.Exec("ALTER TABLE ec_posts_1 RENAME TO mislaid")
		s.Advance(2 * time.Hour)
		s.StartJobs()
		s.AwaitJobs()

		first := admin.OK("GET /api/failed-jobs").Has("items.#.[kind,attempts]", `[["content.publish",1]]`)
		if strings.Contains(first.Body, "ec_posts") || !strings.Contains(owner.OK("GET /api/failed-jobs").Text("items.0.reason"), "ec_posts") {
			t.Errorf("the reason is for owners alone: %s", first.Body)
		}
		owner.OK("GET /api/failed-jobs?instance=true").Has("items", "[]")
		admin.Do("GET /api/failed-jobs?instance=true").Forbidden()

		retry := func() {
			admin.OK("POST /api/failed-jobs/" + admin.OK("GET /api/failed-jobs").Has("items.#", "1").Text("items.0.id") + "/retry")
			s.AwaitJobs()
		}
		retry()
		s.Exec("ALTER TABLE mislaid RENAME TO ec_posts_1")
		retry()
		admin.OK("GET /api/failed-jobs").Has("items", "[]")
		admin.OK("GET "+entry).Has("item.status", `"published"`)
		admin.OK("GET /api/audit?targetType=job").Has("items.#.action", `["job.retried","job.failed","job.retried","job.failed"]`)
	})
}
