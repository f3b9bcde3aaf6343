package auth_test

import (
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// phone is an authenticator app.
type phone struct {
	s        *apitest.Server
	secret   string
	recovery []string
}

func (p phone) code() string {
	code, _ := totp.GenerateCode(p.secret, p.s.Now())
	return code
}

func enrol(s *apitest.Server, browser apitest.Client) phone {
	p := phone{s: s, secret: browser.OK("POST /api/auth/totp").Text("secret")}
	browser.Do("POST /api/auth/totp/confirm", `{"code":"12345"}`).Invalid("code")
	p.recovery = browser.OK("POST /api/auth/totp/confirm", `{"code":%q}`, p.code()).Texts("recoveryCodes")
	s.Advance(30 * time.Second)
	return p
}

// answer makes a first step that must ask for a second, and answers that.
func answer(browser apitest.Client, first apitest.Reply, code string) apitest.Reply {
	challenge := first.Refused(401, "SECOND_FACTOR_REQUIRED").Error("details.challenge")
	return browser.Do("POST /api/auth/second-factor", `{"challenge":%q,"code":%q}`, challenge, code)
}

func TestASecondFactorGuardsEveryWayInAndNoCodeWorksTwice(t *testing.T) {
	apitest.WithMail(t, func(t *testing.T, s *apitest.Server, inbox *apitest.Inbox) {
		member := s.As(contracts.Author)
		password, older, settings := s.WithPassword(member), s.Session(member), s.Session(member)
		p := enrol(s, settings)
		signedOut(t, older)
		if kept := s.Rows("_pilcrow_credentials"); strings.Contains(kept, p.secret) || strings.Contains(kept, strings.ReplaceAll(p.recovery[0], "-", "")) {
			t.Errorf("what is kept: %s", kept)
		}

		browser, code := s.Browser(), p.code()
		first := browser.Do(login, password)
		signedOut(t, browser)
		browser.Do(useLink, token, first.Error("details.challenge")).Refused(400, "INVALID_LINK")
		answer(browser, first, code[:3]+" "+code[3:]).OK()
		browser.OK(me)
		answer(browser, browser.Do(login, password), code).Refused(401, "INVALID_CREDENTIALS")

		askFor(s, "magic-link", member.Email)
		answer(browser, browser.Do(useLink, token, inbox.Token(member.Email)), strings.ToUpper(p.recovery[0])).OK()
		answer(browser, browser.Do(login, password), p.recovery[0]).Refused(401, "INVALID_CREDENTIALS")
		browser.OK("GET /api/auth/security").Has("@this", `{"hasPassword":true,"totpEnabled":true,"recoveryCodesLeft":9}`)

		renewed := browser.OK("POST /api/auth/totp/recovery-codes").Texts("recoveryCodes")
		askFor(s, "password-reset", member.Email)
		first = browser.Do(useLink, `{"token":%q,"password":%q}`, inbox.Token(member.Email), "a newer password")
		answer(browser, first, p.recovery[1]).Refused(401, "INVALID_CREDENTIALS")
		// The mailbox alone has changed nothing.
		settings.OK(me)
		s.Browser().Do(login, password).Refused(401, "SECOND_FACTOR_REQUIRED")
		answer(browser, first, renewed[0]).OK()
		signedOut(t, settings)

		browser.Do("POST /api/auth/totp").Refused(409, "CONFLICT")
		browser.OK("DELETE /api/auth/totp")
		s.Browser().OK(login, `{"email":%q,"password":"a newer password"}`, member.Email)
	})
}

func TestAChallengeAllowsFiveGuessesAndTheOperatorCanRecover(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		member := s.As(contracts.Author)
		password, settings := s.WithPassword(member), s.Session(member)
		p, browser := enrol(s, settings), s.Browser()
		first := browser.Do(login, password)
		for range 5 {
			answer(browser, first, "wrong").Refused(401, "INVALID_CREDENTIALS")
		}
		answer(browser, first, p.code()).Refused(400, "INVALID_LINK")

		s.Advance(time.Hour)
		settings.Do("DELETE /api/auth/totp").Refused(403, "RECENT_SIGN_IN_REQUIRED")
		link, err := s.Auth.Recover(t.Context(), contracts.Operator(""), member.Email)
		if err != nil {
			t.Fatal(err)
		}
		signedOut(t, settings)
		browser.Do(login, password).Refused(401, "INVALID_CREDENTIALS")
		_, secret, _ := strings.Cut(link, "token=")
		browser.OK(useLink, `{"token":%q,"password":"starting over"}`, secret)
	})
}
