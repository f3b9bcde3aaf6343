package contracts

// Side is an end of a relation.
type Side string

// The ends. A parent keeps its children in order.
const (
	Parent Side = "parent"
	Child  Side = "child"
)

// Other is the opposite end.
func (s Side) Other() Side {
	if s == Parent {
		return Child
	}
	return Parent
}

// Relation links the entries of one collection to those of another. Reference fields are views of one.
type Relation struct {
	Owned
	Slug               string `json:"slug"`
	ParentCollectionID string `json:"-"`
	ChildCollectionID  string `json:"-"`
	// Implicit marks one that was made for a field, and goes with its last field.
	Implicit             bool       `json:"-"`
	ParentLabel          string     `json:"parentLabel"`
	ParentLabelSingular  NullString `json:"parentLabelSingular"`
	ChildLabel           string     `json:"childLabel"`
	ChildLabelSingular   NullString `json:"childLabelSingular"`
	MaxChildrenPerParent *int       `json:"maxChildrenPerParent"`
	MaxParentsPerChild   *int       `json:"maxParentsPerChild"`
}

// CollectionAt is the id of the collection at an end.
func (r Relation) CollectionAt(side Side) string {
	if side == Parent {
		return r.ParentCollectionID
	}
	return r.ChildCollectionID
}

// LimitAt is how many links an entry at an end may have, or nil.
func (r Relation) LimitAt(side Side) *int {
	if side == Parent {
		return r.MaxChildrenPerParent
	}
	return r.MaxParentsPerChild
}

// End is a relation as the entries at one end of it see it.
type End struct {
	Relation
	Side Side
}

// Link joins two translation groups, so every locale of an entry has the same references.
type Link struct {
	// Own is the group at the end that was asked about, and Other the one at the far end.
	Own, Other string
}

// Selection is a pending edit of a reference field, as translation groups.
type Selection struct {
	Groups []string `json:"groups"`
	// Baseline is what the editor saw. Links made or removed from the other end since then are left so.
	Baseline []string `json:"baseline"`
}

// Selections is the pending edits of an entry's reference fields, by field id.
type Selections map[string]Selection
