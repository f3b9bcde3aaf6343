package cli

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/middleware"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/packages/cork"
)

// door is a server at its address.
type door struct {
	*http.Server
	listener net.Listener
}

type doors []door

// openDoors binds every address, so that one which is taken stops the start. The first is the plain one.
func (p *program) openDoors(ctx context.Context, a *app.App) (all doors, _ error) {
	settings := p.options.Config
	routes := a.Routes()
	servers := []*http.Server{p.server(settings.Addr, routes)}
	if settings.HTTPS.Addr != "" {
		certificates, secure := a.Certificates(), p.server(settings.HTTPS.Addr, routes)
		servers[0].Handler = certificates.HTTPHandler(middleware.ToHTTPS(settings.PublicURL, routes))
		secure.TLSConfig = certificates.TLSConfig()
		secure.TLSConfig.MinVersion = tls.VersionTLS12
		// A first handshake waits for its certificate to be issued.
		secure.ReadHeaderTimeout = time.Minute
		servers = append(servers, secure)
	}
	if settings.Telemetry.MetricsAddr != "" {
		servers = append(servers, p.server(settings.Telemetry.MetricsAddr, a.MetricsRoutes()))
	}
	for _, server := range servers {
		listener, err := new(net.ListenConfig).Listen(ctx, "tcp", server.Addr)
		if err != nil {
			all.close()
			return nil, err
		}
		all = append(all, door{server, listener})
	}
	return all, nil
}

func (p *program) server(addr string, handler http.Handler) *http.Server {
	return &http.Server{
		Addr: addr, Handler: handler, MaxHeaderBytes: 64 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 2 * time.Minute, IdleTimeout: 2 * time.Minute,
		WriteTimeout: p.options.Config.Capacity.ReadTimeout + rest.SendTimeout,
		ErrorLog:     slog.NewLogLogger(p.options.Logger.Handler(), slog.LevelWarn),
	}
}

// serve returns a channel that tells of a server that has failed.
func (all doors) serve() <-chan error {
	stopped := make(chan error, len(all))
	for _, d := range all {
		if d.TLSConfig != nil {
			go func() { stopped <- d.ServeTLS(d.listener, "", "") }()
		} else {
			go func() { stopped <- cork.Serve(d.Server, d.listener) }()
		}
	}
	return stopped
}

// shutDown stops all from listening at once, and waits for their requests.
func (all doors) shutDown(ctx context.Context) (err error) {
	done := make(chan error)
	for _, d := range all {
		go func() { done <- d.Shutdown(ctx) }()
	}
	for range all {
		err = errors.Join(err, <-done)
	}
	return err
}

func (all doors) close() {
	for _, d := range all {
		_, _ = d.Close(), d.listener.Close() // one or both are closed already
	}
}
