package contracts

import "slices"

// Feature is a word in a collection's "supports" list.
type Feature string

// The features that change how entries behave.
const (
	FeatureDrafts       Feature = "drafts"
	FeatureRevisions    Feature = "revisions"
	FeatureNoScheduling Feature = "no-scheduling"
	FeatureSEO          Feature = "seo"
)

// Features lists every word that "supports" may hold.
func Features() []Feature {
	return []Feature{FeatureDrafts, FeatureRevisions, "preview", "scheduling", FeatureNoScheduling, "search", FeatureSEO}
}

// Delivery says who may read a collection without being staff.
type Delivery string

// The kinds of delivery.
const (
	DeliverPublicly Delivery = "public"
	DeliverByToken  Delivery = "token"
	DeliverNever    Delivery = "none"
)

// Collection is a kind of entry in one site, stored as a table of its own.
type Collection struct {
	ID     string `json:"id"`
	SiteID string `json:"-"`
	Slug   string `json:"slug"`
	Table  string `json:"-"`
	CollectionOptions
	CreatedAt Time `json:"createdAt"`
	UpdatedAt Time `json:"updatedAt"`
	// Fields are in display order.
	Fields []Field `json:"fields,omitzero"`
	// Stored is those of Fields that have a column.
	Stored  []Field  `json:"-"`
	Locales Locales  `json:"-"`
	Plugins *Plugins `json:"-"`
	// Whole is set on a reader's view of it, if the site has plugins: what is read through that view may be filtered.
	Whole *Collection `json:"-"`
}

// CollectionOptions is what can be said of a collection besides its slug.
// It is stored as this JSON.
type CollectionOptions struct {
	Label                    string           `json:"label"`
	LabelSingular            string           `json:"labelSingular,omitempty"`
	Description              string           `json:"description,omitempty"`
	Icon                     string           `json:"icon,omitempty"`
	Group                    string           `json:"group,omitempty"`
	SortOrder                *int             `json:"sortOrder,omitempty"`
	Supports                 []Feature        `json:"supports"`
	Source                   string           `json:"source"`
	URLPattern               string           `json:"urlPattern,omitempty"`
	HasSEO                   bool             `json:"hasSeo"`
	Routable                 bool             `json:"routable" doc:"Entries need a slug to be published."`
	Delivery                 Delivery         `json:"delivery" enum:"public,token,none" doc:"Who may read its published entries, besides staff."`
	Hidden                   bool             `json:"hidden"`
	SearchOff                bool             `json:"searchOff,omitempty" doc:"Its searchable fields are not indexed."`
	EditLocking              bool             `json:"editLocking"`
	Review                   ReviewMode       `json:"review,omitempty" enum:"optional,required" doc:"Absent unless its entries are reviewed."`
	TitleField               string           `json:"titleField,omitempty"`
	DateField                string           `json:"dateField,omitempty"`
	Admin                    *CollectionAdmin `json:"admin,omitempty"`
	CommentsEnabled          bool             `json:"commentsEnabled"`
	CommentsModeration       string           `json:"commentsModeration"`
	CommentsClosedAfterDays  int              `json:"commentsClosedAfterDays"`
	CommentsAutoApproveUsers bool             `json:"commentsAutoApproveUsers"`
}

// CollectionAdmin holds hints for an admin interface.
type CollectionAdmin struct {
	ListColumns []string `json:"listColumns,omitempty"`
	QuickCreate *bool    `json:"quickCreate,omitempty"`
}

// Has reports whether the collection supports feature.
func (c Collection) Has(feature Feature) bool { return slices.Contains(c.Supports, feature) }

// Field finds a field by slug.
func (c Collection) Field(slug string) (Field, bool) {
	for i := range c.Fields {
		if c.Fields[i].Slug == slug {
			return c.Fields[i], true
		}
	}
	return Field{}, false
}

// FieldByID finds a field by id.
func (c Collection) FieldByID(id string) (Field, bool) {
	if at := slices.IndexFunc(c.Fields, func(f Field) bool { return f.ID == id }); at >= 0 {
		return c.Fields[at], true
	}
	return Field{}, false
}

// TitleOf returns an entry's title, or "".
func (c Collection) TitleOf(data Data) string {
	field, _ := c.Title()
	return data.Text(field.Slug)
}

// Title finds the field that names an entry: titleField, else "title", else "name".
// It is never a private one, since slugs and searches would give it away.
func (c Collection) Title() (Field, bool) {
	for _, slug := range []string{c.TitleField, "title", "name"} {
		if field, ok := c.Field(slug); ok && field.Storage == StoreText && !field.Private {
			return field, true
		}
	}
	return Field{}, false
}

// Only is the collection with some of its fields, so that no query made from it can touch the others.
func (c Collection) Only(keep func(Field) bool) Collection {
	if slices.ContainsFunc(c.Fields, func(f Field) bool { return !keep(f) }) {
		c.Fields, c.Stored = Where(c.Fields, keep), Where(c.Stored, keep)
	}
	return c
}

// References returns the reference fields.
func (c Collection) References() []Field {
	return Where(c.Fields, func(f Field) bool { return f.Storage == StoreLinks })
}

// Shared returns the fields whose values all translations have in common.
func (c Collection) Shared() []Field {
	return Where(c.Stored, func(f Field) bool { return !f.Translatable })
}

// Orphan is an entry table that no collection claims.
type Orphan struct {
	Name     string `json:"name"`
	RowCount int    `json:"rowCount"`
}

// ErrNoCollection is the same whether a collection is absent or only closed.
func ErrNoCollection(slug string) error {
	return CollectionNotFound.Errorf("There is no collection %q.", Excerpt(slug))
}
