package releases_test

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const list = "GET /api/public/content/posts?sort=slug&expand=related"

func withPosts(t *testing.T, test func(*testing.T, *apitest.Server, apitest.Client)) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string", `price integer "translatable":false`, `related reference "validation":{"targetCollection":"posts","multiple":true}`)
		test(t, s, admin)
	})
}

// gather makes a release of some entries. One with - before it is to be unpublished.
func gather(admin apitest.Client, entries ...string) string {
	release := "/api/releases/" + admin.OK("POST /api/releases", `{"name":"Spring"}`).Text("item.id")
	choices := contracts.Map(entries, func(entry string) string {
		action := map[bool]string{true: "unpublish", false: "publish"}[entry[0] == '-']
		return fmt.Sprintf(`{"collection":%q,"id":%q,"action":%q}`, strings.Split(entry, "/")[3], apitest.ID(entry), action)
	})
	admin.OK("POST "+release+"/entries", `{"entries":[%s]}`, strings.Join(choices, ","))
	return release
}

func TestAReleaseWithOneInvalidEntryPublishesNothingAndNamesIt(t *testing.T) {
	withPosts(t, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		good, bad, last := admin.Create("posts", `{"data":{"title":"Good","price":1}}`), admin.Create("posts", `{"data":{"title":"Too dear","price":99}}`), admin.Create("posts", `{"data":{"title":"Last","price":1}}`)
		admin.OK("PUT /api/schema/collections/posts/fields/price", `{"validation":{"max":10}}`)
		release := gather(admin, good, bad, last)
		before := s.Rows("_pilcrow_audit", "_pilcrow_changes", "_pilcrow_revisions")
		admin.OK("POST "+release+"/validate").Has("[valid,problems.#.[id,title,code]]", `[false,[["`+apitest.ID(bad)+`","Too dear","VALIDATION_ERROR"]]]`)
		refusal := admin.Do("POST "+release+"/publish").Refused(409, "RELEASE_INVALID")
		if message := refusal.Error("message"); !strings.Contains(message, `"Too dear"`) || !strings.Contains(message, "price") || refusal.Error("details.problems.0.id") != apitest.ID(bad) {
			t.Errorf("it was refused with %s", refusal.Body)
		}
		admin.Do("POST "+release+"/schedule", `{"scheduledAt":"2090-01-01T00:00:00Z"}`).Refused(409, "RELEASE_INVALID")
		s.Anybody().OK(list).Has("items", `[]`)
		if s.Rows("_pilcrow_audit", "_pilcrow_changes", "_pilcrow_revisions") != before {
			t.Error("it left something behind")
		}

		admin.OK("DELETE "+release+"/entries/"+apitest.ID(bad)).Has("item.entryCount", "2")
		admin.OK("POST "+release+"/validate").Has("[valid,problems]", `[true,[]]`)
		s.Anybody().OK(list).Has("items", `[]`)
		admin.OK("POST "+release+"/publish").Has("item.status", `"published"`)
		s.Anybody().OK(list).Has("items.#.slug", `["good","last"]`)
		admin.Do("POST "+release+"/publish").Refused(409, "CONFLICT")
		admin.Do("DELETE "+release+"/entries/"+apitest.ID(good)).Refused(409, "CONFLICT")
	})
}

func TestValidationFindsWhatOnlyShowsTogether(t *testing.T) {
	withPosts(t, func(_ *testing.T, _ *apitest.Server, admin apitest.Client) {
		one, two, gone := admin.Publish("posts", `{"slug":"one","data":{}}`), admin.Publish("posts", `{"slug":"two","data":{}}`), admin.Create("posts", `{"slug":"gone","data":{}}`)
		release := gather(admin, one, two, gone)
		admin.OK("PUT "+one, `{"slug":"same"}`)
		admin.OK("PUT "+two, `{"slug":"same"}`)
		admin.OK("DELETE " + gone)
		admin.OK("POST "+release+"/validate").Has("problems.#.code", `["SLUG_CONFLICT","NOT_FOUND"]`)
		admin.OK("GET "+release+"/entries").Has("items.2.entry.inTrash", "true")
		admin.OK("DELETE " + gone + "/permanent")
		admin.OK("GET "+release+"/entries?limit=2").Has("items.#", "2")
		admin.OK("GET "+release+"/entries").Has("items.2.entry", "null")
	})
}

