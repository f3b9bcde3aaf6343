package contracts

// Schema is all of a site's definitions, at one version. It is shared: copy before changing it.
type Schema struct {
	// Collections are in display order.
	Collections []Collection
	Relations   []Relation
	BlockTypes  []BlockType
	Locales     Locales
	Plugins     *Plugins
}

// Collection finds a collection, or answers COLLECTION_NOT_FOUND.
func (s Schema) Collection(slug string) (Collection, error) {
	for i := range s.Collections {
		if s.Collections[i].Slug == slug {
			return s.Collections[i], nil
		}
	}
	return Collection{}, ErrNoCollection(slug)
}

// CollectionByID is for a reference that must outlast a name.
func (s Schema) CollectionByID(id string) (Collection, bool) {
	return Find(s.Collections, func(c Collection) bool { return c.ID == id })
}

// Relation finds a relation by slug or id.
func (s Schema) Relation(key string) (Relation, bool) {
	return Find(s.Relations, func(r Relation) bool { return r.Slug == key || r.ID == key })
}

// BlockType finds a block type by slug.
func (s Schema) BlockType(slug string) (BlockType, bool) {
	return Find(s.BlockTypes, func(b BlockType) bool { return b.Slug == slug })
}
