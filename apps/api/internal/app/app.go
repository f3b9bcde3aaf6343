// Package app is the composition root: it builds the infrastructure, then the
// services, then the routes. Commands, the server and tests all start here.
package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Drivers is what a binary is built with.
type Drivers struct {
	Queue   queue.Driver
	Email   []email.Driver
	Storage []storage.Driver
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

	stopUpkeep context.CancelFunc
	upkeep     sync.WaitGroup
}

// Open connects to the database, migrates it, and builds the services. Nothing runs in the background until Start.
func Open(ctx context.Context, options Options) (*App, error) {
	a := &App{options: options, stopUpkeep: func() {}}
	if err := a.open(ctx, options); err != nil {
		return nil, errors.Join(err, a.close(ctx))
	}
	a.Services = a.buildServices()
	return a, nil
}

// Start begins the background work: jobs and upkeep.
func (a *App) Start(ctx context.Context) error {
	if err := a.queue.Start(ctx, a.jobHandlers()); err != nil {
		return fmt.Errorf("start the job queue: %w", err)
	}
	ctx, a.stopUpkeep = context.WithCancel(context.WithoutCancel(ctx))
	a.upkeep.Go(func() { a.runUpkeep(ctx) })
	return nil
}

// Close waits for running jobs until ctx ends, and releases everything.
func (a *App) Close(ctx context.Context) error {
	a.stopUpkeep()
	a.upkeep.Wait()
	return errors.Join(a.saveUses(ctx), a.close(ctx))
}

// OnQuery has observe called with each SQL statement, for tests that count them.
func (a *App) OnQuery(observe func(statement string)) { a.db.OnQuery(observe) }
