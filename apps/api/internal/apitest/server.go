// Package apitest runs tests against the real composition root, on both databases.
package apitest

import (
	"context"
	"fmt"
	"log/slog"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sites"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tokens"
	queueriver "github.com/pilcrow-cms/pilcrow/drivers/queue-river"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
	"github.com/pilcrow-cms/pilcrow/shared/db/dbtest"
)

// Server is one process of an installation. Its jobs do not run until StartJobs.
type Server struct {
	*app.App
	Handler *echo.Echo
	t       testing.TB
	at      db.Location
	// ahead is how far the clock has been moved, for every process of the installation.
	ahead *atomic.Int64
}

// OnBoth runs test on an empty installation for each database. The package's TestMain must call pgtest.Main.
func OnBoth(t *testing.T, test func(*testing.T, *Server)) {
	dbtest.OnBoth(t, func(t *testing.T, at db.Location) { test(t, Open(t, at)) })
}

// Open opens an installation until the test ends.
func Open(t testing.TB, at db.Location) *Server {
	return (&Server{t: t, at: at, ahead: new(atomic.Int64)}).Node()
}

// Node opens another process on the same database.
func (s *Server) Node() *Server {
	s.t.Helper()
	node := &Server{t: s.t, at: s.at, ahead: s.ahead}
	var err error
	node.App, err = app.Open(s.t.Context(), app.Options{
		Config:  config.Config{DataDir: filepath.Dir(s.at.Path), DatabaseURL: s.at.URL, PublicURL: "http://cms.test"},
		Version: "test", Clock: node.Now, Queue: queueriver.Driver(),
		Logger: slog.New(slog.NewTextHandler(s.t.Output(), &slog.HandlerOptions{Level: slog.LevelWarn})),
	})
	s.must(err)
	s.t.Cleanup(func() { s.must(node.Close(context.Background())) })
	node.Handler = node.Routes()
	return node
}

// StartJobs lets this process run jobs.
func (s *Server) StartJobs() { s.must(s.Start(s.t.Context())) }

// Now is the installation's time.
func (s *Server) Now() time.Time { return time.Now().Add(time.Duration(s.ahead.Load())) }

// Advance moves the clock on.
func (s *Server) Advance(by time.Duration) { s.ahead.Add(int64(by)) }

// SetClock moves the clock to a time, from which it runs on.
func (s *Server) SetClock(text string) {
	to, err := time.Parse(time.RFC3339, text)
	s.must(err)
	s.ahead.Store(int64(time.Until(to)))
}

// Database opens the database beside the server, for a test to look inside.
func (s *Server) Database() *db.DB { return dbtest.Open(s.t, s.at) }

// Exec runs a statement behind the server's back.
func (s *Server) Exec(statement string) {
	s.t.Helper()
	_, err := s.Database().Writer().ExecContext(s.t.Context(), statement)
	s.must(err)
}

// AddSite creates a site.
func (s *Server) AddSite(slug string, hosts ...string) {
	s.t.Helper()
	_, err := s.Sites.Create(s.t.Context(), contracts.Operator(""), sites.NewSite{Slug: slug, Hosts: hosts})
	s.must(err)
}

// Operator acts on a site as a command does.
func (s *Server) Operator(site string) contracts.Actor {
	s.t.Helper()
	ref, err := s.Sites.Resolve(s.t.Context(), site, "")
	s.must(err)
	return contracts.Operator(ref.ID)
}

// Admin is a new admin of the default site.
func (s *Server) Admin() Client { return s.Member(contracts.DefaultSite, contracts.Admin) }

// As is a new member of the default site.
func (s *Server) As(role contracts.Role) Client { return s.Member(contracts.DefaultSite, role) }

// Owner is a new instance owner, signed in to the default site.
func (s *Server) Owner() Client {
	return s.join(contracts.DefaultSite, accounts.NewMember{Role: contracts.Admin, Owner: true}, nil)
}

// Member is a new member of a site, with a token of the given scopes, or else of all.
func (s *Server) Member(site string, role contracts.Role, scopes ...contracts.Scope) Client {
	return s.join(site, accounts.NewMember{Role: role}, scopes)
}

func (s *Server) join(site string, member accounts.NewMember, scopes []contracts.Scope) Client {
	s.t.Helper()
	member.Name, member.Email = member.Role.String(), fmt.Sprintf("%s@example.com", contracts.NewID())
	added, err := s.Accounts.Add(s.t.Context(), s.Operator(site), member)
	s.must(err)
	if len(scopes) == 0 {
		scopes = []contracts.Scope{contracts.ScopeAdmin}
	}
	issued, err := s.Tokens.Issue(s.t.Context(), s.Operator(site), added.ID, tokens.NewToken{Name: "test", Scopes: scopes})
	s.must(err)
	client := s.Anybody().With("Authorization", "Bearer "+issued.Secret)
	client.ID = added.ID
	return client
}

// Anybody is a client with no credentials.
func (s *Server) Anybody() Client { return Client{t: s.t, handler: s.Handler} }

// Eventually waits for something that happens in the background.
func (s *Server) Eventually(what string, happened func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func (s *Server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}
