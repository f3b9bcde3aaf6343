package archives

import (
	"crypto/rand"
	"strings"

	"github.com/oklog/ulid/v2"
)

// renames gives ids new ones, wherever they stand in a text.
type renames struct {
	// fixed is for accounts, and shifted for a site's own things.
	fixed   map[string]string
	shifted map[ulid.ULID]struct{}
	// Adding the same to every id's random part keeps their order, which lists go by.
	shift [10]byte
}

func (r *renames) shiftAll(ids map[ulid.ULID]struct{}) {
	r.shifted = ids
	_, _ = rand.Read(r.shift[:]) // it never fails
}

func (r renames) moved(id ulid.ULID, sign int) ulid.ULID {
	for i, carry := len(r.shift)-1, 0; i >= 0; i-- {
		at := len(id) - len(r.shift) + i
		sum := int(id[at]) + sign*int(r.shift[i]) + carry
		id[at], carry = byte(sum), sum>>8
	}
	return id
}

// undo returns the id that one of the site's own things had.
func (r renames) undo(id string) string { return r.moved(ulid.MustParse(id), -1).String() }

func (r renames) apply(text string) string {
	if len(r.fixed)+len(r.shifted) == 0 {
		return text
	}
	var out strings.Builder
	copied, run := 0, 0
	for at := 0; at <= len(text); at++ {
		if at < len(text) && ('0' <= text[at] && text[at] <= '9' || 'A' <= text[at] && text[at] <= 'Z') {
			run++
			continue
		}
		if run == ulid.EncodedSize {
			out.WriteString(text[copied:at-run] + r.of(text[at-run:at]))
			copied = at
		}
		run = 0
	}
	if copied == 0 {
		return text
	}
	return out.String() + text[copied:]
}

func (r renames) of(word string) string {
	if other, known := r.fixed[word]; known {
		return other
	}
	id, err := ulid.ParseStrict(word)
	if _, known := r.shifted[id]; !known || err != nil {
		return word
	}
	return r.moved(id, 1).String()
}
