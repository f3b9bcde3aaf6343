// Package app is the composition root: it builds the infrastructure, then the
// services, then the routes. Commands, the server and tests all start here.
package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// hookGrace is how long a plugin's task that is running gets to finish at the end. One that does not runs again.
const hookGrace = 3 * time.Second

// Drivers is what a binary is built with.
type Drivers struct {
	Queue   queue.Driver
	Email   []email.Driver
	Storage []storage.Driver
	AI      []ai.Driver
	Plugins []plugin.Plugin
}

// Options is what an App is made from.
type Options struct {
	Config  config.Config
	Version string
	Logger  *slog.Logger
	Clock   contracts.Clock
	Drivers Drivers
	Admin   adminpages.Build
}

// App is an open installation.
type App struct {
	Services
	options Options
	infrastructure

	// background ends at Close, which waits for what runs in it.
	background context.Context
	stop       context.CancelFunc
	running    sync.WaitGroup
	// starting keeps work from beginning while Close waits for the rest.
	starting sync.Mutex
}

// Open connects to the database, migrates it, and builds the services. Nothing runs in the background until Follow or Start.
func Open(ctx context.Context, options Options) (*App, error) {
	a := &App{options: options}
	if err := a.open(ctx, options); err != nil {
		return nil, errors.Join(err, a.close(ctx))
	}
	a.Services = a.buildServices()
	a.background, a.stop = context.WithCancel(context.WithoutCancel(ctx))
	return a, nil
}

// Follow keeps this process's caches in step with other processes. Call it before serving.
func (a *App) Follow(ctx context.Context) error {
	if err := a.Changes.Begin(ctx); err != nil {
		return fmt.Errorf("read the change log: %w", err)
	}
	a.inBackground(a.Changes.Follow)
	return nil
}

// Start begins the background work: jobs and upkeep.
func (a *App) Start(ctx context.Context) error {
	if err := a.queue.Start(ctx, a.jobHandlers()); err != nil {
		return fmt.Errorf("start the job queue: %w", err)
	}
	a.startUpkeep()
	a.PluginRunner.Start()
	return a.PluginRunner.Sweep(ctx)
}

// inBackground implements contracts.Background.
func (a *App) inBackground(work func(context.Context)) {
	a.starting.Lock()
	defer a.starting.Unlock()
	if a.background.Err() == nil {
		a.running.Go(func() { work(a.background) })
	}
}

// Close waits for running jobs until ctx ends, and releases everything.
func (a *App) Close(ctx context.Context) error {
	a.Collaboration.EndSockets()
	a.starting.Lock()
	a.stop()
	a.starting.Unlock()
	impatience := time.AfterFunc(hookGrace, a.PluginRunner.Stop)
	a.running.Wait()
	impatience.Stop()
	// The queue's last jobs may still pass mail through plugins.
	defer a.PluginRunner.Stop()
	return errors.Join(a.saveUses(ctx), a.close(ctx))
}

// OnQuery has observe called with each SQL statement, for tests that count them.
func (a *App) OnQuery(observe func(statement string)) { a.db.OnQuery(observe) }
