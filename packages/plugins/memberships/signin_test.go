package memberships_test

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func TestALinkWorksOnceForFifteenMinutesAndASessionForThirtyDays(t *testing.T) {
	s := unconnected(t)
	fresh, stale := s.link("  Ada@Example.com "), s.link(ada)
	if sent := s.Sent[0]; sent.To != ada || !sent.Secret || !sent.ByStranger {
		t.Errorf("sent %+v", sent)
	}
	s.must(s.Advance(15*time.Minute - time.Second))
	session := s.call("", "POST verify", fresh)
	s.has(session, "[email,returnTo]", `["ada@example.com","/posts/stones"]`)
	s.refuses("INVALID_LINK", "", "POST verify", fresh)
	s.must(s.Advance(time.Second))
	token := session.Get("token").Str
	for _, bad := range []fields{stale, {"token": ""}, {"token": token}} {
		s.refuses("INVALID_LINK", "", "POST verify", bad)
	}

	s.must(s.Advance(30*day - 2*time.Second))
	s.has(s.call(token, "GET me", nil), "@this", `{"email":"ada@example.com","products":[],"subscriptions":[],"orders":[]}`)
	s.must(s.Advance(time.Second))
	s.refuses("SIGN_IN_REQUIRED", token, "GET me", nil)
	s.must(s.Advance(time.Hour))
	for _, collection := range []string{"links", "sessions", "mailboxes"} {
		if left, err := s.Context().Storage(collection).Count(nil); left != 0 || err != nil {
			t.Errorf("%d %s are left, %v", left, collection, err)
		}
	}
}

func TestConcurrentUsesOfALinkMakeOneSession(t *testing.T) {
	s := unconnected(t)
	link := s.link(ada)
	var all sync.WaitGroup
	var sessions atomic.Int32
	for range 8 {
		all.Go(func() {
			if _, err := s.try("", "POST verify", link); err == nil {
				sessions.Add(1)
			}
		})
	}
	if all.Wait(); sessions.Load() != 1 {
		t.Errorf("there are %d", sessions.Load())
	}
}

func TestNeitherATokenNorAnIPAddressIsStored(t *testing.T) {
	s := connected(t)
	hidden := []string{s.signIn(ada), s.link(ada)["token"].(string), "192.0.2.1"}
	for collection := range s.Context().Manifest.Storage {
		stored, err := s.Context().Storage(collection).Query(plugin.Query{})
		s.must(err)
		for _, text := range hidden {
			if strings.Contains(fmt.Sprintf("%s", stored.Items), text) {
				t.Errorf("%s has %s", collection, text)
			}
		}
	}
}

func TestSigningOut(t *testing.T) {
	s := unconnected(t)
	phone, laptop := s.signIn(ada), s.signIn(ada)
	s.call(phone, "POST sign-out", fields{})
	s.refuses("SIGN_IN_REQUIRED", phone, "GET me", nil)
	s.call(laptop, "GET me", nil)
	s.press("/members", "signOut", "", ada)
	s.refuses("SIGN_IN_REQUIRED", laptop, "GET me", nil)
}

func TestSignInChecksItsInputAndSparesAMailbox(t *testing.T) {
	s := unconnected(t)
	for _, email := range []string{"", "ada", "Ada <ada@example.com>", "a@example.com, b@example.com", "a@example.com\nBcc: b@example.com", strings.Repeat("a", 250) + "@example.com"} {
		s.refuses("VALIDATION_ERROR", "", "POST sign-in", fields{"email": email})
	}
	for _, path := range []string{"https://other.example", "//other.example", `/\other.example`, "/\t/other.example", "posts", "/" + strings.Repeat("a", 500)} {
		s.refuses("VALIDATION_ERROR", "", "POST sign-in", fields{"email": ada, "returnTo": path})
	}
	for range 5 {
		s.link(ada)
	}
	s.refuses("RATE_LIMITED", "", "POST sign-in", fields{"email": "ADA@example.com"})
	if len(s.Sent) != 5 {
		t.Errorf("%d were sent", len(s.Sent))
	}
	s.must(s.Advance(15 * time.Minute))
	s.link(ada)
}
