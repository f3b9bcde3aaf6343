package reviews_test

import (
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// desk is a site whose posts must be reviewed.
type desk struct {
	*apitest.Server
	admin, author, editor apitest.Client
}

func open(s *apitest.Server) desk {
	d := desk{s, s.Admin(), s.As(contracts.Author), s.As(contracts.Editor)}
	d.admin.Collection("posts", "title string", "body text")
	d.admin.OK("PUT /api/schema/collections/posts", `{"review":"required","hasSeo":true}`)
	return d
}

func (d desk) approve(entry string) apitest.Reply {
	return d.editor.Do("POST "+entry+"/review/approve", `{"_rev":%q}`, d.editor.OK("GET "+entry).Text("_rev"))
}

func (d desk) pass(entry string) {
	d.author.OK("POST " + entry + "/review/submit")
	d.approve(entry).Has("status", `"approved"`)
}

func (d desk) live(body string) string {
	entry := d.author.Create("posts", body)
	d.pass(entry)
	d.author.OK("POST " + entry + "/publish")
	return entry
}

func TestADraftGoesBackAndForthUntilItIsApproved(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		d := open(s)
		entry := d.author.Create("posts", `{"data":{"title":"<b>Tide</b>"}}`)
		review := entry + "/review"
		expectMail := func(to apitest.Client, words ...string) {
			t.Helper()
			message := inbox.Next()
			for _, word := range append(words, "/admin/content/posts/"+apitest.ID(entry)) {
				if message.Recipients[0] != to.Email || !strings.Contains(message.Text, word) || strings.Contains(message.HTML, "<b>") {
					t.Fatalf("want %q for %s, and got for %v:\n%s\n%s", word, to.Email, message.Recipients, message.Text, message.HTML)
				}
			}
		}
		d.approve(entry).Refused(409, "CONFLICT")
		d.author.Do("POST "+review+"/submit", `{"assignees":[%q]}`, s.As(contracts.Author).ID).Invalid("assignees.0")
		d.author.OK("POST "+review+"/submit", `{"assignees":[%q],"note":"By Friday"}`, d.editor.ID).Has("[status,mayDecide,assignees.#]", `["submitted",false,1]`)
		expectMail(d.editor, "asks you to review", "<b>Tide</b>", "By Friday")
		d.editor.OK("GET /api/reviews?assignee=me").Has("items.#.entry.title", `["<b>Tide</b>"]`)
		d.admin.OK("GET /api/reviews?assignee=me").Has("items", `[]`)

		d.editor.Do("POST "+review+"/notes", `{"field":"none","body":"?"}`).Invalid("field")
		note := d.editor.OK("POST "+review+"/notes", `{"field":"body","body":"It is empty"}`).Has("notes.1.[field,kind]", `["body","note"]`).Text("notes.1.id")
		expectMail(d.author, "has a note on", "It is empty")
		d.editor.OK("POST "+review+"/request-changes").Has("[status,decidedBy.id]", `["changes_requested","`+d.editor.ID+`"]`)
		expectMail(d.author, "asks for changes")
		d.author.Do("POST "+entry+"/publish").Refused(409, "REVIEW_REQUIRED")

		seen := d.editor.OK("GET " + entry).Text("_rev")
		d.author.OK("PUT "+entry, `{"data":{"body":"Full"}}`)
		d.author.OK("PUT "+review+"/notes/"+note, `{"resolved":true}`).Has("notes.1.resolved", "true")
		d.author.OK("POST " + review + "/submit")
		expectMail(d.editor, "asks you to review")
		d.editor.Do("POST "+review+"/approve", `{"_rev":%q}`, seen).Refused(409, "CONFLICT")
		d.approve(entry).OK()
		expectMail(d.author, "has approved")

		d.author.OK("POST " + entry + "/publish")
		d.author.OK("GET "+review).Has("[status,notes.#]", `["none",2]`)
		d.author.Do("POST "+review+"/submit").Refused(409, "CONFLICT")
		d.editor.OK("GET /api/reviews").Has("items", `[]`)
	})
}

