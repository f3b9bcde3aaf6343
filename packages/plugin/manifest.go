package plugin

import "slices"

// Manifest says who a plugin is, and all that it may touch.
type Manifest struct {
	// ID starts with a lower-case letter, and has up to 64 of those, digits, _ and -.
	ID string `json:"id"`
	// Version is semantic, such as 1.2.0.
	Version     string `json:"version"`
	Name        string `json:"name,omitempty"`
	Description string `json:"description,omitempty"`

	Capabilities []Capability `json:"capabilities,omitempty"`
	// AllowedHosts is what NetworkRequest may reach: names, or *.example.com for a domain and all under it.
	AllowedHosts []string `json:"allowedHosts,omitempty"`
	// Storage declares the collections of Context.Storage, by name.
	Storage  map[string]Indexes `json:"storage,omitempty"`
	Settings []Setting          `json:"settings,omitempty"`
	// Dependencies is the plugins that a site must have enabled first, each with a range such as ^1.2.
	Dependencies map[string]string `json:"dependencies,omitempty"`

	// Pages, Widgets and Panels are in the admin's navigation, on its dashboard and beside its editor.
	Pages   []View `json:"pages,omitempty"`
	Widgets []View `json:"widgets,omitempty"`
	Panels  []View `json:"panels,omitempty"`
}

// Capability is a right that a plugin asks for, and that a site's admin grants by enabling it.
type Capability string

// The capabilities. Writing includes reading, and NetworkUnrestricted includes NetworkRequest.
const (
	ContentRead         Capability = "content:read"
	ContentWrite        Capability = "content:write"
	TaxonomiesRead      Capability = "taxonomies:read"
	MediaRead           Capability = "media:read"
	MediaWrite          Capability = "media:write"
	UsersRead           Capability = "users:read"
	EmailSend           Capability = "email:send"
	AIGenerate          Capability = "ai:generate"
	NetworkRequest      Capability = "network:request"
	NetworkUnrestricted Capability = "network:request:unrestricted"
	// EmailEvents is for the hooks BeforeEmail and AfterEmail, and EmailTransport for DeliverEmail.
	EmailEvents    Capability = "hooks.email-events:register"
	EmailTransport Capability = "hooks.email-transport:register"
	// DeliveryFilter is for the hook FilterDelivery.
	DeliveryFilter Capability = "hooks.delivery-filter:register"
	// PageFragments is EmDash's. It is accepted and gives nothing, since Pilcrow draws no pages.
	PageFragments Capability = "hooks.page-fragments:register"
)

// Capabilities lists them all.
func Capabilities() []Capability {
	return []Capability{
		ContentRead, ContentWrite, TaxonomiesRead, MediaRead, MediaWrite, UsersRead, EmailSend, AIGenerate,
		NetworkRequest, NetworkUnrestricted, EmailEvents, EmailTransport, DeliveryFilter, PageFragments,
	}
}

// Has reports whether the manifest asks for a capability, or for one that includes it.
func (m Manifest) Has(wanted Capability) bool {
	wider, included := map[Capability]Capability{ContentRead: ContentWrite, MediaRead: MediaWrite, NetworkRequest: NetworkUnrestricted}[wanted]
	return slices.Contains(m.Capabilities, wanted) || included && slices.Contains(m.Capabilities, wider)
}

// Indexes is those of one storage collection. Only fields that are in one can be queried.
type Indexes struct {
	Indexes []Index `json:"indexes,omitempty"`
	// Unique ones refuse a second record with the same values, unless one of those is null or absent.
	Unique []Index `json:"unique,omitempty"`
	// Cacheable is for rules that a delivery filter goes by. As with a setting, reading it keeps no reply out of the cache,
	// and every write to it empties the site's.
	Cacheable bool `json:"-"`
}

// Index is the names of one or more fields of a record.
type Index []string

// View is a place in the admin, which a route fills with blocks.
type View struct {
	// ID is a page's path, such as /history, or a widget's or a panel's name.
	ID    string `json:"id"`
	Title string `json:"title"`
	// Route is "admin" unless given. Whoever may call it sees the view.
	Route string `json:"route,omitempty"`
	// Size is a widget's: full, half or third.
	Size string `json:"size,omitempty"`
	// Collections is the slugs of those that have a panel. Without any, all do.
	Collections []string `json:"collections,omitempty"`
}

// Setting is a value that a site's admin gives, in a form that the admin draws.
type Setting struct {
	Key         string      `json:"key"`
	Type        SettingType `json:"type" enum:"string,number,boolean,select,secret,url,email"`
	Label       string      `json:"label"`
	Description string      `json:"description,omitempty"`
	Default     any         `json:"default,omitempty"`
	Multiline   bool        `json:"multiline,omitempty"`
	Min         *float64    `json:"min,omitempty"`
	Max         *float64    `json:"max,omitempty"`
	Options     []Option    `json:"options,omitempty"`
	// Check refuses a text that is not empty, in words that follow the setting's name: "must be …".
	Check func(text string) error `json:"-"`
}

// SettingType is what a setting holds.
type SettingType string

// The types. A secret is stored encrypted, and the admin learns only whether it is set.
const (
	StringSetting  SettingType = "string"
	NumberSetting  SettingType = "number"
	BooleanSetting SettingType = "boolean"
	SelectSetting  SettingType = "select"
	SecretSetting  SettingType = "secret"
	URLSetting     SettingType = "url"
	EmailSetting   SettingType = "email"
)

// Option is one choice among several.
type Option struct {
	Value string `json:"value"`
	Label string `json:"label"`
}
