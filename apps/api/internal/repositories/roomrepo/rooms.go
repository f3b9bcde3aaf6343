// Package roomrepo stores the rooms in which entries are edited together.
package roomrepo

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const (
	channel = "pilcrow_rooms"
	ofEntry = "site_id = ? AND entry_id = ?"
	ofRoom  = "site_id = ?0 AND room_id = ?1"
)

// Rooms holds rooms and their logs.
type Rooms struct {
	db    *db.DB
	rooms db.Table[contracts.Room]
	// node marks this process's signals, which it has passed on already.
	node string
}

// New opens the tables.
func New(d *db.DB) Rooms {
	return Rooms{d, db.Table[contracts.Room]{DB: d, Name: "_pilcrow_rooms"}, contracts.NewID()}
}

// Of finds an entry's room.
func (r Rooms) Of(ctx context.Context, siteID, entryID string) (contracts.Room, bool, error) {
	return r.rooms.One(ctx, ofEntry, siteID, entryID)
}

// Save adds a room or changes it.
func (r Rooms) Save(ctx context.Context, room contracts.Room) error {
	return r.rooms.Save(ctx, "site_id, entry_id", room)
}

// Delete removes an entry's room with its log.
func (r Rooms) Delete(ctx context.Context, siteID, entryID string) error {
	_, err := r.rooms.Delete(ctx, ofEntry, siteID, entryID)
	return err
}

// Sweep removes the rooms of every site that were last used before a time.
func (r Rooms) Sweep(ctx context.Context, before contracts.Time) error {
	_, err := r.rooms.Delete(ctx, "used_at < ?", before)
	return err
}

// Append adds to a room's log.
func (r Rooms) Append(ctx context.Context, room contracts.Room, update contracts.RoomUpdate) error {
	_, err := r.db.Conn(ctx).ExecContext(ctx, "INSERT INTO _pilcrow_room_updates (site_id, room_id, number, data) VALUES (?, ?, ?, ?)", room.SiteID, room.ID, update.Number, update.Data)
	return err
}

// Replace puts a snapshot in the place of the updates up to its number, and returns the size of the log.
func (r Rooms) Replace(ctx context.Context, room contracts.Room, snapshot contracts.RoomUpdate) (bytes int64, err error) {
	conn := r.db.Conn(ctx)
	if _, err := conn.ExecContext(ctx, "DELETE FROM _pilcrow_room_updates WHERE "+ofRoom+" AND number <= ?2", room.SiteID, room.ID, snapshot.Number); err != nil {
		return 0, err
	}
	if err := r.Append(ctx, room, snapshot); err != nil {
		return 0, err
	}
	err = conn.QueryRowContext(ctx, "SELECT SUM(LENGTH(data)) FROM _pilcrow_room_updates WHERE "+ofRoom, room.SiteID, room.ID).Scan(&bytes)
	return bytes, err
}

// After returns a room's updates past a number, in order. It is one statement, so that no compaction falls within it.
func (r Rooms) After(ctx context.Context, room contracts.Room, number int64) (updates []contracts.RoomUpdate, err error) {
	err = r.db.Conn(ctx).NewRaw("SELECT number, data FROM _pilcrow_room_updates WHERE "+ofRoom+" AND number > ?2 ORDER BY number", room.SiteID, room.ID, number).Scan(ctx, &updates)
	return updates, err
}

// Signal tells the other nodes, once the transaction in ctx commits.
func (r Rooms) Signal(ctx context.Context, signal contracts.RoomSignal) error {
	payload, err := contracts.EncodeJSON(signal)
	if err != nil {
		return err
	}
	return r.db.Notify(ctx, channel, r.node+" "+string(payload))
}

// Await calls heard with the other nodes' signals, until ctx ends or the connection fails.
func (r Rooms) Await(ctx context.Context, heard func(contracts.RoomSignal)) error {
	return r.db.Listen(ctx, channel, func(payload string) {
		var signal contracts.RoomSignal
		if node, text, _ := strings.Cut(payload, " "); node != r.node && json.Unmarshal([]byte(text), &signal) == nil {
			heard(signal)
		}
	})
}
