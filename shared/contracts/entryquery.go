package contracts

import (
	"encoding/json"
	"reflect"
)

// EntryKey is a property that every entry has, to sort or filter by.
type EntryKey string

// The keys, named as in the API.
const (
	ByCreatedAt EntryKey = "createdAt"
	ByUpdatedAt EntryKey = "updatedAt"
	// ByLiveUpdatedAt is the updatedAt that readers see.
	ByLiveUpdatedAt EntryKey = "liveUpdatedAt"
	ByPublishedAt   EntryKey = "publishedAt"
	ByScheduledAt   EntryKey = "scheduledAt"
	ByDeletedAt     EntryKey = "deletedAt"
	ByTitle         EntryKey = "title"
	BySlug          EntryKey = "slug"
)

// Operand is either a key or, when Key is empty, a field.
type Operand struct {
	Key   EntryKey
	Field Field
}

// Storage is the kind of column behind the operand.
func (o Operand) Storage() Storage {
	switch o.Key {
	case "":
		return o.Field.Storage
	case ByTitle, BySlug:
		return StoreText
	default:
		return StoreTime
	}
}

// Comparison is how an operand is tested against values.
type Comparison string

// The comparisons.
const (
	IsOneOf   Comparison = "in"
	IsNull    Comparison = "null"
	IsNotNull Comparison = "notNull"
	// IsNot also picks an entry with no value.
	IsNot     Comparison = "ne"
	Contains  Comparison = "contains"
	IsAbove   Comparison = "gt"
	IsAtLeast Comparison = "gte"
	IsBelow   Comparison = "lt"
	IsAtMost  Comparison = "lte"
)

// Condition is one test that an entry must pass.
type Condition struct {
	Operand
	Comparison Comparison
	Values     []json.RawMessage
}

// EntryFilter picks entries. Empty parts pick all; the rest are ANDed.
type EntryFilter struct {
	// InTrash picks the trash instead of everything outside it.
	InTrash  bool
	Status   Status
	Locale   string
	AuthorID string
	// Words is looked for in the title and the slug, in any letter case.
	Words      string
	Conditions []Condition
	// Fallbacks follows Locale: an entry in one of these is picked when it has no published translation in an earlier one.
	Fallbacks []string
	// Terms holds sets of translation groups. An entry must have a term from each set.
	Terms [][]string
	// Bylines picks the entries credited to one of these translation groups, and Uncredited those with no credit.
	Bylines    []string
	Uncredited bool
	Area       *Area
	Search     *SearchQuery
}

// EntryPosition is an entry's place in an ordering.
type EntryPosition struct {
	// Values has one for each sort key, which is null for an entry with nothing to sort by.
	Values []json.RawMessage
	ID     string
}

// EntryQuery is a page of entries. Those with no sort value come last in either
// direction, and ids break ties.
type EntryQuery struct {
	EntryFilter
	OrderBy    Operand
	Descending bool
	ThenBy     []SortKey
	After      *EntryPosition
	Offset     int
	Limit      int
	// Placed gives each entry its Position.
	Placed bool
}

// SortKey is one step of an ordering.
type SortKey struct {
	Operand
	Descending bool
}

// SortKeys is the query's whole ordering.
func (q EntryQuery) SortKeys() []SortKey {
	return append([]SortKey{{q.OrderBy, q.Descending}}, q.ThenBy...)
}

// IsNewestPublished reports whether the query is the first page of all published entries, or of one locale's, newest first.
func (q EntryQuery) IsNewestPublished() bool {
	q.Locale, q.Limit = "", 0
	return reflect.DeepEqual(&q, &EntryQuery{EntryFilter: EntryFilter{Status: Published}, OrderBy: Operand{Key: ByPublishedAt}, Descending: true})
}

// EntryRef names an entry.
type EntryRef struct {
	Collection string
	// Key is an id or a slug.
	Key string
	// Locale picks among equal slugs. Without it the default locale comes first.
	Locale string
}
