package contracts

import "database/sql/driver"

// SEO is what an entry tells search engines.
type SEO struct {
	Title       NullString `json:"title"`
	Description NullString `json:"description"`
	Image       NullString `json:"image" doc:"A media id, or an address."`
	Canonical   NullString `json:"canonical"`
	NoIndex     bool       `json:"noIndex"`
}

// Value implements driver.Valuer.
func (s SEO) Value() (driver.Value, error) {
	if s == (SEO{}) {
		return nil, nil
	}
	return jsonValue(s)
}

// Scan implements sql.Scanner.
func (s *SEO) Scan(source any) error {
	*s = SEO{}
	return ScanJSON(source, s)
}

// Byline is a name that entries are credited to. It need not have an account.
type Byline struct {
	Owned
	Translated
	Slug          string     `json:"slug"`
	DisplayName   string     `json:"displayName"`
	Bio           NullString `json:"bio"`
	AvatarMediaID NullString `json:"avatarMediaId"`
	WebsiteURL    NullString `json:"websiteUrl"`
	AccountID     NullString `json:"userId"`
	IsGuest       bool       `json:"isGuest"`
}

// Credit is a byline on an entry.
type Credit struct {
	Byline    Byline     `json:"byline"`
	SortOrder int        `json:"sortOrder"`
	RoleLabel NullString `json:"roleLabel"`
	Source    string     `json:"source" enum:"explicit,inferred" doc:"An entry with no credits gets its author's byline."`
}

// CreditInput asks for a Credit.
type CreditInput struct {
	BylineID  string `json:"bylineId"`
	RoleLabel string `json:"roleLabel,omitempty"`
}

// Taxonomy is a way of classifying entries, such as tags. Its translations share its name.
type Taxonomy struct {
	Owned
	Translated
	Name          string       `json:"name"`
	Label         string       `json:"label"`
	LabelSingular string       `json:"labelSingular,omitempty"`
	Hierarchical  bool         `json:"hierarchical"`
	Collections   List[string] `json:"collections" doc:"Those whose editors are offered it."`
}

// Term is one class of a taxonomy, in one locale.
type Term struct {
	Owned
	Translated
	Taxonomy    string     `json:"name" doc:"The taxonomy's."`
	Slug        string     `json:"slug"`
	Label       string     `json:"label"`
	Description string     `json:"description,omitempty"`
	ParentID    NullString `json:"parentId"`
	SortOrder   int        `json:"-"`
}

// Tie joins an entry to the translation group of a term or of a byline.
type Tie struct {
	SiteID, CollectionID, EntryID string
	Target                        string
	// Label is a term's taxonomy, or a byline's role.
	Label     string
	SortOrder int
	Live      bool
}
