// Package cursor encodes a place in a keyset-ordered list as an opaque string.
package cursor

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
)

// ErrInvalid reports a cursor that was damaged or made for another ordering.
var ErrInvalid = errors.New("invalid cursor")

// Position is the last row of a page: its sort value, then its id to break ties.
type Position struct {
	// Value is JSON, and null for a row that has no sort value.
	Value json.RawMessage `json:"v"`
	ID    string          `json:"i"`
}

// Encode returns the cursor of a position in the named ordering.
func Encode(ordering string, at Position) (string, error) {
	body, err := json.Marshal(at)
	if err != nil {
		return "", err
	}
	return base64.RawURLEncoding.EncodeToString(binary.BigEndian.AppendUint32(body, checksum(ordering, body))), nil
}

// Decode reverses Encode. The checksum catches accidents, not forgery: treat the
// position as input.
func Decode(ordering, text string) (Position, error) {
	raw, err := base64.RawURLEncoding.Strict().DecodeString(text)
	if err != nil || len(raw) <= crc32.Size {
		return Position{}, ErrInvalid
	}
	body, sum := raw[:len(raw)-crc32.Size], raw[len(raw)-crc32.Size:]
	var at Position
	if binary.BigEndian.Uint32(sum) != checksum(ordering, body) || json.Unmarshal(body, &at) != nil || at.Value == nil {
		return Position{}, ErrInvalid
	}
	return at, nil
}

func checksum(ordering string, body []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE([]byte(ordering)), crc32.IEEETable, body)
}