func TestUndoGivesReadersBackWhatTheyHadAndLosesNoEdit(t *testing.T) {
	withPosts(t, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		kept, dropped := admin.Publish("posts", `{"slug":"kept","data":{"title":"Kept"}}`), admin.Publish("posts", `{"slug":"dropped","data":{"title":"Dropped"}}`)
		edited := admin.Publish("posts", `{"slug":"old","data":{"title":"Old","price":1},"references":{"related":[%q]}}`, apitest.ID(kept))
		fresh := admin.Create("posts", `{"slug":"fresh","data":{"title":"Fresh"}}`)
		german := admin.Create("posts", `{"slug":"alt","locale":"de","translationOf":%q,"data":{"title":"Alt"}}`, apitest.ID(kept))
		admin.OK("PUT "+german, `{"data":{"price":7}}`)
		admin.OK("PUT "+edited, `{"slug":"new","data":{"title":"New","price":null},"references":{"related":[%q]}}`, apitest.ID(fresh))
		seen := func() string {
			return s.Anybody().OK(list).JSON("items.#.[slug,publishedAt,data.title,data.price,data.related.#.slug]")
		}
		release, before := gather(admin, edited, fresh, german, "-"+dropped), seen()

		admin.OK("POST " + release + "/publish")
		s.Anybody().OK(list).Has("items.#.[slug,data.price,data.related.#.slug]", `[["alt",7,[]],["fresh",[]],["kept",7,[]],["new",["fresh"]]]`)
		// More saves than the history keeps.
		for n := range 52 {
			admin.OK("PUT "+edited, `{"data":{"title":"Later %d"}}`, n)
		}
		admin.OK("POST "+release+"/undo").Has("item.status", `"undone"`)
		if after := seen(); after != before {
			t.Errorf("readers had %s, and now have %s", before, after)
		}
		admin.OK("GET "+edited).Has("item.[data.title,draftSlug,references.related.children.#.slug]", `["Later 51","new",["fresh"]]`)
		admin.OK("GET "+german).Has("item.[status,data.price,publishedAt]", `["draft",7,null]`)
		admin.Do("POST "+release+"/undo").Refused(409, "CONFLICT")

		admin.OK("POST " + release + "/publish")
		s.Anybody().OK(list).Has("items.#.[slug,data.title,data.related.#.slug]", `[["alt","Alt",[]],["fresh","Fresh",[]],["kept","Kept",[]],["new","Later 51",["fresh"]]]`)
	})
}

func TestUndoDoesNotTakeBackALaterPublicationUnasked(t *testing.T) {
	withPosts(t, func(_ *testing.T, s *apitest.Server, admin apitest.Client) {
		a, b := admin.Create("posts", `{"data":{"title":"A"}}`), admin.Create("posts", `{"data":{"title":"B"}}`)
		release := gather(admin, a, b)
		admin.OK("POST " + release + "/publish")
		admin.OK("PUT "+b, `{"data":{"title":"Mended"}}`)
		admin.OK("POST " + b + "/publish")
		admin.Do("POST "+release+"/undo").Refused(409, "RELEASE_INVALID")
		s.Anybody().OK(list).Has("items.#", "2")
		admin.OK("POST "+release+"/undo", `{"skipChanged":true}`)
		s.Anybody().OK(list).Has("items.#.data.title", `["Mended"]`)
	})
}

func TestAScheduledReleaseGoesOutOnceOrSaysWhyNot(t *testing.T) {
	withPosts(t, func(_ *testing.T, s *apitest.Server, admin apitest.Client) {
		s.SetClock("2030-01-01T00:00:00Z")
		entries := contracts.Map([]string{"due", "spoilt", "moved", "alone"}, func(title string) string { return admin.Create("posts", `{"data":{"title":%q}}`, title) })
		due, spoilt, moved := gather(admin, entries[0]), gather(admin, entries[1]), gather(admin, entries[2])
		admin.Do("POST "+due+"/schedule", `{"scheduledAt":"2029-01-01T00:00:00Z"}`).Invalid("scheduledAt")
		for _, release := range []string{moved, spoilt, due} {
			admin.OK("POST "+release+"/schedule", `{"scheduledAt":"2030-01-10T00:00:00Z"}`)
		}
		admin.OK("POST "+moved+"/schedule", `{"scheduledAt":"2030-03-01T00:00:00Z"}`)
		admin.OK("POST "+entries[3]+"/schedule", `{"scheduledAt":"2030-01-20T00:00:00Z"}`)
		admin.OK("DELETE " + entries[1])
		admin.OK("GET /api/calendar").Has("[entries.#.title,releases.#]", `[["alone"],2]`)
		admin.OK("GET /api/calendar?from=2030-01-20T00:00:01Z&to=2030-04-01T00:00:00Z").Has("[entries,releases.#.id]", `[[],["`+apitest.ID(moved)+`"]]`)
		admin.Do("GET /api/calendar?to=2032-01-01T00:00:00Z").Invalid("to")

		s.SetClock("2030-01-11T00:00:00Z")
		s.StartJobs()
		s.Eventually("two have had their time", func() bool { return admin.OK("GET /api/releases?status=published,failed").JSON("items.#") == "2" })
		s.Anybody().OK(list).Has("items.#.slug", `["due"]`)
		admin.OK("GET "+spoilt+"/entries").Has("items.0.problem", `"This entry is in the trash."`)
		admin.OK("GET /api/releases?entry="+apitest.ID(entries[2])).Has("items.#.status", `["scheduled"]`)
	})
}

