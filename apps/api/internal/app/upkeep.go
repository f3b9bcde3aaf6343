package app

import (
	"context"
	"errors"
	"time"
)

const (
	saveInterval  = time.Minute
	sweepInterval = 10 * time.Minute
)

// runUpkeep does what needs no queue: a round that is missed, or done by two processes, costs nothing.
func (a *App) runUpkeep(ctx context.Context) {
	for saves, sweeps := time.Tick(saveInterval), time.Tick(sweepInterval); ; {
		var err error
		select {
		case <-ctx.Done():
			return
		case <-saves:
			err = errors.Join(a.saveUses(ctx), a.Backups.StartIfDue(ctx), a.PluginRunner.Sweep(ctx))
		case <-sweeps:
			err = a.Sweep(ctx)
		}
		if err != nil && ctx.Err() == nil {
			a.options.Logger.Warn("upkeep failed", "error", err)
		}
	}
}

func (a *App) saveUses(ctx context.Context) error {
	return errors.Join(a.Tokens.SaveUses(ctx), a.Sessions.SaveUses(ctx), a.Redirects.SaveVisits(ctx))
}

// Sweep removes what has expired.
func (a *App) Sweep(ctx context.Context) error {
	return errors.Join(a.Sessions.Sweep(ctx), a.Auth.Sweep(ctx), a.Devices.Sweep(ctx), a.Collaboration.Sweep(ctx))
}
