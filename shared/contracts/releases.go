package contracts

// The actions of a release.
const (
	ReleaseCreated     Action = "release.created"
	ReleaseUpdated     Action = "release.updated"
	ReleaseDeleted     Action = "release.deleted"
	ReleaseScheduled   Action = "release.scheduled"
	ReleaseUnscheduled Action = "release.unscheduled"
	ReleasePublished   Action = "release.published"
	ReleaseFailed      Action = "release.failed"
	ReleaseUndone      Action = "release.undone"
)

// ReleaseStatus is where a release stands.
type ReleaseStatus string

// The statuses of a release. In any but the last it can be changed, and published.
const (
	ReleaseIsOpen      ReleaseStatus = "open"
	ReleaseIsScheduled ReleaseStatus = "scheduled"
	ReleaseHasFailed   ReleaseStatus = "failed"
	ReleaseIsUndone    ReleaseStatus = "undone"
	ReleaseIsPublished ReleaseStatus = "published"
)

// Release is entries that go live together.
type Release struct {
	Owned
	Name        string        `json:"name"`
	Description string        `json:"description"`
	Status      ReleaseStatus `json:"status" enum:"open,scheduled,failed,undone,published"`
	ScheduledAt Time          `json:"scheduledAt"`
	PublishedAt Time          `json:"publishedAt"`
}

// ReleaseQuery picks releases. Empty parts pick all.
type ReleaseQuery struct {
	Statuses []ReleaseStatus
	EntryID  string
	// From and To bound the time at which it is to be published, or was. To is left out.
	From, To Time
}

// ReleaseAction is what a release does to an entry.
type ReleaseAction string

// The two.
const (
	ToPublish   ReleaseAction = "publish"
	ToUnpublish ReleaseAction = "unpublish"
)

// ReleaseEntry is an entry's place in a release.
type ReleaseEntry struct {
	SiteID, ReleaseID, CollectionID, EntryID string
	Position                                 int
	Action                                   ReleaseAction
	// Problem is why it kept the release from going out at its time.
	Problem NullString
	// Outcome is the entry's LiveMark after the release, and empty if that changed nothing of it.
	Outcome string
}

// LiveMark changes whenever what readers see of the entry does.
func (e Entry) LiveMark() string {
	switch {
	case e.InTrash():
		return "trashed"
	case e.IsLive():
		return string(e.BaseRevisionID) + " " + e.LiveUpdatedAt.String()
	default:
		return "unpublished"
	}
}

// Replaced is what a release took from readers of one entry. It is stored as this JSON, apart from the history, which is pruned.
type Replaced struct {
	Live        bool       `json:"live"`
	Slug        NullString `json:"slug"`
	PublishedAt Time       `json:"publishedAt"`
	// Values and Links are by field id. Of an entry that was not live, they are what it shared with a translation that was.
	Values Data                `json:"values,omitempty"`
	Links  map[string][]string `json:"links,omitempty"`
	// Types is those that the fields of Values had.
	Types map[string]string `json:"types,omitempty"`
	Parts *Parts            `json:"parts,omitempty"`
}
