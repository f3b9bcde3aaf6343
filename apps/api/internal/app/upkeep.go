package app

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// startUpkeep begins what needs no queue: a round that is missed, or done by two processes, costs nothing.
func (a *App) startUpkeep() {
	a.every(time.Minute, time.Minute, func(ctx context.Context) error {
		return errors.Join(a.saveUses(ctx), a.Backups.StartIfDue(ctx), a.PluginRunner.Sweep(ctx))
	})
	a.every(10*time.Minute, 10*time.Minute, a.Sweep)
	// At a time of its own, so that nodes do not all look at once.
	a.every(time.Minute+rand.N(10*time.Minute), 6*time.Hour, a.Retention.Sweep)
	if a.db.Dialect == db.Postgres {
		a.every(0, time.Minute, a.Nodes.Beat)
		a.closers = append(a.closers, func(ctx context.Context) error {
			ctx, cancel := context.WithTimeout(ctx, time.Second)
			defer cancel()
			_ = a.Nodes.Leave(ctx) // otherwise it drops off the list by itself
			return nil
		})
	}
}

// every gives a round ten times the pause between two.
func (a *App) every(first, pause time.Duration, round func(context.Context) error) {
	a.inBackground(func(ctx context.Context) {
		for wait := first; ; wait = pause {
			select {
			case <-ctx.Done():
				return
			case <-time.After(wait):
			}
			bounded, cancel := context.WithTimeout(ctx, 10*pause)
			if err := round(bounded); err != nil && ctx.Err() == nil {
				a.options.Logger.Warn("upkeep failed", "error", err)
			}
			cancel()
		}
	})
}

func (a *App) saveUses(ctx context.Context) error {
	return errors.Join(a.Tokens.SaveUses(ctx), a.Sessions.SaveUses(ctx), a.Redirects.SaveVisits(ctx))
}

// Sweep removes what has expired.
func (a *App) Sweep(ctx context.Context) error {
	return errors.Join(a.Sessions.Sweep(ctx), a.Auth.Sweep(ctx), a.Devices.Sweep(ctx), a.Collaboration.Sweep(ctx))
}
