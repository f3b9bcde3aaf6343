package cli

import (
	"context"
	"errors"
	"log/slog"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
	"github.com/pilcrow-cms/pilcrow/packages/gcpace"
)

const (
	// garbageRoom trades memory for fewer collections under load.
	garbageRoom = 20 << 20
	// settleAfter lets the first requests go before the tidying up.
	settleAfter = 200 * time.Millisecond
)

func (p *program) serve() *cobra.Command {
	return &cobra.Command{
		Use: "serve", Short: "Run the server", Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			gcpace.Start(garbageRoom)
			return p.withApp(command, p.listen)
		},
	}
}

// listen serves until ctx ends, and then drains.
func (p *program) listen(ctx context.Context, a *app.App) error {
	settings, logger := p.options.Config, p.options.Logger
	all, err := p.openDoors(ctx, a)
	if err != nil {
		return err
	}
	defer all.close()
	if err := errors.Join(a.Follow(ctx), p.announce(ctx, a)); err != nil {
		return err
	}
	stopped := all.serve()
	if err := a.Start(ctx); err != nil && ctx.Err() == nil {
		return err
	}
	// What starting up left behind would otherwise stay until there is load.
	defer time.AfterFunc(settleAfter, debug.FreeOSMemory).Stop()
	logger.Info("listening", "addr", all[0].listener.Addr().String(), "url", settings.PublicURL, "version", p.options.Version)

	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
		p.drain(context.WithoutCancel(ctx), a, all)
		return nil
	}
}

// drain gives a load balancer time to notice, and then lets the requests under way finish.
func (p *program) drain(ctx context.Context, a *app.App, all doors) {
	notice, logger := p.options.Config.Capacity.Drain, p.options.Logger
	logger.Info("shutting down", "after", notice.String())
	a.Readiness.Drain()
	time.Sleep(notice)
	all[0].RegisterOnShutdown(a.Changes.EndWatchers)
	all[0].RegisterOnShutdown(a.Collaboration.EndSockets)
	ctx, cancel := context.WithTimeout(ctx, closeTimeout)
	defer cancel()
	if all.shutDown(ctx) != nil {
		logger.Warn("cutting off requests that did not finish", "after", closeTimeout.String())
	}
}

// announce tells the operator what only they can act on, at a level that a quiet log keeps.
func (p *program) announce(ctx context.Context, a *app.App) error {
	settings, logger := p.options.Config, p.options.Logger
	if settings.DatabaseURL != "" && settings.Secret == "" {
		logger.Info("the secret key is in the data directory; keep it, and give every node the same one with PILCROW_SECRET")
	}
	if !p.options.Admin.Exists() {
		logger.Warn("the admin is not built; everything else works", "run", adminpages.BuildCommand)
	}
	link, err := a.Auth.SetupLink(ctx)
	if link != "" {
		logger.Log(ctx, max(slog.LevelWarn, settings.LogLevel), "this server has no owner yet; open this link within a day to create one", "link", link)
	}
	return err
}
