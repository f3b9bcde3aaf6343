// Package apitest runs tests against the real composition root, on both databases.
package apitest

import (
	"context"
	"fmt"
	"io/fs"
	"log/slog"
	"maps"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
	aianthropic "github.com/pilcrow-cms/pilcrow/drivers/ai-anthropic"
	aiopenai "github.com/pilcrow-cms/pilcrow/drivers/ai-openai"
	emaillog "github.com/pilcrow-cms/pilcrow/drivers/email-log"
	emailsmtp "github.com/pilcrow-cms/pilcrow/drivers/email-smtp"
	queueriver "github.com/pilcrow-cms/pilcrow/drivers/queue-river"
	storagelocal "github.com/pilcrow-cms/pilcrow/drivers/storage-local"
	storages3 "github.com/pilcrow-cms/pilcrow/drivers/storage-s3"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/db"
	"github.com/pilcrow-cms/pilcrow/shared/db/dbtest"
)

// Origin is the public URL, unless a test sets another.
const Origin = "http://cms.test"

// Settings is values by flag.
type Settings map[string]string

// Server is one process of an installation. Its jobs do not run until StartJobs.
type Server struct {
	*app.App
	Handler *echo.Echo
	// Stop ends this process, as the end of the test does.
	Stop     func()
	t        testing.TB
	at       db.Location
	settings Settings
	// ahead is how far the clock has been moved, for every process of the installation.
	ahead   *atomic.Int64
	admin   adminpages.Build
	plugins []plugin.Plugin
}

// OnBoth runs test on an empty installation for each database. The package's TestMain must call pgtest.Main.
func OnBoth(t *testing.T, test func(*testing.T, *Server)) {
	dbtest.OnBoth(t, func(t *testing.T, at db.Location) { test(t, Open(t, at, nil)) })
}

// BenchmarkOnBoth is OnBoth for a benchmark.
func BenchmarkOnBoth(b *testing.B, run func(*testing.B, *Server)) {
	for _, dialect := range []db.Dialect{db.SQLite, db.Postgres} {
		b.Run(string(dialect), func(b *testing.B) { run(b, Open(b, dbtest.Empty(b, dialect), nil)) })
	}
}

// OnSQLite opens a server for a test or a benchmark to which the database matters little.
func OnSQLite(t testing.TB) *Server { return Open(t, dbtest.Empty(t, db.SQLite), nil) }

// Open opens an installation until the test ends. Rate limits are off unless settings turn them on.
func Open(t testing.TB, at db.Location, settings Settings) *Server {
	data := filepath.Dir(at.Path)
	if at.URL != "" {
		data = t.TempDir()
	}
	base := Settings{"data": data, "db": at.URL, "url": Origin, "rate-limit": "off"}
	return (&Server{t: t, at: at, settings: base, ahead: new(atomic.Int64), plugins: []plugin.Plugin{notepad()}}).With(settings)
}

// Node opens another process on the same database.
func (s *Server) Node() *Server { return s.With(nil) }

// WithAdmin is Node with an admin that is built, if empty.
func (s *Server) WithAdmin() *Server {
	built := *s
	built.admin = func() fs.FS { return fstest.MapFS{} }
	return built.Node()
}

// WithPlugins is Node from a binary that has these Go plugins.
func (s *Server) WithPlugins(plugins ...plugin.Plugin) *Server {
	built := *s
	built.plugins = plugins
	return built.Node()
}

// With is Node with other settings.
func (s *Server) With(settings Settings) *Server {
	s.t.Helper()
	node := &Server{t: s.t, at: s.at, settings: maps.Clone(s.settings), ahead: s.ahead, admin: s.admin, plugins: s.plugins}
	maps.Copy(node.settings, settings)
	loaded, err := config.Load(func(setting config.Setting) string { return node.settings[setting.Flag] }, node.plugins...)
	s.must(err)
	node.App, err = app.Open(s.t.Context(), app.Options{
		Config: loaded, Version: "test", Clock: node.Now, Admin: node.admin,
		Drivers: app.Drivers{
			Queue: queueriver.Driver(), Email: []email.Driver{emaillog.Driver(), emailsmtp.Driver()},
			Storage: []storage.Driver{storagelocal.Driver(), storages3.Driver()}, Plugins: node.plugins,
			AI: []ai.Driver{aiopenai.Driver(), aianthropic.Driver()},
		},
		Logger: slog.New(slog.NewTextHandler(s.t.Output(), &slog.HandlerOptions{Level: slog.LevelWarn})),
	})
	s.must(err)
	node.Stop = sync.OnceFunc(func() { s.must(node.Close(context.Background())) })
	s.t.Cleanup(node.Stop)
	s.must(node.Follow(s.t.Context()))
	node.Handler = node.Routes()
	return node
}

// StartJobs lets this process run jobs.
func (s *Server) StartJobs() { s.must(s.Start(s.t.Context())) }

// AwaitJobs waits until no job is due or running.
func (s *Server) AwaitJobs() {
	s.t.Helper()
	database := s.Database()
	s.Eventually("every job is done", func() bool {
		left, err := database.Conn(s.t.Context()).NewSelect().Table("river_job").Where("finalized_at IS NULL").Exists(s.t.Context())
		return err == nil && !left
	})
}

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

// Rows returns what some tables hold, as text.
func (s *Server) Rows(tables ...string) (text string) {
	s.t.Helper()
	database := s.Database()
	for _, table := range tables {
		var rows []map[string]any
		s.must(database.Conn(s.t.Context()).NewSelect().Table(table).Scan(s.t.Context(), &rows))
		for _, row := range rows {
			text += fmt.Sprintf("%s\n", row)
		}
	}
	return text
}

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
