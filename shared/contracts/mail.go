package contracts

// MailStatus is how far a message has come.
type MailStatus string

// The statuses of mail.
const (
	MailQueued MailStatus = "queued"
	MailSent   MailStatus = "sent"
	MailFailed MailStatus = "failed"
)

// Mail is one line of the delivery log.
type Mail struct {
	ID     string     `json:"id"`
	SiteID NullString `json:"siteId" doc:"The site whose quota it counts against."`
	// ForAccount marks mail that can sign somebody in. No site's log shows it.
	ForAccount bool       `json:"-"`
	Template   string     `json:"template"`
	Recipient  string     `json:"to"`
	Subject    string     `json:"subject"`
	Status     MailStatus `json:"status" enum:"queued,sent,failed"`
	Driver     string     `json:"driver"`
	Attempts   int        `json:"attempts"`
	LastError  NullString `json:"lastError"`
	// Message is sealed, and is erased once it is sent or has failed.
	Message   string `json:"-"`
	CreatedAt Time   `json:"createdAt"`
	UpdatedAt Time   `json:"updatedAt"`
}

// MailQuery is a page of the delivery log, newest first.
type MailQuery struct {
	Status   MailStatus
	BeforeID string
	Limit    int
}
