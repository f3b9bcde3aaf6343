package collaborationapi_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/collaboration"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestOneOfSeveralConcurrentSeedsIsTaken(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		before := s.admin.OK("GET "+s.entry).Body + s.admin.OK("GET /api/audit").Body
		// The first to come dies before seeding.
		_ = s.join(s.admin).conn.CloseNow()
		nodes := []stage{s, s.at(s.Node())}
		var peers []*peer
		for i := range 6 {
			peers = append(peers, nodes[i%2].join(s.admin))
			peers[i].has("", "title body")
		}
		for i, p := range peers {
			p.send(p.seedOf(fmt.Sprint("seed", i)))
		}
		var taken []string
		for i, p := range peers {
			if !p.await("done").Refused {
				taken = append(taken, fmt.Sprint("seed", i))
			}
		}
		if len(taken) != 1 {
			t.Fatalf("the seeds %v were taken", taken)
		}
		for _, p := range peers {
			p.sync().has(taken[0], "")
		}
		if s.admin.OK("GET "+s.entry).Body+s.admin.OK("GET /api/audit").Body != before {
			t.Error("joining and seeding changed the entry, or left a record")
		}
	})
}

func TestConcurrentUpdatesHaveOneOrderOnEveryNode(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		a, b := s.join(s.admin).seeded(), s.at(s.Node()).join(s.As(contracts.Editor))
		for i := range 20 {
			a.send(request{Type: "update", Data: fmt.Append(nil, "a", i)})
			b.send(request{Type: "update", Data: fmt.Append(nil, "b", i)})
		}
		// Neither asks: the other node tells of its updates, or on SQLite a beat finds them.
		for _, p := range []*peer{a, b} {
			for len(p.log) < 41 {
				p.await("update")
			}
		}
		if !slices.Equal(a.log, b.log) {
			t.Errorf("the orders differ:\n%v\n%v", a.log, b.log)
		}
	})
}

func TestPeersSeeEachOtherComeMoveAndGo(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		a, other := s.join(s.admin).seeded(), s
		if strings.HasSuffix(t.Name(), "postgres") {
			other = s.at(s.Node())
		}
		editor := s.As(contracts.Editor)
		b := other.join(editor)
		if got := b.await("presence").Peer.Person.ID; got != s.admin.ID {
			t.Errorf("the newcomer sees %s", got)
		}
		b.send(request{Type: "presence", Place: []byte(`{"key":"data.title"}`)})
		for seen := a.await("presence").Peer; string(seen.Place) != `{"key":"data.title"}` || seen.Person.ID != editor.ID; {
			seen = a.await("presence").Peer
		}
		_ = b.conn.CloseNow()
		for left := false; !left; {
			left = a.await("presence").Peer.Left
		}
	})
}

func TestCompactionKeepsWhatCameSince(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		a := s.join(s.admin).seeded()
		away, b := s.join(s.admin), s.join(s.admin)
		for !a.update("x").Compact {
			if a.seen > collaboration.CompactEvery {
				t.Fatal("no snapshot was asked for")
			}
		}
		through := a.seen
		b.update("raced")
		a.ask(request{Type: "compact", Seen: through, Data: []byte("snapshot")})
		b.ask(request{Type: "compact", Seen: through - 1, Data: []byte("older")})
		if a.update("later").Compact {
			t.Error("another snapshot was asked for")
		}
		s.join(s.admin).has("snapshot raced later", "")
		s.rejoin(away).has("snapshot raced later", "")
		s.rejoin(b).has("later", "")
		a.send(request{Type: "compact", Seen: a.seen + 1, Data: []byte("from the future")})
		a.closesWith(4400)
	})
}

