package cli

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/adminpages"
	"github.com/pilcrow-cms/pilcrow/packages/cork"
	"github.com/pilcrow-cms/pilcrow/packages/gcpace"
)

// garbageRoom trades memory for fewer collections under load.
const garbageRoom = 20 << 20

func (p *program) serve() *cobra.Command {
	return &cobra.Command{
		Use: "serve", Short: "Run the server", Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return p.withApp(command, p.listen) },
	}
}

// listen serves until ctx ends, then lets the requests under way finish.
func (p *program) listen(ctx context.Context, a *app.App) error {
	settings, logger := p.options.Config, p.options.Logger
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", settings.Addr)
	if err != nil {
		return err
	}
	server := &http.Server{
		Handler:           a.Routes(),
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 2 * time.Minute, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: slog.NewLogLogger(logger.Handler(), slog.LevelWarn),
	}
	server.RegisterOnShutdown(a.Changes.EndWatchers)
	server.RegisterOnShutdown(a.Collaboration.EndSockets)
	if err := errors.Join(a.Follow(ctx), p.announce(ctx, a)); err != nil {
		return errors.Join(err, listener.Close())
	}
	stopped := make(chan error, 1)
	go func() { stopped <- cork.Serve(server, listener) }()
	if err := a.Start(ctx); err != nil && ctx.Err() == nil {
		return errors.Join(err, server.Close())
	}
	// What starting up left behind would otherwise stay until there is load.
	debug.FreeOSMemory()
	gcpace.Start(garbageRoom)
	logger.Info("listening", "addr", listener.Addr().String(), "url", settings.PublicURL, "version", p.options.Version)

	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
	}
	logger.Info("shutting down")
	deadline, cancel := context.WithTimeout(context.WithoutCancel(ctx), closeTimeout)
	defer cancel()
	if err := server.Shutdown(deadline); err != nil {
		logger.Warn("cutting off requests that did not finish", "after", closeTimeout.String())
		return server.Close()
	}
	return nil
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
