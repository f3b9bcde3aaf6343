package contracts

import "database/sql/driver"

// The actions of moving content in and out.
const (
	ImportUploaded  Action = "import.uploaded"
	ImportPreviewed Action = "import.previewed"
	ImportStarted   Action = "import.started"
	ImportStopped   Action = "import.stopped"
	ImportFinished  Action = "import.finished"
	ImportFailed    Action = "import.failed"
	ImportDeleted   Action = "import.deleted"
	BackupStarted   Action = "backup.started"
	BackupFinished  Action = "backup.finished"
	BackupFailed    Action = "backup.failed"
	BackupDeleted   Action = "backup.deleted"
	BackupRestored  Action = "backup.restored"
)

// ImportFormat is a kind of file that can be imported.
type ImportFormat string

// The formats.
const (
	FormatSeed      ImportFormat = "seed"
	FormatWordPress ImportFormat = "wordpress"
	FormatGhost     ImportFormat = "ghost"
	FormatCSV       ImportFormat = "csv"
	FormatXLSX      ImportFormat = "xlsx"
	FormatJSONL     ImportFormat = "jsonl"
	FormatArchive   ImportFormat = "archive"
)

// IsRows reports whether a file holds one collection's entries, a row each.
func (f ImportFormat) IsRows() bool { return f == FormatCSV || f == FormatXLSX || f == FormatJSONL }

// ImportOptions says how a file is meant, and how much of it is wanted.
type ImportOptions struct {
	Collection  string            `json:"collection,omitempty" doc:"Where rows go. Of any other file, the one collection to import."`
	NoMedia     bool              `json:"noMedia,omitempty" doc:"Fetch no files. Entries link to where they are."`
	SkipInvalid bool              `json:"skipInvalid,omitempty" doc:"Import the sound rows of a file that has faults, or the whole items of one that is cut short."`
	SourceURL   string            `json:"sourceUrl,omitempty" doc:"Where the old site is, which a Ghost export does not say."`
	Encoding    string            `json:"encoding,omitempty" doc:"Such as windows-1251, for a text file that does not mark its own."`
	Sheet       string            `json:"sheet,omitempty" doc:"Of a workbook."`
	DateOrder   string            `json:"dateOrder,omitempty" doc:"dmy or mdy, for dates such as 01/02/2030."`
	Decimal     string            `json:"decimal,omitempty" doc:"point or comma, for numbers such as 1,234."`
	Columns     map[string]string `json:"columns,omitempty" doc:"What a column fills, by its name. Empty leaves it out."`
}

// Value implements driver.Valuer.
func (o ImportOptions) Value() (driver.Value, error) { return jsonValue(o) }

// Scan implements sql.Scanner.
func (o *ImportOptions) Scan(source any) error { return ScanJSON(source, o) }

// ImportStatus is where an import stands.
type ImportStatus string

// The statuses.
const (
	ImportIsUploaded   ImportStatus = "uploaded"
	ImportIsPreviewing ImportStatus = "previewing"
	ImportIsPreviewed  ImportStatus = "previewed"
	ImportIsRunning    ImportStatus = "running"
	ImportIsStopped    ImportStatus = "stopped"
	ImportIsFailed     ImportStatus = "failed"
	ImportIsDone       ImportStatus = "done"
)

// Progress is how far some work has come.
type Progress struct {
	Phase string `json:"phase" doc:"reading, checking, files, entries or linking."`
	Done  int64  `json:"done"`
	Total int64  `json:"total" doc:"Of this phase, or 0 if it is not known."`
}

// Import is a file on its way into a site, and afterwards its report.
type Import struct {
	Owned
	Filename string        `json:"filename"`
	Format   ImportFormat  `json:"format" enum:"seed,wordpress,ghost,csv,xlsx,jsonl,archive"`
	Size     int64         `json:"size"`
	Status   ImportStatus  `json:"status" enum:"uploaded,previewing,previewed,running,stopped,failed,done"`
	Options  ImportOptions `json:"options"`
	Progress
	Report    Report     `json:"report" doc:"So far."`
	Error     NullString `json:"error"`
	AccountID NullString `json:"userId"`
	Via       Channel    `json:"via"`
	HasFile   bool       `json:"hasFile" bun:"-" doc:"Its file is still here, so it can be started."`
	// Object names the file in storage. It is empty for a command's, and once the file is gone.
	Object string `json:"-"`
	Digest string `json:"-"`
	// Position counts the steps that are done. It holds only for the file, options and release of Fingerprint.
	Fingerprint string `json:"-"`
	Position    int    `json:"-"`
	Holder      string `json:"-"`
	HeldUntil   Time   `json:"-"`
}

// IsBusy reports whether it is being worked on, or waits to be.
func (i Import) IsBusy() bool { return i.Status == ImportIsPreviewing || i.Status == ImportIsRunning }

// BackupAttempt is the latest try at a backup into the instance's own store.
type BackupAttempt struct {
	Name      string     `json:"name"`
	Status    string     `json:"status" enum:"running,done,failed"`
	Error     NullString `json:"error"`
	StartedAt Time       `json:"startedAt"`
	HeldUntil Time       `json:"-"`
}

// Exported says what was written to a file, and what it could not hold.
type Exported struct {
	Sites       int       `json:"sites,omitempty"`
	Entries     int       `json:"entries"`
	Files       int       `json:"files"`
	NotExported Omissions `json:"notExported"`
}

// Table is what an archive has a member for: a system table or a collection's, and one site's rows of it or all.
type Table struct {
	System, Entries, SiteID string
}
