package contracts

import (
	"encoding/base64"
	"encoding/json"
	"strconv"
)

// Status is where an entry stands.
type Status string

// The statuses.
const (
	Draft     Status = "draft"
	Scheduled Status = "scheduled"
	Published Status = "published"
)

// Data is an entry's values by field slug. A field with no value has no key.
type Data map[string]json.RawMessage

// Text returns a value that is a string, and "" for any other.
func (d Data) Text(slug string) string {
	var text string
	if json.Unmarshal(d[slug], &text) != nil {
		return ""
	}
	return text
}

// Entry is one row of a collection's table: one piece of content in one locale.
type Entry struct {
	ID               string
	Slug             NullString
	Status           Status
	Locale           string
	TranslationGroup string
	AuthorID         NullString
	// Data is the live values while the entry is published, else its latest ones.
	Data Data
	// BaseRevisionID is the live revision while the entry is published, and
	// always what discarding the draft goes back to.
	BaseRevisionID  NullString
	DraftRevisionID NullString
	Version         int
	CreatedAt       Time
	UpdatedAt       Time
	PublishedAt     Time
	// LiveUpdatedAt is when readers last saw a change. Draft edits leave it alone.
	LiveUpdatedAt Time
	ScheduledAt   Time
	DeletedAt     Time
	SEO           SEO
	Ties          EntryTies
	// Position is set by a query that is Placed.
	Position *EntryPosition
	// Altered is the fields whose values plugins have changed for a reader, and Notes what each plugin adds.
	Altered []string
	Notes   Data
}

// EntryTies is an entry's terms and credits, in order, where they were read with it.
type EntryTies struct {
	Known          bool
	Terms, Bylines []Tie
}

// Language implements Localized.
func (e Entry) Language() Translated { return Translated{e.Locale, e.TranslationGroup} }

// Rev is the token that a writer shows to prove it has seen the latest change.
func (e Entry) Rev() string {
	return base64.StdEncoding.EncodeToString([]byte(strconv.Itoa(e.Version) + ":" + e.UpdatedAt.String()))
}

// IsLive reports whether readers see the entry.
func (e Entry) IsLive() bool { return e.Status == Published && e.DeletedAt.IsZero() }

// InTrash reports whether the entry is deleted but can be restored.
func (e Entry) InTrash() bool { return !e.DeletedAt.IsZero() }

// Revision is an entry's values at one time.
type Revision struct {
	ID      string
	EntryID string
	Data    Data
	// Slug is a rename that takes effect when this revision is published.
	Slug NullString
	// Selections is the references that change when this revision is published.
	Selections Selections
	// Parts is nil unless a change to those waits for a review.
	Parts     *Parts
	Author    *Person
	CreatedAt Time
}

// Lock says who has an entry open for editing.
type Lock struct {
	AccountID  string     `json:"userId"`
	Name       NullString `json:"userName"`
	AcquiredAt Time       `json:"acquiredAt"`
	ExpiresAt  Time       `json:"expiresAt"`
}