func TestASaveFromOutsideIsNeverWrittenOver(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		s.admin.OK("POST " + s.entry + "/publish")
		for name, change := range map[string]func(){
			"the API":   func() { s.admin.OK("PUT "+s.entry, `{"data":{"title":"Outside"}}`) },
			"a discard": func() { s.admin.OK("POST " + s.entry + "/discard-draft") },
			"a restore": func() {
				ids := s.admin.OK("GET " + s.entry + "/revisions").Texts("items.#.id")
				s.admin.OK("POST /api/revisions/" + ids[len(ids)-1] + "/restore")
			},
		} {
			t.Log(name)
			p := s.join(s.admin)
			if len(p.state.Stale) > 0 {
				p.seeded()
			}
			p.save("From the room").OK()
			p.log = nil
			p.sync().has("", "")
			late := p.seedOf("late")
			change()
			p.await("state")
			p.sync().has("", "title")
			p.save("Over it").Refused(409, "CONFLICT")
			if late.Fields = []string{"title"}; !p.ask(late).Refused {
				t.Error("a seed of the value before was taken")
			}
			// One who has not seen the new seed is refused too.
			behind := s.join(s.admin)
			p.seeded().has("seed", "")
			behind.save("Over it").Refused(409, "CONFLICT")
		}
	})
}

func TestOnlyAChangeOfASharedValueMakesItStale(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		p := s.join(s.admin).seeded()
		s.admin.OK("PUT "+s.entry, `{"data":{"rank":3}}`)
		for _, step := range []string{"publish", "unpublish", "publish"} {
			s.admin.OK("POST " + s.entry + "/" + step)
			p.sync().has("seed", "")
		}
		_ = p.conn.CloseNow()
		s.admin.OK("PUT "+s.entry, `{"data":{"body":null}}`)
		s.admin.Field("posts", "note text").OK()
		s.join(s.admin).has("seed", "body note")
	})
}

func TestPeersSavesShareADraftAndNeverGoBackInTime(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		s.admin.OK("PUT "+s.entry, `{"data":{"title":"Before the room"}}`)
		a, b := s.join(s.admin).seeded(), s.join(s.As(contracts.Editor))
		for i := range 4 {
			a.update("a")
			a.save(fmt.Sprint("a", i)).OK()
			b.save("older").Refused(409, "CONFLICT")
			b.sync().save(fmt.Sprint("b", i)).OK()
		}
		if got := s.admin.OK("GET " + s.entry + "/revisions").Texts("items.#.data.title"); !slices.Equal(got, []string{"b3", "Before the room", "A <b> é"}) {
			t.Errorf("the history is %q", got)
		}
	})
}

func TestARoomStartsAfresh(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		for _, c := range []struct {
			when, stale string
			happen      func(*peer)
		}{
			{"a client cannot read it", "title body", func(p *peer) { p.send(request{Type: "reset"}) }},
			{"it is full", "title body", func(p *peer) {
				for range 2 {
					p.update(strings.Repeat("x", 11<<20))
				}
				p.send(request{Type: "update", Data: make([]byte, 11<<20)})
			}},
			{"nobody has used it for a week", "title body", func(p *peer) {
				s.Advance(8 * 24 * time.Hour)
				if err := s.Sweep(t.Context()); err != nil {
					t.Fatal(err)
				}
				p.send(request{Type: "sync"})
			}},
			{"a field is deleted", "title", func(p *peer) {
				s.admin.OK("DELETE /api/schema/collections/posts/fields/body?force=true")
				p.send(request{Type: "sync"})
			}},
		} {
			t.Log("when", c.when)
			p := s.join(s.admin).seeded()
			c.happen(p)
			p.closesWith(4409)
			next := s.rejoin(p)
			if next.has("", c.stale); next.room == p.room {
				t.Error("it is the same room")
			}
			p.save("From the old room").Refused(409, "CONFLICT")
		}
	})
}

func TestADeletedEntryLeavesNoRoom(t *testing.T) {
	onBoth(t, func(t *testing.T, s stage) {
		p := s.join(s.admin).seeded()
		s.admin.OK("DELETE " + s.entry)
		p.closesWith(4404)
		s.admin.OK("DELETE " + s.entry + "/permanent")
		if rows := s.Rows("_pilcrow_rooms", "_pilcrow_room_updates"); rows != "" {
			t.Errorf("left behind: %s", rows)
		}
	})
}
