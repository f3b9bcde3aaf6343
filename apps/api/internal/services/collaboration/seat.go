package collaboration

import (
	"cmp"
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// At each beat a socket's rights are checked, and its client hears that the server is there.
	beat = 5 * time.Second
	// Nothing is stored or relayed on a check older than this.
	trustFor = time.Second
)

// Seat is one socket's place in a room. Leave it when done.
type Seat struct {
	service *Service
	pass    pass
	self    contracts.Presence
	inbox   inbox
	ctx     context.Context
	end     context.CancelCauseFunc

	line      Line
	room      contracts.Room
	sent      int64
	checkedAt contracts.Time
}

func (seat *Seat) key() entryKey { return entryKey{seat.pass.SiteID, seat.pass.EntryID} }

// Join takes a seat for a ticket's holder, until ctx ends. A client that was in the room before names it, and the last update that it has.
func (s *Service) Join(ctx context.Context, token, roomID string, after int64) (*Seat, error) {
	p, err := s.unseal(token)
	if err := cmp.Or(s.checkOn(), err); err != nil {
		return nil, err
	}
	seat := &Seat{service: s, pass: p, self: contracts.Presence{ID: contracts.NewID()}, inbox: inbox{ready: make(chan struct{}, 1)}}
	seat.ctx, seat.end = context.WithCancelCause(ctx)
	if err := s.hub.add(seat); err != nil {
		seat.end(err)
		return nil, err
	}
	s.hub.listen.Do(func() { s.Background(s.listen) })
	if err := s.InSite(ctx, p.SiteID, seat.open); err != nil {
		seat.Leave()
		return nil, err
	}
	if seat.room.ID == roomID {
		seat.sent = min(after, seat.room.Head)
	}
	return seat, nil
}

// open finds the entry's room, or starts one.
func (seat *Seat) open(ctx context.Context) error {
	s, p := seat.service, seat.pass
	entry, person, err := s.admit(ctx, p)
	if err != nil {
		return err
	}
	room, found, err := s.Store.Of(ctx, p.SiteID, p.EntryID)
	if err == nil && (!found || !entry.fits(room)) {
		room = contracts.Room{SiteID: p.SiteID, EntryID: p.EntryID, ID: contracts.NewID(), CollectionID: p.CollectionID}
		err = seat.reset(ctx)
	}
	if err != nil {
		return err
	}
	room.UsedAt = s.Now()
	seat.room, seat.self.Person = room, person
	return s.Store.Save(ctx, room)
}

// Leave gives up the seat.
func (seat *Seat) Leave() {
	seat.end(nil)
	seat.service.hub.remove(seat)
}

// Serve talks to the client until the line fails or the seat is lost, and says why.
func (seat *Seat) Serve(line Line) error {
	ctx, cancel := context.WithTimeoutCause(seat.ctx, seatLifetime, contracts.InvalidToken.Errorf("This socket has run out. Ask for a new token."))
	defer cancel()
	seat.line = line
	requests := make(chan Request)
	go seat.receive(ctx, requests)
	err := seat.converse(ctx, requests)

	// The others forget a peer that has fallen silent, should this fail.
	parting, done := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer done()
	seat.self.Left = true
	_ = seat.show(parting, false)
	return cmp.Or(context.Cause(ctx), err)
}

func (seat *Seat) receive(ctx context.Context, requests chan<- Request) {
	for {
		// Ending a read would cut the line before the client is told why.
		request, err := seat.line.Receive(context.WithoutCancel(ctx))
		if err != nil {
			seat.end(err)
			return
		}
		select {
		case requests <- request:
		case <-ctx.Done():
			return
		}
	}
}

func (seat *Seat) converse(ctx context.Context, requests <-chan Request) (err error) {
	if err = seat.line.Send(ctx, Message{Type: "room", Room: seat.room.ID}); err == nil {
		err = cmp.Or(seat.catchUp(ctx, true), seat.show(ctx, true))
	}
	for beats := time.Tick(beat); err == nil; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-beats:
			if err = seat.catchUp(ctx, true); err == nil {
				err = seat.show(ctx, false)
			}
		case <-seat.inbox.ready:
			err = seat.relay(ctx, seat.inbox.take())
		case request := <-requests:
			if _, err = seat.service.Limits.Take(limits.RoomMessages, seat.self.ID); err == nil {
				err = seat.answer(ctx, request)
			}
		}
	}
	return err
}

func (seat *Seat) relay(ctx context.Context, n news) error {
	if n.updated {
		if err := seat.catchUp(ctx, n.changed); err != nil {
			return err
		}
	}
	delete(n.peers, seat.self.ID)
	for _, peer := range n.peers {
		if err := seat.line.Send(ctx, Message{Type: "presence", Peer: &peer}); err != nil {
			return err
		}
	}
	if n.arrived {
		return seat.show(ctx, false)
	}
	return nil
}

func (seat *Seat) show(ctx context.Context, arrived bool) error {
	self := seat.self
	self.Arrived = arrived
	return seat.service.signal(ctx, contracts.RoomSignal{SiteID: seat.pass.SiteID, EntryID: seat.pass.EntryID, Presence: &self})
}

func (seat *Seat) isTrusted() bool { return seat.checkedAt.Add(trustFor).After(seat.service.Now()) }

// catchUp sends the updates that the client lacks. With look, it follows them with the entry's state.
func (seat *Seat) catchUp(ctx context.Context, look bool) error {
	s := seat.service
	var state Message
	if look = look || !seat.isTrusted(); look {
		read := func(ctx context.Context) (err error) {
			state, err = seat.state(ctx)
			return err
		}
		err := read(ctx)
		// A room's own save, between the two reads, looks like a change from outside.
		if err == nil && len(state.Stale) > 0 {
			err = s.InSite(ctx, seat.pass.SiteID, read)
		}
		if err != nil {
			return err
		}
	}
	updates, err := s.Store.After(ctx, seat.room, seat.sent)
	for _, update := range updates {
		if seat.sent = update.Number; err == nil {
			err = seat.line.Send(ctx, Message{Type: "update", Number: update.Number, Data: update.Data})
		}
	}
	if err != nil || !look {
		return err
	}
	return seat.line.Send(ctx, state)
}

func (seat *Seat) state(ctx context.Context) (Message, error) {
	room, entry, err := seat.check(ctx)
	if err != nil {
		return Message{}, err
	}
	lock, err := seat.service.Content.Lock(ctx, entry.Who, contracts.EntryRef{Collection: entry.Collection.Slug, Key: entry.Entry.ID})
	return Message{Type: "state", Rev: entry.Entry.Rev(), Stale: entry.stale(room), Locked: lock.Holder != nil && !lock.HeldByCaller}, err
}

// check refuses once the seat's holder has lost their rights, or its room is no longer the entry's.
func (seat *Seat) check(ctx context.Context) (room contracts.Room, entry shared, err error) {
	if room, err = seat.current(ctx); err != nil {
		return room, entry, err
	}
	if entry, _, err = seat.service.admit(ctx, seat.pass); err == nil && !entry.fits(room) {
		err = errReset()
	}
	seat.checkedAt = seat.service.Now()
	return room, entry, err
}

func (seat *Seat) current(ctx context.Context) (contracts.Room, error) {
	room, _, err := seat.service.Store.Of(ctx, seat.pass.SiteID, seat.pass.EntryID)
	if err == nil && room.ID != seat.room.ID {
		err = errReset()
	}
	return room, err
}

func errReset() error {
	return contracts.Conflict.Errorf("This room has started afresh. Join it again.")
}
