package contracts

import (
	"cmp"
	"errors"
)

// The actions on plugins. The first four are the instance's.
const (
	PluginReviewed    Action = "plugin.reviewed"
	PluginInstalled   Action = "plugin.installed"
	PluginRevoked     Action = "plugin.revoked"
	PluginDiscarded   Action = "plugin.discarded"
	PluginEnabled     Action = "plugin.enabled"
	PluginDisabled    Action = "plugin.disabled"
	PluginConfigured  Action = "plugin.configured"
	PluginUninstalled Action = "plugin.uninstalled"
)

// ErrAskPlugins undoes a transaction that has found hooks to run first. No plugin runs inside one,
// and finding out there spares a site without plugins the query.
var ErrAskPlugins = errors.New("plugins are to be asked first")

// Plugins is those that a site has enabled, and what they are told of it. It is part of the site's schema, and nil without any.
type Plugins struct {
	SiteID, Name, URL, Locale string
	Enabled                   []SitePlugin
}

// Describe takes the site's title, address and locale from its settings.
func (p *Plugins) Describe(settings Settings) {
	p.Name, p.URL, p.Locale = cmp.Or(Data(settings).Text("title"), p.Name), Data(settings).Text("url"), settings.Locales().Default()
}

// SitePlugin is a plugin that a site has, or has had, enabled.
type SitePlugin struct {
	SiteID, PluginID string
	// BundleID is empty for one that is compiled in.
	BundleID NullString
	Version  string
	Enabled  bool
	Revoked  bool
	// Guards is set if delivery must close while the plugin is enabled and cannot run.
	Guards bool
	// Activation is a new id each time that it is enabled.
	Activation string
	LastError  NullString
	FailedAt   Time
}

// BundleStatus is where an uploaded plugin stands.
type BundleStatus string

// The statuses. Sites can enable only one that is installed.
const (
	BundleReviewed  BundleStatus = "reviewed"
	BundleRejected  BundleStatus = "rejected"
	BundleInstalled BundleStatus = "installed"
	BundleRevoked   BundleStatus = "revoked"
)

// Bundle is one version of a JavaScript plugin. Findings and Definition are JSON.
type Bundle struct {
	ID, PluginID, Version string
	Sha256                string
	Size                  int64
	Tier                  string
	Status                BundleStatus
	Reason                NullString
	Findings, Definition  string
	AIReview              NullString `bun:"ai_review"`
	CreatedAt, UpdatedAt  Time
}

// Lane is where tasks run one at a time: a plugin's, or with no name the hooks that follow a site's changes.
type Lane struct {
	SiteID string `json:"siteId"`
	Lane   string `json:"lane"`
}

// PluginTask is a call of hooks that waits.
type PluginTask struct {
	ID, SiteID, Lane, Hook string
	TaskKey                NullString
	Name, Payload          string
	// Causes is the plugins whose doing it is, in order.
	Causes   List[string]
	Schedule string
	Attempts int
	// HeldUntil is the lease of the process that is running it.
	RunAt, LastRunAt, HeldUntil Time
}
