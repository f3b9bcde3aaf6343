package contracts

// MediaStatus says whether a file has arrived.
type MediaStatus string

// The statuses of media.
const (
	MediaPending MediaStatus = "pending"
	MediaReady   MediaStatus = "ready"
)

// The actions on media.
const (
	MediaReserved  Action = "media.reserved"
	MediaAbandoned Action = "media.abandoned"
	MediaCreated   Action = "media.created"
	MediaUpdated   Action = "media.updated"
	MediaReplaced  Action = "media.replaced"
	MediaDeleted   Action = "media.deleted"
	MediaReindexed Action = "media.reindexed"
	FolderCreated  Action = "folder.created"
	FolderUpdated  Action = "folder.updated"
	FolderDeleted  Action = "folder.deleted"
)

// MediaFilePath begins the address of every file.
const MediaFilePath = "/api/media/file/"

// Media is a file in a site's library.
type Media struct {
	ID       string `json:"id"`
	SiteID   string `json:"-"`
	Filename string `json:"filename"`
	// OtherFilenames is what the same bytes were called when they were uploaded again, one name a line.
	OtherFilenames string `json:"-"`
	MediaFile
	FocalX     *float64    `json:"focalX"`
	FocalY     *float64    `json:"focalY"`
	Alt        NullString  `json:"alt"`
	Caption    NullString  `json:"caption"`
	StorageKey string      `json:"storageKey" doc:"Names the file in its address. It changes when the file is replaced."`
	Status     MediaStatus `json:"status" enum:"pending,ready"`
	FolderID   NullString  `json:"folderId"`
	AuthorID   NullString  `json:"authorId"`
	CreatedAt  Time        `json:"createdAt"`
	UpdatedAt  Time        `json:"updatedAt"`
}

// MediaFile is what comes from a file's bytes.
type MediaFile struct {
	// Object names the bytes in storage. Items with the same bytes share it.
	Object   string `json:"-"`
	MimeType string `json:"mimeType"`
	Size     int64  `json:"size"`
	Width    *int   `json:"width" doc:"Of the upright image."`
	Height   *int   `json:"height"`
	// ContentHash is SHA-1, as EmDash's clients expect. Digest is SHA-256, which deduplication can trust.
	ContentHash   NullString `json:"contentHash"`
	Digest        string     `json:"-"`
	Blurhash      NullString `json:"blurhash"`
	DominantColor NullString `json:"dominantColor"`
}

// MediaFolder groups files. Folders do not nest.
type MediaFolder struct {
	ID     string `json:"id"`
	SiteID string `json:"-"`
	Name   string `json:"name"`
}

// MediaQuery is a page of ready files, newest first. Empty parts pick all.
type MediaQuery struct {
	// MimeTypes holds whole types, and prefixes such as "image/".
	MimeTypes []string
	// FolderID may be Unfiled.
	FolderID string
	Words    string
	BeforeID string
	Offset   int
	Limit    int
}

// Unfiled stands for no folder.
const Unfiled = "unfiled"

// MediaUse is one place where an entry shows a file.
type MediaUse struct {
	SiteID, CollectionID, EntryID string
	MediaID, FieldID              string
	// Path leads from the field to the value.
	Path    string
	Kind    string
	InDraft bool
}
