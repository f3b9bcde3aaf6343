package collaborationapi_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/collaboration"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

type (
	request = collaboration.Request
	message = collaboration.Message
)

// stage is a server on loopback, with one post.
type stage struct {
	*apitest.Server
	t     *testing.T
	url   string
	admin apitest.Client
	entry string
}

func onBoth(t *testing.T, test func(*testing.T, stage)) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) { test(t, set(t, s)) })
}

func set(t *testing.T, s *apitest.Server) stage {
	admin := s.Admin()
	admin.Collection("posts", "title string", "body portableText", "rank integer")
	entry := admin.Create("posts", `{"data":{"title":"A <b> \u00e9","body":[{"_type":"x","n":12345678901234567890, "a":"\/"}]}}`)
	return stage{t: t, admin: admin, entry: entry}.at(s)
}

func (s stage) at(node *apitest.Server) stage {
	server := httptest.NewServer(node.Handler)
	s.t.Cleanup(server.Close)
	s.Server, s.url = node, server.URL
	return s
}

func (s stage) roomPath() string { return strings.Replace(s.entry, "/content/", "/collaboration/", 1) }

func (s stage) token(who apitest.Client) string {
	return who.OK("POST " + s.roomPath() + "/token").Text("token")
}

func (s stage) dial(token, query, origin string) (*websocket.Conn, int) {
	options := &websocket.DialOptions{Subprotocols: []string{"pilcrow.v1", token}, HTTPHeader: http.Header{"Origin": {origin}}}
	conn, response, err := websocket.Dial(s.t.Context(), s.url+"/api/collaboration?"+query, options) //nolint:bodyclose // the library closes it
	if response == nil {
		s.t.Fatal(err)
	}
	if conn != nil {
		conn.SetReadLimit(-1)
		s.t.Cleanup(func() { _ = conn.CloseNow() })
	}
	return conn, response.StatusCode
}

// peer is a client whose updates are words, which the server cannot tell from Yjs's.
type peer struct {
	stage
	who   apitest.Client
	conn  *websocket.Conn
	room  string
	seen  int64
	log   []string
	state message
}

func (s stage) join(who apitest.Client) *peer { return s.rejoin(&peer{who: who}) }

func (s stage) rejoin(before *peer) *peer {
	s.t.Helper()
	p := &peer{stage: s, who: before.who, seen: before.seen}
	if p.conn, _ = s.dial(s.token(p.who), fmt.Sprintf("room=%s&after=%d", before.room, before.seen), apitest.Origin); p.conn == nil {
		s.t.Fatal("the socket was refused")
	}
	p.await("state")
	return p
}

func (p *peer) read() (m message, err error) {
	ctx, cancel := context.WithTimeout(p.t.Context(), 20*time.Second)
	defer cancel()
	switch err = wsjson.Read(ctx, p.conn, &m); m.Type {
	case "room":
		p.room = m.Room
	case "update":
		p.seen, p.log = m.Number, append(p.log, string(m.Data))
	case "state":
		p.state = m
	}
	return m, err
}

func (p *peer) await(kind string) message {
	p.t.Helper()
	for {
		if m, err := p.read(); err != nil {
			p.t.Fatalf("waiting for %s: %v", kind, err)
		} else if m.Type == kind {
			return m
		}
	}
}

// send leaves a failure for the next read to find.
func (p *peer) send(r request) { _ = wsjson.Write(p.t.Context(), p.conn, r) }

func (p *peer) ask(r request) message {
	p.t.Helper()
	p.send(r)
	return p.await("done")
}

func (p *peer) update(word string) message { return p.ask(request{Type: "update", Data: []byte(word)}) }

func (p *peer) sync() *peer {
	p.ask(request{Type: "sync"})
	return p
}

func (p *peer) seedOf(word string) request {
	return request{Type: "seed", Data: []byte(word), Rev: p.state.Rev, Seen: p.seen, Fields: p.state.Stale}
}

func (p *peer) seeded() *peer {
	p.t.Helper()
	if p.sync().ask(p.seedOf("seed")).Refused {
		p.t.Fatal("the seed was refused")
	}
	return p
}

func (p *peer) save(title string) apitest.Reply {
	rev := p.who.OK("GET " + p.entry).Text("_rev")
	return p.who.Do("PUT "+p.roomPath(), `{"room":%q,"seen":%d,"fields":["title"],"patch":{"_rev":%q,"skipRevision":true,"data":{"title":%q}}}`, p.room, p.seen, rev, title)
}

func (p *peer) has(log, stale string) {
	p.t.Helper()
	if gotLog, gotStale := strings.Join(p.log, " "), strings.Join(p.state.Stale, " "); gotLog != log || gotStale != stale {
		p.t.Errorf("has the log %q with %q stale, want %q with %q", gotLog, gotStale, log, stale)
	}
}

func (p *peer) closesWith(status websocket.StatusCode) {
	p.t.Helper()
	for deadline := time.Now().Add(20 * time.Second); time.Now().Before(deadline); {
		if _, err := p.read(); websocket.CloseStatus(err) == status {
			return
		} else if err != nil {
			p.t.Fatalf("got %v, want a close with %d", err, status)
		}
	}
	p.t.Fatal("the socket stays open")
}
