package plugins_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func TestMain(m *testing.M) {
	jsbox.ServeIfChild()
	pgtest.Main(m)
}

func define(id string, hooks ...plugin.Hook) plugin.Plugin {
	return plugin.Plugin{Manifest: plugin.Manifest{ID: id, Version: "1.0.0"}, Hooks: hooks}
}

func granted(p plugin.Plugin, capabilities ...plugin.Capability) plugin.Plugin {
	p.Manifest.Capabilities = capabilities
	return p
}

// running returns a server that runs jobs, and the admin of a site that has posts and has enabled some plugins.
func running(s *apitest.Server, all ...plugin.Plugin) (*apitest.Server, apitest.Client) {
	s = s.WithPlugins(all...)
	s.StartJobs()
	admin := s.Admin()
	admin.Collection("posts", `title string "searchable":true`, `body text "searchable":true`)
	for _, p := range all {
		admin.Enable(p.Manifest.ID)
	}
	return s, admin
}

// diary is what plugins have noted.
type diary struct {
	mu    sync.Mutex
	lines []string
}

func (d *diary) note(parts ...any) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.lines = append(d.lines, strings.TrimSpace(fmt.Sprintln(parts...)))
	return nil
}

func (d *diary) read() []string {
	d.mu.Lock()
	defer d.mu.Unlock()
	return slices.Clone(d.lines)
}

// await waits for so many lines, checks them and starts a new page.
func (d *diary) await(t *testing.T, s *apitest.Server, want ...string) {
	t.Helper()
	s.Eventually(fmt.Sprint("plugins have noted ", want), func() bool { return len(d.read()) >= len(want) })
	d.mu.Lock()
	defer d.mu.Unlock()
	if !slices.Equal(d.lines, want) {
		t.Errorf("noted %q\nwant  %q", d.lines, want)
	}
	d.lines = nil
}

// settle waits until no task is due.
func settle(t *testing.T, s *apitest.Server) {
	t.Helper()
	s.Eventually("plugins' tasks are done", func() bool {
		due, err := s.PluginRunner.Tasks.Due(t.Context(), s.PluginRunner.Now())
		if err := cmp.Or(err, s.PluginRunner.Sweep(t.Context())); err != nil {
			t.Fatal(err)
		}
		return len(due) == 0
	})
}

// probe is a plugin whose route "do" runs whatever the test hands it.
type probe struct {
	plugin.Plugin
	next chan func(*plugin.Context) (any, error)
}

func probing(p plugin.Plugin) probe {
	next := make(chan func(*plugin.Context) (any, error), 1)
	p.Routes = append(p.Routes, plugin.Post("do", func(ctx *plugin.Context, _ plugin.Request, _ struct{}) (any, error) {
		result, err := (<-next)(ctx)
		if err != nil {
			return map[string]string{"error": err.Error()}, nil
		}
		return map[string]any{"result": result}, nil
	}))
	return probe{p, next}
}

func (p probe) do(as apitest.Client, fn func(*plugin.Context) (any, error)) apitest.Reply {
	p.next <- fn
	return as.OK("POST /api/plugins/" + p.Manifest.ID + "/do")
}

func (p probe) must(as apitest.Client, fn func(*plugin.Context) error) {
	p.do(as, func(ctx *plugin.Context) (any, error) { return nil, fn(ctx) }).Has("error", "")
}

func values(text string) (data plugin.Data) {
	if err := json.Unmarshal([]byte(text), &data); err != nil {
		panic(err)
	}
	return data
}
