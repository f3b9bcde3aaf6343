package contracts

import "encoding/json"

// DefaultSite is the slug of the site that every database has.
const DefaultSite = "default"

// Site is a tenant.
type Site struct {
	ID   string `json:"id"`
	Slug string `json:"slug"`
	Name string `json:"name"`
	// Number ends the names of the site's tables, and is never reused.
	Number          int64      `json:"number"`
	Hosts           []string   `json:"hosts" doc:"Host names at which anonymous requests reach this site."`
	EmailFrom       NullString `json:"emailFrom" doc:"The sender of its mail, if not the server's."`
	EmailDailyQuota *int       `json:"emailDailyQuota" doc:"How many messages it may send in a UTC day; null for any number."`
	AIDailyQuota    *int       `json:"aiDailyQuota" doc:"How many requests it may make to the AI provider in a UTC day; 0 turns AI off, and null leaves it to the server."`
	EntryQuota      *int       `json:"entryQuota" doc:"How many entries it may have; null for any number."`
	StorageQuotaMB  *int       `json:"storageQuotaMb" doc:"How many megabytes of files; null for any number."`
	RequestQuota    *int       `json:"requestQuota" doc:"How many requests a minute its readers may make, beyond those that the cache answers; null for any number."`
	Suspended       bool       `json:"suspended" doc:"Closed to readers, and to all members but instance owners."`
	CreatedAt       Time       `json:"createdAt"`
	UpdatedAt       Time       `json:"updatedAt"`
}

// SiteRef is a site as a request resolved it.
type SiteRef struct {
	ID string
	// SchemaVersion changes, to a value never used before, with every schema change.
	SchemaVersion string
	Suspended     bool
	// RequestQuota is zero for none.
	RequestQuota int
	// Pass is set for a reader with a delivery token.
	Pass *Pass
}

// Pass is what a delivery token opens.
type Pass struct {
	CollectionIDs []string
	// Rights is those of its member's custom role, which may hide fields.
	Rights []CollectionRights
}

// Reader is whoever asks for the site in delivery.
func (s SiteRef) Reader() Actor {
	who := Stranger(s.ID)
	if s.Pass != nil {
		who.Unlocked, who.Rights = s.Pass.CollectionIDs, s.Pass.Rights
	}
	return who
}

// Settings is a site's settings by name.
type Settings map[string]json.RawMessage