func TestNobodyApprovesWhatTheySubmitted(t *testing.T) {
	apitest.OnBoth(t, func(_ *testing.T, s *apitest.Server) {
		d := open(s)
		entry := d.editor.Create("posts", `{"data":{"title":"Mine"}}`)
		d.editor.Do("POST "+entry+"/review/submit", `{"assignees":[%q]}`, d.editor.ID).Invalid("assignees.0")
		d.editor.OK("POST " + entry + "/review/submit")
		d.approve(entry).Forbidden()
		// Somebody who only changes the assignees does not take the submitter's place.
		d.admin.OK("POST "+entry+"/review/submit", `{"assignees":[%q]}`, d.admin.ID)
		d.approve(entry).Forbidden()
		d.admin.OK("GET "+entry+"/review").Has("mayDecide", "true")
	})
}

func TestEveryKindOfEditVoidsAnApproval(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		d := open(s)
		d.admin.Field("posts", `related reference "validation":{"targetCollection":"posts","multiple":true}`).OK()
		term := d.admin.OK("POST /api/taxonomies/tag/terms", `{"label":"News"}`).Text("term.id")
		byline := d.admin.OK("POST /api/admin/bylines", `{"displayName":"Desk"}`).Text("id")
		other := d.live(`{"data":{"title":"Other"}}`)
		edits := map[string]string{
			"values": `{"data":{"body":"Other"}}`, "autosave": `{"data":{"body":"Other"},"skipRevision":true}`, "slug": `{"slug":"moved"}`,
			"seo": `{"seo":{"title":"Other"}}`, "terms": `{"taxonomies":{"tag":["news"]}}`, "credits": `{"bylines":[{"bylineId":"` + byline + `"}]}`,
			"links": `{"references":{"related":["` + apitest.ID(other) + `"]}}`, "date": `{"publishedAt":"2001-01-01T00:00:00Z"}`, "author": `{"authorId":"` + d.admin.ID + `"}`,
			"terms' route": "", "restored revision": "",
		}
		for name, body := range edits {
			for _, isLive := range []bool{false, true} {
				entry := d.author.Create("posts", `{"data":{"title":"Post"}}`)
				if d.pass(entry); isLive {
					d.author.OK("POST " + entry + "/publish")
				}
				revision := d.author.OK("PUT "+entry, `{"data":{"body":"Approved"}}`).Text("item.draftRevisionId")
				d.pass(entry)
				before := s.Anybody().Do("GET " + apitest.Public(entry) + "?expand=related").Body
				switch name {
				case "terms' route":
					d.admin.OK("POST "+entry+"/terms/tag", `{"termIds":[%q]}`, term)
				case "restored revision":
					d.admin.OK("POST /api/revisions/" + revision + "/restore")
				default:
					d.admin.OK("PUT "+entry, strings.Replace(body, "moved", strings.ToLower(apitest.ID(entry)), 1))
				}
				status, code := d.author.OK("GET "+entry+"/review").Text("status"), d.admin.Do("POST "+entry+"/publish").Error("code")
				if after := s.Node().Anybody().Do("GET " + apitest.Public(entry) + "?expand=related").Body; status != "submitted" || code != "REVIEW_REQUIRED" || after != before {
					t.Errorf("%s, live %v: the review is %s, publishing gave %q, and readers went from %s to %s", name, isLive, status, code, before, after)
				}
			}
		}
	})
}

func TestPartsWaitInTheDraftAndGoLiveWithIt(t *testing.T) {
	apitest.OnBoth(t, func(_ *testing.T, s *apitest.Server) {
		d := open(s)
		d.admin.OK("POST /api/taxonomies/tag/terms", `{"label":"News"}`)
		byline := d.admin.OK("POST /api/admin/bylines", `{"displayName":"Desk"}`).Text("id")
		entry := d.live(`{"data":{"title":"Post"}}`)
		const parts, changed = "item.[seo.title,terms.tag.#.slug,bylines.#.displayName,publishedAt]", `["Found",["news"],["Desk"],"2001-01-01T00:00:00.000Z"]`
		d.author.Do("PUT "+entry, `{"taxonomies":{"tag":["none"]}}`).Invalid("taxonomies.tag.0")
		d.author.OK("PUT "+entry, `{"seo":{"title":"Dropped"}}`)
		d.author.OK("POST "+entry+"/discard-draft").Has("item.seo.title", "null")

		d.author.OK("PUT "+entry, `{"seo":{"title":"Found"},"taxonomies":{"tag":["news"]}}`)
		d.author.OK("PUT "+entry, `{"bylines":[{"bylineId":%q}],"publishedAt":"2001-01-01T00:00:00Z"}`, byline)
		d.author.OK("PUT "+entry, `{"data":{"body":"Text"}}`).Has("item.[seo.title,bylines.#]", `["Found",1]`)
		d.author.OK("GET "+entry+"/terms/tag").Has("terms.#.slug", `["news"]`)
		s.As(contracts.Subscriber).OK("GET "+entry+"/terms/tag").Has("terms", `[]`)
		s.Anybody().OK("GET /api/public/content/posts?term[tag]=news").Has("items", `[]`)
		s.Anybody().OK("GET /api/public/preview?token="+d.author.OK("POST "+entry+"/preview-url").Text("token")).Has(parts, changed)

		d.pass(entry)
		d.author.OK("PUT "+entry, `{"seo":{"title":"Found"}}`) // no change, so no edit
		d.author.OK("POST " + entry + "/publish")
		s.Anybody().OK("GET "+apitest.Public(entry)).Has(parts, changed)
		s.Anybody().OK("GET /api/public/content/posts?term[tag]=news").Has("items.#", "1")
	})
}

