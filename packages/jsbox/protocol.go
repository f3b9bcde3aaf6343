package jsbox

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const (
	maxMessageBytes = 24 << 20
	// maxOverlap is how many calls may be in one child.
	maxOverlap = 16
	// A route waits once there are so many, so that strangers cannot crowd out the hooks.
	maxOverlapForRoute = 12
	// These are for one call: its uses of ctx, how many of those may await an answer, and its lines of log.
	maxAsks     = 10_000
	maxInFlight = 8
	maxLogs     = 128
)

// The kinds of message.
const (
	// From the parent.
	kindStart  = "start"
	kindCall   = "call"
	kindAnswer = "answer"
	// From the child.
	kindReady = "ready"
	kindAsk   = "ask"
	kindAbort = "abort"
	kindLog   = "log"
	kindDone  = "done"
)

var errTooLarge = fmt.Errorf("%w: at most %d MB pass to or from the sandbox at once", plugin.ErrInvalid, maxMessageBytes>>20)

// message goes through a pipe as JSON, after its length in four bytes.
type message struct {
	Kind string `json:"kind"`
	Call int    `json:"call,omitempty"`
	// Ask numbers a use of ctx, and Name is its method.
	Ask    int             `json:"ask,omitempty"`
	Name   string          `json:"name,omitempty"`
	Data   json.RawMessage `json:"data,omitempty"`
	Thrown *thrown         `json:"thrown,omitempty"`
	// Spent says that the child has met a limit, and is to take no more calls.
	Spent bool `json:"spent,omitempty"`
}

// setup is the data of a start.
type setup struct {
	Code        Code `json:"code"`
	MemoryBytes int  `json:"memoryBytes"`
}

// frame encodes a message, with data as its Data.
func frame(m message, data any) ([]byte, error) {
	encoded, err := plugin.Encode(struct {
		message
		Data any `json:"data,omitempty"`
	}{m, data})
	if err != nil {
		return nil, err
	}
	if len(encoded) > maxMessageBytes {
		return nil, errTooLarge
	}
	return append(binary.BigEndian.AppendUint32(make([]byte, 0, 4+len(encoded)), uint32(len(encoded))), encoded...), nil
}

func readMessage(from io.Reader) (m message, _ error) {
	var length uint32
	if err := binary.Read(from, binary.BigEndian, &length); err != nil {
		return m, err
	}
	if length > maxMessageBytes {
		return m, errTooLarge
	}
	encoded := make([]byte, length)
	if _, err := io.ReadFull(from, encoded); err != nil {
		return m, err
	}
	return m, json.Unmarshal(encoded, &m)
}
