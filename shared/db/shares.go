package db

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
)

// Share runs a read within its party's share of the connections, so that one site's slow queries leave some for
// the others. A read that returns open rows needs it; any other through Conn has it already.
func (d *DB) Share(ctx context.Context, read func(context.Context) error) error {
	place, err := d.placeFor(ctx)
	if err != nil {
		return err
	}
	defer place.Release()
	return read(fairshare.For(ctx, ""))
}

// placeFor holds nothing for a transaction, which has its connection, or for work that is no party's.
func (d *DB) placeFor(ctx context.Context) (fairshare.Place, error) {
	party := fairshare.PartyOf(ctx)
	if party == "" || d.Within(ctx) {
		return fairshare.Place{}, nil
	}
	return d.shares.Take(ctx, party)
}

// sharing is Share as a hook of bun's.
type sharing struct{ *DB }

func (s sharing) BeforeQuery(ctx context.Context, event *bun.QueryEvent) context.Context {
	// Without a place ctx has ended, and so the query fails.
	if place, _ := s.placeFor(ctx); place != (fairshare.Place{}) {
		event.Stash = map[any]any{sharing{}: &place}
	}
	return ctx
}

func (sharing) AfterQuery(_ context.Context, event *bun.QueryEvent) {
	if place, held := event.Stash[sharing{}].(*fairshare.Place); held {
		place.Release()
	}
}
