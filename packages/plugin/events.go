package plugin

import (
	"encoding/json"
	"time"
)

// UninstallEvent says whether the site's admin has asked for the plugin's data to go too. The server deletes it.
type UninstallEvent struct {
	DeleteData bool `json:"deleteData"`
}

// SaveEvent is an entry that is about to be saved.
type SaveEvent struct {
	// Content is the values that were sent, which for an edit may be only those that changed.
	Content    Data   `json:"content"`
	Collection string `json:"collection"`
	IsNew      bool   `json:"isNew"`
	// ID is empty for a new entry.
	ID string `json:"id,omitempty"`
}

// EntryEvent is an entry just after a change, with its draft if it has one.
type EntryEvent struct {
	Content    Entry  `json:"content"`
	Collection string `json:"collection"`
	IsNew      bool   `json:"isNew"`
	// Live says that the change has reached readers, as one to a draft has not.
	Live bool `json:"live,omitempty"`
}

// DeleteEvent names an entry that goes to the trash, or with Permanent for good.
type DeleteEvent struct {
	ID         string `json:"id"`
	Collection string `json:"collection"`
	Permanent  bool   `json:"permanent"`
	// Live is as in an EntryEvent, after the fact.
	Live bool `json:"live,omitempty"`
}

// UploadEvent is a file that has arrived, and is not in the library yet.
type UploadEvent struct {
	File Upload `json:"file"`
}

// Upload is what is known of such a file.
type Upload struct {
	Name string `json:"name"`
	Type string `json:"type"`
	Size int64  `json:"size"`
}

// MediaEvent is a file that is new in the library.
type MediaEvent struct {
	Media File `json:"media"`
}

// Comment is what a reader said. It has no id, status or times until it is stored.
type Comment struct {
	ID           string    `json:"id,omitempty"`
	Collection   string    `json:"collection"`
	ContentID    string    `json:"contentId"`
	ParentID     *string   `json:"parentId"`
	AuthorName   string    `json:"authorName"`
	AuthorEmail  string    `json:"authorEmail"`
	AuthorUserID *string   `json:"authorUserId"`
	Body         string    `json:"body"`
	IPHash       string    `json:"ipHash"`
	Status       string    `json:"status,omitempty"`
	CreatedAt    time.Time `json:"createdAt,omitzero"`
	UpdatedAt    time.Time `json:"updatedAt,omitzero"`
}

// CommentEvent is a new comment.
type CommentEvent struct {
	Comment Comment `json:"comment"`
	// Metadata is passed from each hook for this comment to the next.
	Metadata Data `json:"metadata"`
	// Content is the entry that it is on.
	Content EntryRef `json:"content"`
}

// EntryRef names an entry.
type EntryRef struct {
	ID         string `json:"id"`
	Collection string `json:"collection"`
	Slug       string `json:"slug"`
	Title      string `json:"title,omitempty"`
}

// ModerateEvent is a new comment, with what the built-in rules would go by.
type ModerateEvent struct {
	CommentEvent
	CollectionSettings CommentSettings `json:"collectionSettings"`
	PriorApprovedCount int             `json:"priorApprovedCount"`
}

// CommentSettings is a collection's.
type CommentSettings struct {
	Enabled          bool   `json:"commentsEnabled"`
	Moderation       string `json:"commentsModeration"`
	ClosedAfterDays  int    `json:"commentsClosedAfterDays"`
	AutoApproveUsers bool   `json:"commentsAutoApproveUsers"`
}

// Verdict is where a comment starts: approved, pending or spam.
type Verdict struct {
	Status string `json:"status"`
	Reason string `json:"reason,omitempty"`
}

// ModeratedEvent is a comment whose status somebody has changed.
type ModeratedEvent struct {
	Comment        Comment   `json:"comment"`
	PreviousStatus string    `json:"previousStatus"`
	NewStatus      string    `json:"newStatus"`
	Moderator      Moderator `json:"moderator"`
}

// Moderator is who did.
type Moderator struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// EmailEvent is a message of the site's. Source is the id of the plugin that wrote it, or "system".
type EmailEvent struct {
	Message Message `json:"message"`
	Source  string  `json:"source"`
}

// TaskEvent is a job or a schedule that has come due.
type TaskEvent struct {
	Name        string          `json:"name"`
	Data        json.RawMessage `json:"data,omitempty"`
	ScheduledAt time.Time       `json:"scheduledAt"`
	// Attempt counts from 1.
	Attempt int `json:"attempt"`
}

// DeliveryEvent is published entries of one collection. They have every field, private ones too, whatever the reader will get.
type DeliveryEvent struct {
	Collection string  `json:"collection"`
	Entries    []Entry `json:"entries"`
}

// Filtered is what a filter does to one entry. Those that it does not name pass as they are.
type Filtered struct {
	ID string `json:"id"`
	// Withhold makes it as if the entry were not published.
	Withhold bool `json:"withhold,omitempty"`
	// Data replaces the values of some fields, and null removes one.
	Data Data `json:"data,omitempty"`
	// Note is delivered in the item, at plugins.ID.
	Note any `json:"note,omitempty"`
}

// PageEvent is a page that a site is about to draw.
type PageEvent struct {
	Page Page `json:"page"`
}

// Page is one of a site's. Its Kind is content if it shows an entry, and else custom.
type Page struct {
	URL         string    `json:"url"`
	Path        string    `json:"path"`
	Locale      string    `json:"locale"`
	Kind        string    `json:"kind"`
	PageType    string    `json:"pageType"`
	Title       *string   `json:"title"`
	Description *string   `json:"description"`
	Canonical   *string   `json:"canonical"`
	Image       *string   `json:"image"`
	Content     *EntryRef `json:"content,omitempty"`
	SiteName    string    `json:"siteName,omitempty"`
}

// Metadata is one tag for a page's head. Of those with the same Key, or else the same name, the first stays.
type Metadata struct {
	// Kind is meta, with Name and Content; property, with Property and Content; link, with Rel and Href; or jsonld, with Graph.
	Kind     string          `json:"kind" enum:"meta,property,link,jsonld"`
	Key      string          `json:"key,omitempty"`
	Name     string          `json:"name,omitempty"`
	Property string          `json:"property,omitempty"`
	Content  string          `json:"content,omitempty"`
	Rel      string          `json:"rel,omitempty"`
	Href     string          `json:"href,omitempty"`
	Hreflang string          `json:"hreflang,omitempty"`
	ID       string          `json:"id,omitempty"`
	Graph    json.RawMessage `json:"graph,omitempty"`
}