func TestOneLinkPreviewsAReleasesEntriesTogether(t *testing.T) {
	withPosts(t, func(_ *testing.T, s *apitest.Server, admin apitest.Client) {
		fresh, dropped := admin.Create("posts", `{"slug":"fresh","data":{"title":"Fresh"}}`), admin.Publish("posts", `{"slug":"dropped","data":{}}`)
		outside := admin.Create("posts", `{"slug":"outside","data":{}}`)
		edited := admin.Publish("posts", `{"slug":"old","data":{"title":"Old"}}`)
		index := admin.Publish("posts", `{"slug":"index","data":{},"references":{"related":[%q,%q]}}`, apitest.ID(edited), apitest.ID(dropped))
		admin.OK("PUT "+index, `{"data":{"title":"Not in the release"}}`)
		admin.OK("PUT "+edited, `{"slug":"new","data":{"title":"New"},"references":{"related":[%q,%q]}}`, apitest.ID(fresh), apitest.ID(outside))
		release := gather(admin, "-"+dropped, edited, fresh)
		reader, query := s.Anybody(), "?expand=related.related&token="+admin.OK("POST "+release+"/preview-url").Text("token")

		reader.OK("GET /api/public/preview"+query).Has("item.[slug,data.related.#.data.title]", `["new",["Fresh"]]`)
		reader.OK("GET /api/public/previews"+query+"&collection=posts").Has("items.#.slug", `["new","fresh"]`)
		other := "GET /api/public/preview" + query + "&collection=posts&entry="
		reader.OK(other+"index").Has("item.[data.title,data.related.#.[slug,data.related.#.slug]]", `[[["new",["fresh"]]]]`)
		reader.OK(other+"new").Has("item.data.title", `"New"`)
		for _, slug := range []string{"old", "dropped", "outside", apitest.ID(outside)} {
			reader.Do(other + slug).Missing()
		}
		reader.OK(list).Has("items.#.slug", `["dropped","index","old"]`)

		single := "?token=" + admin.OK("POST "+fresh+"/preview-url").Text("token")
		reader.Do("GET /api/public/preview"+single+"&collection=posts&entry=new").Refused(400, "INVALID_LINK")
		reader.Do("GET /api/public/previews"+single+"&collection=posts").Refused(400, "INVALID_LINK")
		admin.OK("DELETE " + release)
		reader.Do("GET /api/public/preview" + query).Missing()
	})
}

func TestAReleaseGivesNobodyACollectionThatIsClosedToThem(t *testing.T) {
	withPosts(t, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		admin.Collection("payroll", "title string")
		secret, post := admin.Create("payroll", `{"data":{"title":"Salaries"}}`), admin.Create("posts", `{"data":{"title":"Post"}}`)
		release, member := gather(admin, secret, post), s.As(contracts.Subscriber)
		role := admin.OK("POST /api/roles", `{"name":"Desk","baseRole":40,"collections":{"payroll":{"role":0}}}`).Text("item.id")
		admin.OK("PUT /api/users/"+member.ID, `{"customRoleId":%q}`, role)
		member.OK("GET "+release+"/entries").Has("items.#.entry.title", `["Post"]`)
		if refusal := member.Do("POST "+release+"/publish").Refused(409, "RELEASE_INVALID"); strings.Contains(refusal.Body, "Salaries") || strings.Contains(refusal.Body, "payroll") {
			t.Errorf("they were told %s", refusal.Body)
		}
		member.Do("POST "+release+"/entries", `{"entries":[{"collection":"payroll","id":%q}]}`, apitest.ID(secret)).Refused(404, "COLLECTION_NOT_FOUND")
		s.Anybody().OK("GET /api/public/previews?collection=payroll&token="+member.OK("POST "+release+"/preview-url").Text("token")).Has("items", `[]`)
	})
}