func TestNoOtherPathTakesAnUnapprovedEntryLive(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		d := open(s)
		s.SetClock("2030-01-01T00:00:00Z")
		const at = `{"scheduledAt":"2030-01-02T00:00:00Z"}`
		entry := d.author.Create("posts", `{"data":{"title":"Post"}}`)
		release := "/api/releases/" + d.admin.OK("POST /api/releases", `{"name":"R"}`).Text("item.id")
		d.admin.OK("POST "+release+"/entries", `{"entries":[{"collection":"posts","id":%q}]}`, apitest.ID(entry))
		d.admin.Do("POST "+entry+"/schedule", at).Refused(409, "REVIEW_REQUIRED")
		d.admin.Do("POST "+release+"/publish").Refused(409, "RELEASE_INVALID")
		d.admin.Do("PUT /api/schema/collections/posts", `{"supports":["drafts"]}`).Invalid("review")

		d.pass(entry)
		d.admin.Do("POST "+entry+"/publish", `{"publishedAt":"1999-01-01T00:00:00Z"}`).Refused(409, "REVIEW_REQUIRED")
		d.admin.OK("POST "+entry+"/schedule", at)
		d.admin.OK("POST "+release+"/schedule", at)
		d.author.OK("PUT "+entry, `{"data":{"body":"Slipped in"}}`)
		s.SetClock("2030-01-03T00:00:00Z")
		s.StartJobs()
		s.Eventually("both schedules have failed", func() bool {
			return d.admin.OK("GET "+entry).JSON("item.scheduledAt") == "null" && d.admin.OK("GET "+release).Text("item.status") == "failed"
		})

		arrival := content.Arrival{NewEntry: content.NewEntry{Status: contracts.Published, Data: contracts.Data{"title": contracts.JSONString("Imported")}}}
		if adopted, err := s.Content.Adopt(t.Context(), s.Operator("default"), "posts", arrival); err != nil || !strings.Contains(adopted.HeldBack, "approved") {
			t.Errorf("an import gave %+v, %v", adopted, err)
		}
		s.Anybody().OK("GET /api/public/content/posts").Has("items", `[]`)

		// An edit made while review was off must not pass under the earlier approval.
		d.pass(entry)
		d.admin.OK("PUT /api/schema/collections/posts", `{"review":null}`)
		d.author.Do("POST "+entry+"/review/submit").Refused(400, "NOT_CONFIGURED")
		d.author.OK("PUT "+entry, `{"data":{"body":"Again"}}`)
		d.admin.OK("PUT /api/schema/collections/posts", `{"review":"required"}`)
		d.author.Do("POST "+entry+"/publish").Refused(409, "REVIEW_REQUIRED")
		d.admin.OK("PUT /api/schema/collections/posts", `{"review":"optional"}`)
		d.author.OK("POST " + entry + "/publish")
	})
}

