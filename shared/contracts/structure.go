package contracts

import "encoding/json"

// The actions on a site's structure.
const (
	RelationCreated   Action = "relation.created"
	RelationUpdated   Action = "relation.updated"
	RelationDeleted   Action = "relation.deleted"
	BlockTypeCreated  Action = "block_type.created"
	BlockTypeUpdated  Action = "block_type.updated"
	RoleCreated       Action = "role.created"
	RoleUpdated       Action = "role.updated"
	RoleDeleted       Action = "role.deleted"
	SearchRebuilt     Action = "search.rebuilt"
	TaxonomyCreated   Action = "taxonomy.created"
	TaxonomyUpdated   Action = "taxonomy.updated"
	TaxonomyDeleted   Action = "taxonomy.deleted"
	TermCreated       Action = "term.created"
	TermUpdated       Action = "term.updated"
	TermDeleted       Action = "term.deleted"
	BylineCreated     Action = "byline.created"
	BylineUpdated     Action = "byline.updated"
	BylineDeleted     Action = "byline.deleted"
	MenuCreated       Action = "menu.created"
	MenuUpdated       Action = "menu.updated"
	MenuDeleted       Action = "menu.deleted"
	RedirectCreated   Action = "redirect.created"
	RedirectUpdated   Action = "redirect.updated"
	RedirectDeleted   Action = "redirect.deleted"
	MissesCleared     Action = "redirect.misses_cleared"
	SectionCreated    Action = "section.created"
	SectionUpdated    Action = "section.updated"
	SectionDeleted    Action = "section.deleted"
	WidgetAreaCreated Action = "widget_area.created"
	WidgetAreaUpdated Action = "widget_area.updated"
	WidgetAreaDeleted Action = "widget_area.deleted"
	CommentCreated    Action = "comment.created"
	CommentModerated  Action = "comment.moderated"
	CommentDeleted    Action = "comment.deleted"
	CommentReacted    Action = "comment.reacted"
)

// Menu is a tree of links, in one locale.
type Menu struct {
	Owned
	Translated
	Name  string         `json:"name"`
	Label string         `json:"label"`
	Items List[MenuItem] `json:"items" doc:"Flat, in order, each with its parentId."`
}

// MenuItem is one link. It is stored as this JSON.
type MenuItem struct {
	ID                  string     `json:"id"`
	MenuID              string     `json:"menuId"`
	ParentID            NullString `json:"parentId"`
	SortOrder           int        `json:"sortOrder"`
	Type                string     `json:"type" enum:"custom,page,post,taxonomy,collection"`
	Label               string     `json:"label"`
	CustomURL           NullString `json:"customUrl"`
	ReferenceCollection NullString `json:"referenceCollection"`
	ReferenceID         NullString `json:"referenceId"`
	Target              NullString `json:"target"`
	TitleAttr           NullString `json:"titleAttr"`
	CSSClasses          NullString `json:"cssClasses"`
	CreatedAt           Time       `json:"createdAt"`
}

// Redirect sends a path elsewhere, or says that it is gone.
type Redirect struct {
	Owned
	Source      string     `json:"source" doc:"A path. [name] matches one segment, and a last [...name] all the rest."`
	Destination string     `json:"destination"`
	Type        int        `json:"type"`
	IsPattern   bool       `json:"isPattern"`
	Enabled     bool       `json:"enabled"`
	Auto        bool       `json:"auto" doc:"Made by the renaming of an entry."`
	GroupName   NullString `json:"groupName"`
	Hits        int        `json:"hits"`
	LastHitAt   Time       `json:"lastHitAt"`
}

// Miss is a path that was asked for and not found.
type Miss struct {
	Owned
	Path      string     `json:"path"`
	Hits      int        `json:"count"`
	Referrer  NullString `json:"referrer"`
	UserAgent NullString `json:"userAgent"`
}

// Section is rich text that is kept to be used again.
type Section struct {
	Owned
	Slug           string                `json:"slug"`
	Title          string                `json:"title"`
	Description    NullString            `json:"description"`
	Keywords       List[string]          `json:"keywords"`
	Content        List[json.RawMessage] `json:"content"`
	PreviewMediaID NullString            `json:"previewMediaId"`
	Source         string                `json:"source"`
}

// WidgetArea is a named place on a site's pages.
type WidgetArea struct {
	Owned
	Name        string       `json:"name"`
	Label       string       `json:"label"`
	Description NullString   `json:"description"`
	Widgets     List[Widget] `json:"widgets"`
}

// Widget is one thing in an area. It is stored as this JSON.
type Widget struct {
	ID             string          `json:"id"`
	Type           string          `json:"type" enum:"content,menu,component"`
	Title          string          `json:"title,omitempty"`
	Content        json.RawMessage `json:"content,omitempty"`
	MenuName       string          `json:"menuName,omitempty"`
	ComponentID    string          `json:"componentId,omitempty"`
	ComponentProps json.RawMessage `json:"componentProps,omitempty"`
}

// CommentStatus is where a comment stands with the moderators.
type CommentStatus string

// The statuses of a comment.
const (
	CommentPending  CommentStatus = "pending"
	CommentApproved CommentStatus = "approved"
	CommentSpam     CommentStatus = "spam"
	CommentTrash    CommentStatus = "trash"
)

// Comment is what a reader said of an entry.
type Comment struct {
	Owned
	CollectionID string        `json:"-"`
	EntryID      string        `json:"contentId"`
	ParentID     NullString    `json:"parentId"`
	AuthorName   string        `json:"authorName"`
	AuthorEmail  string        `json:"authorEmail"`
	AccountID    NullString    `json:"authorUserId"`
	Body         string        `json:"body"`
	Status       CommentStatus `json:"status" enum:"pending,approved,spam,trash"`
	IPHash       string        `json:"ipHash" doc:"A keyed hash. The address itself is not kept."`
}

// CommentQuery picks comments. Empty parts pick all.
type CommentQuery struct {
	Status                CommentStatus
	CollectionIDs         []string
	EntryID, Email, Words string
	// RootsOnly leaves replies out, and ParentIDs picks the replies to some comments.
	RootsOnly bool
	ParentIDs []string
	// After continues past the comment with this id.
	After       string
	NewestFirst bool
	Limit       int
}

// Reaction is how many readers reacted to a comment in one way, and whether this one did.
type Reaction struct {
	CommentID, Reaction string
	Count               int
	Own                 bool
}