// Each reader asks for entries one after another, and for one with its links. Time must never run backwards for them.
func TestNoReaderSeesHalfARelease(t *testing.T) {
	withPosts(t, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		entries := make([]string, 30)
		for i := range entries {
			entries[i] = admin.Publish("posts", `{"slug":"p%d","data":{"price":0}}`, i)
		}
		first, last := entries[0], entries[len(entries)-1]
		admin.OK("PUT "+first, `{"references":{"related":[%q]}}`, apitest.ID(last))
		admin.OK("POST " + first + "/publish")
		var done atomic.Bool
		var readers sync.WaitGroup
		for r := range 3 {
			readers.Go(func() {
				for n, latest := 0, ""; !done.Load(); n++ {
					// Two of them ask what no cache has.
					fresh := fmt.Sprint("&n=", r*n)
					for _, address := range []string{apitest.Public(first) + "?expand=related" + fresh, apitest.Public(last) + "?"} {
						reply := s.Anybody().Do("GET " + address)
						own, linked := reply.Text("item.data.price"), reply.Text("item.data.related.0.data.price")
						if own < latest || linked != "" && linked != own {
							t.Errorf("after %s, a reader saw %s, linked to %s", latest, own, linked)
							return
						}
						latest = own
					}
				}
			})
		}
		for round := 1; round <= 9; round++ {
			for _, entry := range entries {
				admin.OK("PUT "+entry, `{"data":{"price":%d}}`, round)
			}
			admin.OK("POST " + gather(admin, entries...) + "/publish")
		}
		done.Store(true)
		readers.Wait()
	})
}

// BenchmarkAThousandEntries reports the seconds that a release takes, and its ratio to publishing the same entries one by one.
func BenchmarkAThousandEntries(b *testing.B) {
	apitest.BenchmarkOnBoth(b, func(b *testing.B, s *apitest.Server) {
		admin, entries := s.Admin(), make([]string, 1000)
		admin.Collection("posts", `title string "searchable":true`, `body text "searchable":true`)
		for i := range entries {
			entries[i] = admin.Publish("posts", `{"data":{"title":"Post %d"}}`, i)
		}
		edit := func() {
			for _, entry := range entries {
				admin.OK("PUT "+entry, `{"data":{"body":%q}}`, strings.Repeat("Some words, and "+contracts.NewID()+". ", 90))
			}
		}
		timed := func(do func()) float64 {
			began := time.Now()
			do()
			return time.Since(began).Seconds()
		}
		for b.Loop() {
			edit()
			singly := timed(func() {
				for _, entry := range entries {
					admin.OK("POST " + entry + "/publish")
				}
			})
			edit()
			release := gather(admin, entries...)
			together := timed(func() { admin.OK("POST " + release + "/publish") })
			b.ReportMetric(together, "s/publish")
			b.ReportMetric(together/singly, "×singly")
			b.ReportMetric(timed(func() { admin.OK("POST " + release + "/undo") }), "s/undo")
		}
	})
}

func TestUndoHandsASlugBackOrNamesWhoHasIt(t *testing.T) {
	withPosts(t, func(t *testing.T, s *apitest.Server, admin apitest.Client) {
		old, next := admin.Publish("posts", `{"slug":"prices","data":{"title":"Old","price":1}}`), admin.Create("posts", `{"slug":"next","data":{}}`)
		admin.OK("PUT "+old, `{"slug":"archive","data":{"price":2}}`)
		admin.OK("PUT "+next, `{"slug":"prices","data":{"title":"New"}}`)
		release := gather(admin, old, next)
		admin.OK("POST " + release + "/publish")
		admin.OK("PUT /api/schema/collections/posts/fields/price", `{"type":"string"}`)
		admin.OK("POST " + release + "/undo")
		s.Anybody().OK(list).Has("items.#.[slug,data.title,data.price]", `[["prices","Old","1"]]`)
		admin.OK("GET "+next).Has("item.[slug,draftSlug]", `["next","prices"]`)

		admin.OK("DELETE " + release + "/entries/" + apitest.ID(next))
		admin.OK("POST " + release + "/publish")
		squatter := admin.Create("posts", `{"slug":"prices","data":{}}`)
		if refusal := admin.Do("POST "+release+"/undo").Refused(409, "RELEASE_INVALID"); !strings.Contains(refusal.Body, apitest.ID(squatter)) {
			t.Errorf("it was refused with %s", refusal.Body)
		}
	})
}
