package db

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
)

const silence = 5 * time.Second

// Notify has the listeners on a channel told when the transaction in ctx commits. SQLite has no such thing.
func (d *DB) Notify(ctx context.Context, channel, payload string) error {
	if d.Dialect != Postgres {
		return nil
	}
	_, err := d.Conn(ctx).ExecContext(ctx, "SELECT pg_notify(?, ?)", channel, payload)
	return err
}

// Listen calls heard for each notification, on a connection of its own, until that fails or ctx ends.
// On SQLite it only waits.
func (d *DB) Listen(ctx context.Context, channel string, heard func(payload string)) error {
	if d.Dialect != Postgres {
		<-ctx.Done()
		return ctx.Err()
	}
	conn, err := pgx.ConnectConfig(ctx, d.postgres)
	if err != nil {
		return err
	}
	defer conn.Close(context.WithoutCancel(ctx))
	if _, err := conn.Exec(ctx, "LISTEN "+pgx.Identifier{channel}.Sanitize()); err != nil {
		return err
	}
	for {
		if err := listenOnce(ctx, conn, heard); err != nil {
			return err
		}
	}
}

// listenOnce checks a silent connection, since one that a firewall has dropped reports nothing.
func listenOnce(ctx context.Context, conn *pgx.Conn, heard func(payload string)) error {
	waiting, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	notification, err := conn.WaitForNotification(waiting)
	if err == nil {
		heard(notification.Payload)
	} else if waiting.Err() != nil {
		asking, cancel := context.WithTimeout(ctx, silence)
		defer cancel()
		err = conn.Ping(asking)
	}
	return err
}
