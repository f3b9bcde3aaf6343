package devices_test

import (
	"crypto/sha256"
	"encoding/base64"
	"maps"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	verifier     = "a-verifier-that-only-the-app-knows-0123456789"
	formType     = "application/x-www-form-urlencoded"
	invalidGrant = `{"error":"invalid_grant"}`
)

// asking registers an app, and returns what it sends its user with.
func asking(s *apitest.Server) url.Values {
	client := s.Anybody().Do("POST /api/oauth/register", `{"client_name":"<Helper>","redirect_uris":["http://127.0.0.1:1/back?a=b"]}`)
	digest := sha256.Sum256([]byte(verifier))
	return url.Values{
		"response_type": {"code"}, "client_id": {gjson.Get(client.Body, "client_id").Str}, "redirect_uri": {"http://127.0.0.1:2/back?a=b"}, "state": {"x&y"},
		"scope": {"content:read content:write offline_access"}, "code_challenge": {base64.RawURLEncoding.EncodeToString(digest[:])}, "code_challenge_method": {"S256"},
	}
}

func answer(browser apitest.Client, asked url.Values, form string) apitest.Reply {
	return browser.With("Content-Type", formType).With("Sec-Fetch-Site", "same-origin").Do("POST /auth/authorize?"+asked.Encode(), "shown="+browser.SiteID+"&"+form)
}

func returned(t *testing.T, reply apitest.Reply) url.Values {
	t.Helper()
	address, err := url.Parse(reply.Header.Get("Location"))
	if err != nil || address.Host != "127.0.0.1:2" || address.Query().Get("state") != "x&y" || address.Query().Get("a") != "b" {
		t.Fatalf("got %d %v %s", reply.Status, address, reply.Body)
	}
	return address.Query()
}

func getToken(s *apitest.Server, form url.Values) apitest.Reply {
	return s.Anybody().With("Content-Type", formType).Do("POST /api/oauth/token", form.Encode())
}

func exchange(s *apitest.Server, code, clientID, verifier string) apitest.Reply {
	return getToken(s, url.Values{"grant_type": {"authorization_code"}, "code": {code}, "client_id": {clientID}, "code_verifier": {verifier}})
}

func TestAnAppGetsTheScopesThatItsPersonAllows(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		browser, asked := s.Session(s.Member("acme", contracts.Editor)), asking(s)
		if page := browser.Do("GET /auth/authorize?" + asked.Encode()); !strings.Contains(page.Body, "&lt;Helper&gt;") || strings.Count(page.Body, "checkbox") != 2 {
			t.Fatalf("got %d %s", page.Status, page.Body)
		}
		code, id := returned(t, answer(browser, asked, "action=approve&allowed=content:read&allowed=admin")).Get("code"), asked.Get("client_id")
		turnedAway(t, exchange(s, code, id, "another"), invalidGrant)
		turnedAway(t, exchange(s, code, asking(s).Get("client_id"), verifier), invalidGrant)
		for _, guess := range []string{code, code + " " + id + " " + asked.Get("code_challenge")} {
			turnedAway(t, s.Anybody().Do("POST /api/oauth/device/token", `{"device_code":%q,"grant_type":"urn:ietf:params:oauth:grant-type:device_code"}`, guess), invalidGrant)
		}
		grant := gjson.Parse(exchange(s.Node(), code, id, verifier).Body)
		turnedAway(t, exchange(s, code, id, verifier), invalidGrant)
		if grant.Get("scope").Str != "content:read" {
			t.Fatalf("got %s", grant.Raw)
		}

		renewal := url.Values{"grant_type": {"refresh_token"}, "refresh_token": {grant.Get("refresh_token").Str}}
		agent := s.Anybody().With("Authorization", "Bearer "+gjson.Get(getToken(s, renewal).Body, "access_token").Str)
		agent.With("X-Pilcrow-Site", "acme").Tool("menu_list", "{}").OK()
		agent.Tool("menu_create", `{"name":"a","label":"A"}`).Refused(400, "INSUFFICIENT_SCOPE")
		browser.OK("DELETE /api/auth/sessions/" + browser.OK("GET /api/auth/sessions").Text(`items.#(userAgent=="<Helper>").id`))
		turnedAway(t, getToken(s, renewal), invalidGrant)

		late := returned(t, answer(browser, asked, "action=approve&allowed=content:read")).Get("code")
		s.Advance(6 * time.Minute)
		turnedAway(t, exchange(s, late, id, verifier), invalidGrant)
		if denied := returned(t, answer(browser, asked, "action=deny&allowed=content:read")); denied.Get("error") != "access_denied" || denied.Has("code") {
			t.Errorf("got %v", denied)
		}
	})
}

func TestAFaultyRequestOfAnAppLeadsNowhere(t *testing.T) {
	s := apitest.OnSQLite(t)
	for _, address := range []string{"javascript://a/%0Aalert(1)", "http://app.example/", "https://app.example/#a", "https://a@app.example/", "/back", "https:///back"} {
		if reply := s.Anybody().Do("POST /api/oauth/register", `{"redirect_uris":[%q]}`, address); reply.Status != 400 {
			t.Errorf("%s got %d", address, reply.Status)
		}
	}
	member, asked := s.Admin(), asking(s)
	const approval = "action=approve&allowed=content:read"
	replies := map[string]apitest.Reply{
		"a token":        answer(member, asked, approval),
		"a foreign page": s.Session(member).With("Content-Type", formType).With("Origin", "https://evil.example").Do("POST /auth/authorize?"+asked.Encode(), "shown="+member.SiteID+"&"+approval),
	}
	for name, value := range map[string]string{"client_id": "mine", "redirect_uri": "http://127.0.0.1:2/other", "response_type": "token", "code_challenge": "", "code_challenge_method": "plain"} {
		faulty := maps.Clone(asked)
		faulty.Set(name, value)
		replies[name] = answer(s.Session(member), faulty, approval)
	}
	for name, reply := range replies {
		if reply.Status/100 != 4 || reply.Header.Get("Location") != "" {
			t.Errorf("%s got %d %v", name, reply.Status, reply.Header)
		}
	}
}
