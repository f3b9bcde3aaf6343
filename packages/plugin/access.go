package plugin

import (
	"encoding/json"
	"io"
	"time"
)

// Content is the site's entries. Reading needs ContentRead, and the rest ContentWrite.
// A plugin's own changes do not call its hooks.
type Content interface {
	// Get finds an entry by id or slug, with its draft if it has one. It returns nil if there is none.
	Get(collection, id string) (*Entry, error)
	// Public finds an entry by id or slug only if a stranger could fetch it, and else returns nil.
	Public(collection, id string) (*PublicEntry, error)
	List(collection string, query EntryQuery) (List[Entry], error)
	// Collections describes the site's.
	Collections() ([]Model, error)
	// Create adds a draft.
	Create(collection string, input EntryInput) (Entry, error)
	// Update merges values by field, as an editor's save does.
	Update(collection, id string, input EntryInput) (Entry, error)
	// Delete moves an entry to the trash, and reports whether there was one.
	Delete(collection, id string) (bool, error)
}

// Entry is one of a collection's.
type Entry struct {
	ID string `json:"id"`
	// Type is the collection's slug.
	Type             string          `json:"type"`
	Slug             string          `json:"slug"`
	Status           string          `json:"status"`
	Locale           string          `json:"locale"`
	TranslationGroup string          `json:"translationGroup"`
	Data             Data            `json:"data"`
	SEO              json.RawMessage `json:"seo,omitempty"`
	// CreatedAt may be zero in a DeliveryEvent.
	CreatedAt   time.Time  `json:"createdAt,omitzero"`
	UpdatedAt   time.Time  `json:"updatedAt"`
	PublishedAt *time.Time `json:"publishedAt"`
	ScheduledAt *time.Time `json:"scheduledAt"`
	// Terms is slugs by taxonomy, in a DeliveryEvent.
	Terms map[string][]string `json:"terms,omitempty"`
	// TermGroups is the translation groups of those terms and of all above them, which outlast a change of slug.
	TermGroups []string `json:"termGroups,omitempty"`
}

// PublicEntry is a published entry, as strangers know it.
type PublicEntry struct {
	EntryRef
	// Path is where the site shows it, if it has a page.
	Path string `json:"path,omitempty"`
}

// Model is a collection of entries.
type Model struct {
	// ID outlasts a change of Slug.
	ID    string `json:"id"`
	Slug  string `json:"slug"`
	Label string `json:"label"`
	// TitleField is the slug of the field that names an entry, if one does.
	TitleField string  `json:"titleField,omitempty"`
	Fields     []Field `json:"fields"`
}

// Field is one of its fields.
type Field struct {
	Slug  string `json:"slug"`
	Label string `json:"label"`
	Type  string `json:"type"`
}

// EntryQuery picks a page of entries.
type EntryQuery struct {
	// Status is published unless it is draft, scheduled or all.
	Status, Locale string
	// FieldFilters and OrderBy are as in the management API, with - before OrderBy to descend. The newest come first unless it is given.
	FieldFilters json.RawMessage
	OrderBy      string
	// Limit is 50 unless given, and at most 100.
	Limit  int
	Cursor string
}

// EntryInput is what to write.
type EntryInput struct {
	Data Data
	Slug string
	SEO  json.RawMessage
	// Locale is for a new entry.
	Locale string
}

// Taxonomies needs TaxonomiesRead. An empty locale picks every one.
type Taxonomies interface {
	All(locale string) ([]Taxonomy, error)
	Terms(taxonomy, locale string) ([]Term, error)
	EntryTerms(collection, id string) ([]Term, error)
}

// Taxonomy is a way to group entries.
type Taxonomy struct {
	Name          string   `json:"name"`
	Label         string   `json:"label"`
	LabelSingular string   `json:"labelSingular"`
	Hierarchical  bool     `json:"hierarchical"`
	Collections   []string `json:"collections"`
	Locale        string   `json:"locale"`
}

// Term is one of its groups.
type Term struct {
	ID               string  `json:"id"`
	Taxonomy         string  `json:"taxonomy"`
	Slug             string  `json:"slug"`
	Label            string  `json:"label"`
	ParentID         *string `json:"parentId"`
	Locale           string  `json:"locale"`
	TranslationGroup string  `json:"translationGroup"`
}

// Media is the site's library. Reading needs MediaRead, and the rest MediaWrite.
type Media interface {
	// Get returns nil if there is no such file.
	Get(id string) (*File, error)
	List(query MediaQuery) (List[File], error)
	Upload(filename, mimeType string, body io.Reader) (File, error)
	Delete(id string) (existed bool, err error)
}

// File is one in the library.
type File struct {
	ID         string    `json:"id"`
	Filename   string    `json:"filename"`
	MimeType   string    `json:"mimeType"`
	Size       int64     `json:"size"`
	URL        string    `json:"url"`
	StorageKey string    `json:"storageKey"`
	CreatedAt  time.Time `json:"createdAt"`
}

// MediaQuery picks a page of files. MimeType may be the start of one, such as image/.
type MediaQuery struct {
	MimeType string `json:"mimeType"`
	Limit    int    `json:"limit"`
	Cursor   string `json:"cursor"`
}

// Users is the site's members, and needs UsersRead. Get and ByEmail return nil for anybody else.
type Users interface {
	Get(id string) (*User, error)
	ByEmail(email string) (*User, error)
	List(query UserQuery) (List[User], error)
}

// User is a member.
type User struct {
	ID    string `json:"id"`
	Email string `json:"email"`
	Name  string `json:"name"`
	// Role is 10 for a subscriber, 20 contributor, 30 author, 40 editor and 50 admin.
	Role      int       `json:"role"`
	CreatedAt time.Time `json:"createdAt"`
}

// UserQuery picks a page of members.
type UserQuery struct {
	Role   int    `json:"role"`
	Limit  int    `json:"limit"`
	Cursor string `json:"cursor"`
}

// Email needs EmailSend.
type Email interface {
	// Send queues a message from the site's sender, within the site's quota.
	Send(message Message) error
}

// Message is mail to one address.
type Message struct {
	To      string `json:"to"`
	Subject string `json:"subject"`
	Text    string `json:"text"`
	HTML    string `json:"html,omitempty"`
	// Secret is for one that signs somebody in. No plugin's hook hears of it.
	Secret bool `json:"-"`
	// ByStranger is for one that anybody can cause. These stop at half of the site's quota.
	ByStranger bool `json:"-"`
}
