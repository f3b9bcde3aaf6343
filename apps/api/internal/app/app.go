// Package app is the composition root: it builds the infrastructure, then the
// services, then the routes. Commands, the server and tests all start here.
package app

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"sync"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/access"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Options is what an App is made from.
type Options struct {
	Config  config.Config
	Version string
	Logger  *slog.Logger
	Clock   contracts.Clock
	Queue   queue.Driver
}

// App is an open installation.
type App struct {
	Services
	options Options
	db      *db.DB
	queue   queue.Queue

	stopUpkeep context.CancelFunc
	upkeep     sync.WaitGroup
}

// Open connects to the database, migrates it, and builds the services. Nothing runs in the background until Start.
func Open(ctx context.Context, options Options) (*App, error) {
	if options.Queue == nil {
		return nil, errors.New("this binary was built without a queue driver")
	}
	policy, err := access.NewPolicy()
	if err != nil {
		return nil, err
	}
	settings := options.Config
	database, err := db.Open(ctx, db.Location{URL: settings.DatabaseURL, Path: filepath.Join(settings.DataDir, "pilcrow.db")})
	if err != nil {
		return nil, err
	}
	a := &App{options: options, db: database, stopUpkeep: func() {}}
	a.queue, err = options.Queue(ctx, queue.Options{
		Dialect: queue.Dialect(database.Dialect), DB: database.Writer(), URL: settings.DatabaseURL, Logger: options.Logger, Now: options.Clock,
	})
	if err != nil {
		return nil, errors.Join(fmt.Errorf("open the job queue: %w", err), database.Close())
	}
	a.Services = a.buildServices(policy)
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
	return errors.Join(a.queue.Close(ctx), a.Tokens.SaveUses(ctx), a.db.Close())
}
