package collaborationapi_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/collaboration"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (s stage) restrict(member apitest.Client, how, field string) {
	role := s.admin.OK("POST /api/roles", `{"name":%q,"baseRole":40,"collections":{"posts":{%q:[%q]}}}`, contracts.NewID(), how, field).Text("item.id")
	s.admin.OK("PUT /api/users/"+member.ID, `{"customRoleId":%q}`, role)
}

func TestASocketNeedsAFreshTokenAndAKnownOrigin(t *testing.T) {
	s := set(t, apitest.OnSQLite(t))
	token := s.token(s.admin)
	expect := func(token, origin string, want int) {
		t.Helper()
		if _, got := s.dial(token, "", origin); got != want {
			t.Errorf("from %s: got %d, want %d", origin, got, want)
		}
	}
	expect(token, apitest.Origin, 101)
	expect(token, s.url, 101)
	expect(token, "https://elsewhere.example", 403)
	expect(token, "null", 403)
	expect(token[1:], apitest.Origin, 401)
	s.Advance(61 * time.Second)
	expect(token, apitest.Origin, 401)
}

func TestOnlyThoseWhoMayChangeEveryTextGetARoom(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		s.As(contracts.Author).Do("POST " + s.roomPath() + "/token").Forbidden()
		s.Member("default", contracts.Admin, contracts.ScopeContentWrite).Do("POST "+s.roomPath()+"/token").Refused(403, "INSUFFICIENT_SCOPE")
		for _, how := range []string{"hiddenFields", "readOnlyFields"} {
			member := s.As(contracts.Editor)
			s.restrict(member, how, "rank")
			p := s.join(member)
			s.restrict(member, how, "body")
			member.Do("POST " + s.roomPath() + "/token").Forbidden()
			p.save("No").Forbidden()
			member.OK("PUT "+s.entry, `{"data":{"title":"With a lock"}}`)
		}
	})
}

func TestLostPermissionClosesTheSocket(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		stays := s.join(s.admin).seeded()
		for name, lose := range map[string]func(member, browser apitest.Client){
			"a lower role":   func(member, _ apitest.Client) { s.admin.OK("PUT /api/users/"+member.ID, `{"role":20}`) },
			"being disabled": func(member, _ apitest.Client) { s.admin.OK("POST /api/users/" + member.ID + "/disable") },
			"a hidden field": func(member, _ apitest.Client) { s.restrict(member, "hiddenFields", "body") },
			"signing out":    func(_, browser apitest.Client) { browser.OK("POST /api/auth/logout") },
		} {
			member := s.As(contracts.Editor)
			browser := s.Session(member)
			reader, writer, token := s.join(browser), s.join(browser), s.token(browser)
			lose(member, browser)
			s.Advance(time.Second)
			writer.send(request{Type: "update", Data: []byte("forbidden")})
			writer.closesWith(4403)
			stays.update(name)
			reader.closesWith(4403)
			if strings.Contains(fmt.Sprint(reader.log), name) || strings.Contains(fmt.Sprint(stays.log), "forbidden") {
				t.Errorf("after %s, the member has %q and the room %q", name, reader.log, stays.log)
			}
			if _, status := s.dial(token, "", apitest.Origin); status != 403 {
				t.Errorf("after %s, an earlier token got %d", name, status)
			}
		}
	})
}

func TestAnIdleSocketIsClosedTooOnceItsSiteIsSuspended(t *testing.T) {
	t.Parallel()
	s := set(t, apitest.OnSQLite(t))
	p := s.join(s.admin)
	s.Owner().OK("PUT /api/sites/default", `{"suspended":true}`)
	p.closesWith(4403)
}

func TestARoomTellsOfALockAndRespectsIt(t *testing.T) {
	s := set(t, apitest.OnSQLite(t))
	p := s.join(s.admin).seeded()
	s.As(contracts.Editor).OK("POST " + s.entry + "/lock")
	if !p.sync().state.Locked {
		t.Error("the room was not told")
	}
	p.save("Locked out").Refused(409, "ENTRY_LOCKED")
}

func TestTheLimitsOfASocket(t *testing.T) {
	s := set(t, apitest.OnSQLite(t).With(apitest.Settings{"rate-limit": "on"}))
	for text, status := range map[string]websocket.StatusCode{
		`{`: 4400, `{"type":"dance"}`: 4400, `{"type":"update"}`: 4400, `{"type":"update","data":"?"}`: 4400, "{\"type\":\"presence\",\"place\":\"\xff\"}": 4400,
		`{"type":"presence","place":"` + strings.Repeat("x", 1024) + `"}`: 4413,
		strings.Repeat(" ", collaboration.MaxMessageBytes+2):              websocket.StatusMessageTooBig,
	} {
		p := s.join(s.admin)
		_ = p.conn.Write(t.Context(), websocket.MessageText, []byte(text))
		p.closesWith(status)
	}
	flooder := s.join(s.admin)
	for range 2000 {
		flooder.send(request{Type: "presence"})
	}
	flooder.closesWith(4429)

	s.entry = s.admin.Create("posts", `{"data":{}}`)
	for range collaboration.MaxSocketsOfRoom {
		s.join(s.admin)
	}
	if _, status := s.dial(s.token(s.admin), "", apitest.Origin); status != 503 {
		t.Errorf("one too many got %d", status)
	}
}

func TestStoppingClosesTheSocketsAndKeepsTheRoom(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		p, next := s.join(s.admin).seeded(), s.at(s.Node())
		go s.Stop()
		p.closesWith(4503)
		next.join(s.admin.At(next.Server)).has("seed", "")
	})
}

func TestCoEditingCanBeTurnedOff(t *testing.T) {
	s := set(t, apitest.OnSQLite(t))
	off := s.at(s.With(apitest.Settings{"collaboration": "off"}))
	const enabled = "collaboration.enabled"
	if on, not := s.admin.OK("GET /api/capabilities").Text(enabled), s.admin.At(off.Server).OK("GET /api/capabilities").Text(enabled); on != "true" || not != "false" {
		t.Errorf("the capability is %s by default, and %s when off", on, not)
	}
	s.admin.At(off.Server).Do("POST "+s.roomPath()+"/token").Refused(400, "NOT_CONFIGURED")
	if _, status := off.dial(s.token(s.admin), "", apitest.Origin); status != 400 {
		t.Errorf("the socket got %d", status)
	}
}
