package contracts

// The actions of a review.
const (
	ReviewSubmitted        Action = "review.submitted"
	ReviewWithdrawn        Action = "review.withdrawn"
	ReviewApproved         Action = "review.approved"
	ReviewChangesRequested Action = "review.changes_requested"
	ReviewVoided           Action = "review.voided"
	ReviewNoted            Action = "review.noted"
	ReviewNoteUpdated      Action = "review.note_updated"
)

// ReviewMode says whether a collection's entries are reviewed. It is empty where they are not.
type ReviewMode string

// The modes.
const (
	ReviewIsOptional ReviewMode = "optional"
	ReviewIsRequired ReviewMode = "required"
)

// ReviewStatus is how far a review has come.
type ReviewStatus string

// The statuses of a review.
const (
	Submitted        ReviewStatus = "submitted"
	ChangesRequested ReviewStatus = "changes_requested"
	Approved         ReviewStatus = "approved"
)

// Review is that of an entry's next publication. Its ID is the entry's.
type Review struct {
	Owned
	CollectionID string
	Status       ReviewStatus
	SubmittedBy  NullString
	DecidedBy    NullString
	Assignees    List[string]
}

// ReviewQuery picks reviews. Empty parts pick all.
type ReviewQuery struct {
	Status ReviewStatus
	// Assignee is a member's id.
	Assignee string
}

// ReviewNote is a remark on an entry, or on one of its fields. It outlasts the review.
type ReviewNote struct {
	Owned
	CollectionID string
	EntryID      string
	FieldID      NullString
	// Kind is "note", or the status that it came with.
	Kind     string
	Body     string
	AuthorID NullString
	Resolved bool
}

// Parts is what readers see of an entry besides its values, its slug and its links.
type Parts struct {
	SEO         SEO        `json:"seo"`
	AuthorID    NullString `json:"authorId"`
	PublishedAt Time       `json:"publishedAt"`
	Terms       []PartTie  `json:"terms"`
	Bylines     []PartTie  `json:"bylines"`
}

// PartTie is as much of a Tie as an entry chooses.
type PartTie struct {
	Target string `json:"target"`
	Label  string `json:"label"`
}

// With returns the entry as some parts have it. Nil leaves it as it is.
func (e Entry) With(parts *Parts) Entry {
	if parts != nil {
		tie := func(t PartTie) Tie { return Tie{EntryID: e.ID, Target: t.Target, Label: t.Label} }
		e.SEO, e.AuthorID, e.PublishedAt = parts.SEO, parts.AuthorID, parts.PublishedAt
		e.Ties = EntryTies{Known: true, Terms: Map(parts.Terms, tie), Bylines: Map(parts.Bylines, tie)}
	}
	return e
}
