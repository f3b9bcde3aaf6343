package mail_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/packages/smtptest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const sendTest, toSomebody = "POST /api/email/test", `{"email":"somebody@example.com"}`

func TestAMailServerThatIsDownForAWhileLosesNothing(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		owner := s.Owner()
		const log = "/api/email/log?instance=true"
		inbox.Stop()
		s.Anybody().OK("POST /api/auth/magic-link/send", `{"email":%q}`, owner.Email)
		s.Eventually("it has been tried", func() bool { return owner.OK("GET "+log).Text("items.0.lastError") != "" })
		waiting := s.Rows("_pilcrow_mail", "river_job")

		inbox.Fail(451, "try again later")
		inbox.Resume()
		s.Eventually("the server says so", func() bool {
			return strings.Contains(owner.OK("GET "+log).Text("items.0.lastError"), "try again later")
		})
		// Longer than the link's fifteen minutes.
		s.Advance(time.Hour)
		if err := s.Sweep(t.Context()); err != nil {
			t.Fatal(err)
		}
		inbox.Accept()
		s.Eventually("it is sent", func() bool {
			s.Advance(time.Second)
			return owner.OK("GET "+log).Text("items.0.status") == "sent"
		})

		secret := inbox.Token(owner.Email)
		s.Browser().OK("POST /api/auth/link", `{"token":%q}`, secret)
		if strings.Contains(waiting, secret) || len(inbox.Messages()) != 1 {
			t.Errorf("%d messages came, and while it waited the database held %s", len(inbox.Messages()), waiting)
		}
	})
}

func TestAPermanentRefusalStopsAndShowsInTheLog(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		admin := s.Admin()
		inbox.Fail(550, "no such mailbox")
		admin.OK(sendTest, toSomebody)
		s.AwaitJobs()
		failed := admin.OK("GET /api/email/log?status=failed").Has("items.#.[to,template,driver,attempts]", `[["somebody@example.com","test","smtp",1]]`)
		if !strings.Contains(failed.Text("items.0.lastError"), "no such mailbox") {
			t.Errorf("the log says %s", failed.Body)
		}
		admin.OK("GET /api/email/log?status=sent").Has("items", "[]")
		admin.OK("GET /api/audit?targetType=email").Has("items.#.action", `["email.failed","email.queued"]`)
	})
}

func TestMailIsQueuedWithItsCauseOrNotAtAll(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		s.Exec("ALTER TABLE _pilcrow_audit RENAME TO away")
		admin.Do("POST /api/auth/invite", toSomebody).Refused(500, "INTERNAL_ERROR")
		if left := s.Rows("_pilcrow_mail", "river_job", "_pilcrow_invitations"); left != "" {
			t.Errorf("a failed invitation left %s", left)
		}
	})
}

func TestASiteHasItsOwnSenderDriverAndQuota(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		main, acme := smtptest.Start(t, smtptest.Options{}), smtptest.Start(t, smtptest.Options{})
		s = s.With(apitest.Settings{"email": main.URL(), "email-from": "cms@example.com", "email-domains": "Acme.example=" + acme.URL()})
		s.SetClock("2030-01-01T23:00:00Z")
		s.StartJobs()
		s.AddSite("acme")
		owner, admin := s.Owner(), s.Member("acme", contracts.Admin)
		owner.Do("PUT /api/sites/acme", `{"emailFrom":"a@example.com\r\nBcc: b@example.com","emailDailyQuota":-1}`).Invalid("emailFrom", "emailDailyQuota")
		owner.OK("PUT /api/sites/acme", `{"emailFrom":"Acme <news@acme.example>","emailDailyQuota":2}`)

		admin.OK(sendTest, toSomebody)
		admin.OK("POST /api/auth/invite", toSomebody)
		if wait := admin.Do(sendTest, toSomebody).Refused(429, "QUOTA_EXCEEDED").Header.Get("Retry-After"); len(wait) != 4 {
			t.Errorf("Retry-After is %q, want about an hour", wait)
		}
		// No quota keeps a member from signing in.
		s.Anybody().OK("POST /api/auth/magic-link/send?site=acme", `{"email":%q}`, admin.Email)
		// Nor does a link that opens an account pass through a site's own relay.
		senders := acme.Wait(1)[0].Sender + " " + main.Wait(2)[0].Sender + " " + main.Wait(2)[1].Sender
		if senders != "news@acme.example cms@example.com cms@example.com" {
			t.Errorf("the senders were %s", senders)
		}
		s.Advance(time.Hour)
		admin.OK(sendTest, toSomebody)
	})
}

func TestWhatPeopleTypedStaysTextAndAPreviewSendsNothing(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		owner := s.Owner()
		owner.OK("PUT /api/sites/default", `{"name":"<script>x</script>\r\nBcc: spy@example.com"}`)
		s.Session(owner).OK("PUT /api/auth/me", `{"name":"<img src=x>"}`)
		owner.Do("POST /api/auth/invite", `{"email":"a@example.com\r\nBcc: spy@example.com"}`).Invalid("email")
		owner.Do("GET /api/email/preview?template=other").Invalid("template")
		owner.OK("GET /api/email/preview?template=magic-link").Has("item.subject", `"Your sign-in link"`)

		owner.OK("POST /api/auth/invite", toSomebody)
		got := inbox.Next()
		s.AwaitJobs()
		if strings.Contains(got.HTML, "<script") || strings.Contains(got.HTML, "<img") || !strings.Contains(got.HTML, "&lt;img src=x&gt;") ||
			len(got.Recipients) != 1 || len(inbox.Messages()) != 1 {
			t.Errorf("%d messages came, the first for %v:\n%s", len(inbox.Messages()), got.Recipients, got.HTML)
		}
	})
}
