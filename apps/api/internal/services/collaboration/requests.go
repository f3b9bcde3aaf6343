package collaboration

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (seat *Seat) answer(ctx context.Context, request Request) (err error) {
	done := Message{Type: "done"}
	switch request.Type {
	case "presence":
		if len(request.Place) > maxPlaceBytes {
			return contracts.PayloadTooLarge.Errorf("A place is at most %d bytes.", maxPlaceBytes)
		}
		seat.self.Place = request.Place
		return seat.show(ctx, false)
	case "sync":
	case "update", "seed", "compact", "reset":
		err = seat.service.InSite(ctx, seat.pass.SiteID, func(ctx context.Context) error { return seat.write(ctx, request, &done) })
	default:
		return contracts.Invalid("type", "must be update, seed, compact, sync, reset or presence")
	}
	if err == nil {
		err = seat.catchUp(ctx, request.Type != "update" && request.Type != "compact")
	}
	if err != nil {
		return err
	}
	return seat.line.Send(ctx, done)
}

// write has the site's turn, so the database orders a room's updates whichever node takes them.
func (seat *Seat) write(ctx context.Context, request Request, done *Message) (err error) {
	var room contracts.Room
	var entry shared
	if request.Type == "update" && seat.isTrusted() {
		room, err = seat.current(ctx)
	} else {
		room, entry, err = seat.check(ctx)
	}
	switch {
	case err != nil:
		return err
	case request.Type == "reset":
		return seat.reset(ctx)
	case len(request.Data) == 0:
		return contracts.Invalid("data", "is required")
	case request.Type == "compact":
		return seat.compact(ctx, room, request)
	case request.Type == "seed" && !isDue(request, room, entry):
		done.Refused = true
		return nil
	}
	s := seat.service
	room.Head, room.Bytes, room.UsedAt = room.Head+1, room.Bytes+int64(len(request.Data)), s.Now()
	if room.Bytes > MaxRoomBytes {
		return seat.reset(ctx)
	}
	if request.Type == "seed" {
		entry.takeIn(&room, request.Fields)
	}
	done.Compact = room.Head-room.Compacted >= CompactEvery
	if err := s.Store.Append(ctx, room, contracts.RoomUpdate{Number: room.Head, Data: request.Data}); err != nil {
		return err
	}
	if err := s.Store.Save(ctx, room); err != nil {
		return err
	}
	return s.signal(ctx, contracts.RoomSignal{SiteID: room.SiteID, EntryID: room.EntryID, Changed: request.Type == "seed"})
}

// isDue lets the first seed of a saved value in, and no other. Nobody is chosen to seed, so nobody can be waited for in vain.
func isDue(seed Request, room contracts.Room, entry shared) bool {
	stale := entry.stale(room)
	return seed.Rev == entry.Entry.Rev() && seed.Seen >= room.MustSee && len(seed.Fields) > 0 &&
		!slices.ContainsFunc(seed.Fields, func(slug string) bool { return !slices.Contains(stale, slug) })
}

// compact replaces only the updates that a snapshot takes in, so one that came since is kept.
func (seat *Seat) compact(ctx context.Context, room contracts.Room, snapshot Request) (err error) {
	if snapshot.Seen > seat.sent {
		return contracts.Invalid("seen", "is past the updates that you were sent")
	}
	if snapshot.Seen <= room.Compacted {
		return nil
	}
	room.Compacted = snapshot.Seen
	if room.Bytes, err = seat.service.Store.Replace(ctx, room, contracts.RoomUpdate{Number: snapshot.Seen, Data: snapshot.Data}); err != nil {
		return err
	}
	if room.Bytes > MaxRoomBytes {
		return seat.reset(ctx)
	}
	return seat.service.Store.Save(ctx, room)
}

// reset ends the entry's room. Its clients keep what they have not saved, and bring it to the next.
func (seat *Seat) reset(ctx context.Context) error {
	s, p := seat.service, seat.pass
	return cmp.Or(s.Store.Delete(ctx, p.SiteID, p.EntryID), s.signal(ctx, contracts.RoomSignal{SiteID: p.SiteID, EntryID: p.EntryID, Changed: true}))
}
