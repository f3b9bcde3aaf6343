package contracts

import "slices"

// NoAccess is the role in a collection that a custom role shuts its members out of.
const NoAccess Role = 0

// CustomRole is a site's own role: a built-in one, with other rights in some
// collections. It is resolved to a built-in role before a permission is asked
// for, so the policy stays the same for every site.
type CustomRole struct {
	Owned
	Name     string
	BaseRole Role
	Rights   List[CollectionRights]
}

// CollectionRights is what a custom role may do in one collection. It names things by id, to outlast their names.
type CollectionRights struct {
	CollectionID string `json:"collectionId"`
	// Role is nil to keep the base role.
	Role           *Role    `json:"role"`
	HiddenFields   []string `json:"hiddenFields"`
	ReadOnlyFields []string `json:"readOnlyFields"`
}

func (a Actor) rightsIn(c Collection) CollectionRights {
	rights, _ := Find(a.Rights, func(r CollectionRights) bool { return r.CollectionID == c.ID })
	return rights
}

// For is the actor with the role that they have in a collection.
func (a Actor) For(c Collection) Actor {
	Assign(&a.Role, a.rightsIn(c).Role)
	return a
}

// AtBest is the actor with the highest role that they have anywhere, for refusing before a collection is known.
func (a Actor) AtBest() Actor {
	for _, rights := range a.Rights {
		if rights.Role != nil {
			a.Role = max(a.Role, *rights.Role)
		}
	}
	return a
}

// Sees reports whether a field is not hidden from the actor.
func (a Actor) Sees(c Collection, f Field) bool {
	return !slices.Contains(a.rightsIn(c).HiddenFields, f.ID)
}

// SeesAll reports whether no field of a collection is hidden from the actor.
func (a Actor) SeesAll(c Collection) bool { return len(a.rightsIn(c).HiddenFields) == 0 }

// MayChange reports whether a field is neither hidden from the actor nor read-only for them.
func (a Actor) MayChange(c Collection, f Field) bool {
	return a.Sees(c, f) && !slices.Contains(a.rightsIn(c).ReadOnlyFields, f.ID)
}

// Stranger is somebody who is not signed in to a site.
func Stranger(siteID string) Actor { return Actor{SiteID: siteID, Via: ViaPublic} }

// IsStranger reports whether the actor came from Stranger.
func (a Actor) IsStranger() bool { return a.Via == ViaPublic }