func TestNotesAndReviewsStayOutOfSightWithWhatTheyAreAbout(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		d := open(s)
		entry := d.author.Create("posts", `{"data":{"title":"Post"}}`)
		d.author.OK("POST " + entry + "/review/submit")
		note := d.editor.OK("POST "+entry+"/review/notes", `{"field":"body","body":"Quotes the body"}`).Text("notes.0.id")
		member := func(name, rights string) apitest.Client {
			person := s.As(contracts.Subscriber)
			role := d.admin.OK("POST /api/roles", `{"name":%q,"baseRole":40,"collections":{"posts":%s}}`, name, rights).Text("item.id")
			d.admin.OK("PUT /api/users/"+person.ID, `{"customRoleId":%q}`, role)
			return person
		}
		blinkered, shut := member("Blinkered", `{"hiddenFields":["body"]}`), member("Shut", `{"role":0}`)
		blinkered.OK("GET "+entry+"/review").Has("notes", `[]`)
		blinkered.Do("PUT "+entry+"/review/notes/"+note, `{"resolved":true}`).Missing()
		blinkered.Do("POST "+entry+"/review/approve", `{"_rev":%q}`, blinkered.OK("GET "+entry).Text("_rev")).Forbidden()
		shut.OK("GET /api/reviews").Has("items", `[]`)
		d.author.Do("POST "+entry+"/review/submit", `{"assignees":[%q]}`, shut.ID).Invalid("assignees.0")

		d.admin.OK("DELETE " + entry)
		d.admin.OK("DELETE " + entry + "/permanent")
		if left := s.Rows("_pilcrow_reviews", "_pilcrow_review_notes"); strings.Contains(left, apitest.ID(entry)) {
			t.Errorf("a deleted entry left %s", left)
		}
	})
}

func TestTranslationsThatShareAValueCanBeReleasedTogether(t *testing.T) {
	apitest.OnBoth(t, func(_ *testing.T, s *apitest.Server) {
		d := open(s)
		d.admin.Field("posts", `price integer "translatable":false`).OK()
		english := d.author.Create("posts", `{"data":{"title":"Cup","price":1}}`)
		german := d.author.Create("posts", `{"locale":"de","translationOf":%q,"data":{"title":"Tasse"}}`, apitest.ID(english))
		d.pass(german)
		d.author.OK("PUT "+english, `{"data":{"price":2}}`)
		d.author.OK("GET "+german+"/review").Has("status", `"submitted"`) // nobody has approved that price

		d.pass(english)
		d.author.OK("POST " + english + "/publish")
		d.author.OK("PUT "+english, `{"data":{"price":3}}`)
		d.pass(english)
		d.pass(german)
		release := "/api/releases/" + d.admin.OK("POST /api/releases", `{"name":"R"}`).Text("item.id")
		d.admin.OK("POST "+release+"/entries", `{"entries":[{"collection":"posts","id":%q},{"collection":"posts","id":%q}]}`, apitest.ID(english), apitest.ID(german))
		d.admin.OK("POST " + release + "/publish")
		s.Anybody().OK("GET /api/public/content/posts").Has("items.#.data.price", `[3,3]`)
	})
}

func TestUndoingARemovalPublishesNothingThatWasEditedMeanwhile(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		d := open(s)
		d.admin.OK("POST /api/taxonomies/tag/terms", `{"label":"News"}`)
		entry := d.live(`{"data":{"title":"Post"},"seo":{"title":"Approved"}}`)
		seen := func() string {
			return s.Anybody().OK("GET " + apitest.Public(entry)).JSON("item.[slug,publishedAt,data,seo,terms]")
		}
		before, release := seen(), "/api/releases/"+d.admin.OK("POST /api/releases", `{"name":"R"}`).Text("item.id")
		d.admin.OK("POST "+release+"/entries", `{"entries":[{"collection":"posts","id":%q,"action":"unpublish"}]}`, apitest.ID(entry))
		d.admin.OK("POST " + release + "/publish")
		d.admin.Field("posts", "later text").OK()
		d.author.OK("PUT "+entry, `{"slug":"new","data":{"body":"New","later":"New"},"seo":{"title":"New"},"taxonomies":{"tag":["news"]},"publishedAt":"2001-01-01T00:00:00Z"}`)
		d.admin.OK("POST " + release + "/undo")
		if after := seen(); after != before {
			t.Errorf("readers had %s, and now have %s", before, after)
		}
		d.author.OK("GET "+entry).Has("item.[draftSlug,data.body,data.later,seo.title]", `["new","New","New","New"]`)
		d.author.OK("GET "+entry+"/terms/tag").Has("terms.#.slug", `["news"]`)
	})
}
