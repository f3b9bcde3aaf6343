package contracts

import "encoding/json"

// Room is where an entry is edited together: a log of updates that only its clients can read.
type Room struct {
	SiteID, EntryID string
	// ID is new each time that the entry's room starts afresh.
	ID           string
	CollectionID string
	// Known is the saved values that the log has taken in. A field that has another was changed from outside.
	Known List[RoomField]
	// Head is the number of the last update, and Compacted that of the last snapshot.
	Head, Compacted int64
	// MustSee is the update that a client must have before it saves or seeds, or it would put older text over newer.
	MustSee int64
	Bytes   int64
	// DraftID is the revision that the room saved last.
	DraftID string
	UsedAt  Time
}

// RoomField is a field that is edited together.
type RoomField struct {
	ID     string `json:"id"`
	Slug   string `json:"slug"`
	Type   string `json:"type"`
	Digest string `json:"digest,omitempty"`
}

// RoomUpdate is one item of a room's log.
type RoomUpdate struct {
	Number int64
	Data   []byte
}

// RoomSignal tells an entry's sockets, on every node, to look at its log again.
type RoomSignal struct {
	SiteID, EntryID string
	// Changed has them look at the entry too.
	Changed bool `json:",omitempty"`
	// Presence is passed on instead, and stored nowhere.
	Presence *Presence `json:",omitempty"`
}

// Presence is one socket in a room, as the others see it.
type Presence struct {
	ID     string `json:"id"`
	Person Person `json:"person"`
	// Place is whatever the client says of its caret.
	Place json.RawMessage `json:"place,omitempty"`
	// Arrived asks the others to show themselves.
	Arrived bool `json:"arrived,omitempty"`
	Left    bool `json:"left,omitempty"`
}
