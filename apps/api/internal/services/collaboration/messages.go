package collaboration

import (
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Line is a socket.
type Line interface {
	Receive(ctx context.Context) (Request, error)
	Send(ctx context.Context, message Message) error
}

// Request is what a client sends. Each but a presence is answered, in order, with a done.
type Request struct {
	// Type is update, seed, compact, sync, reset or presence.
	Type string `json:"type"`
	Data []byte `json:"data"`
	// Seen is the last update that a seed or a snapshot takes in.
	Seen int64 `json:"seen"`
	// Rev and Fields say what a seed was made from.
	Rev    string          `json:"rev"`
	Fields []string        `json:"fields"`
	Place  json.RawMessage `json:"place"`
}

// Message is what the server sends.
type Message struct {
	// Type is room, update, state, presence or done.
	Type   string `json:"type"`
	Room   string `json:"room,omitempty"`
	Number int64  `json:"number,omitempty"`
	Data   []byte `json:"data,omitempty"`
	// Rev is the entry's, Stale the fields that wait for a seed, and Locked whether somebody else holds the lock.
	Rev    string              `json:"rev,omitempty"`
	Stale  []string            `json:"stale,omitempty"`
	Locked bool                `json:"locked,omitempty"`
	Peer   *contracts.Presence `json:"peer,omitempty"`
	// Refused is for a seed that came too late, and Compact asks for a snapshot.
	Refused bool `json:"refused,omitempty"`
	Compact bool `json:"compact,omitempty"`
}
