package contracts

import "strings"

// Permission is something a role may do. Code asks for one, never for a role.
type Permission string

// The permissions.
const (
	DeliveryRead           Permission = "delivery:read"
	WebhooksManage         Permission = "webhooks:manage"
	ContentRead            Permission = "content:read"
	ContentReadDrafts      Permission = "content:read_drafts"
	ContentCreate          Permission = "content:create"
	ContentEditOwnDraft    Permission = "content:edit_own_draft"
	ContentEditOwn         Permission = "content:edit_own"
	ContentEditAny         Permission = "content:edit_any"
	ContentPublishOwn      Permission = "content:publish_own"
	ContentPublishAny      Permission = "content:publish_any"
	ContentDeleteOwn       Permission = "content:delete_own"
	ContentDeleteAny       Permission = "content:delete_any"
	ContentDeletePermanent Permission = "content:delete_permanent"
	ContentReview          Permission = "content:review"
	ReleasesManage         Permission = "releases:manage"
	AIUse                  Permission = "ai:use"
	MediaRead              Permission = "media:read"
	MediaUpload            Permission = "media:upload"
	MediaEditOwn           Permission = "media:edit_own"
	MediaEditAny           Permission = "media:edit_any"
	IndexesManage          Permission = "indexes:manage"
	SearchInspect          Permission = "search:inspect"
	MenusRead              Permission = "menus:read"
	MissesRead             Permission = "misses:read"
	StructureRead          Permission = "structure:read"
	TaxonomiesManage       Permission = "taxonomies:manage"
	MenusManage            Permission = "menus:manage"
	LayoutManage           Permission = "layout:manage"
	BylinesRead            Permission = "bylines:read"
	BylinesManage          Permission = "bylines:manage"
	CommentsModerate       Permission = "comments:moderate"
	CommentsDelete         Permission = "comments:delete"
	RedirectsRead          Permission = "redirects:read"
	RedirectsManage        Permission = "redirects:manage"
	RelationsRead          Permission = "relations:read"
	RelationsManage        Permission = "relations:manage"
	ManifestRead           Permission = "manifest:read"
	SchemaRead             Permission = "schema:read"
	SchemaManage           Permission = "schema:manage"
	SettingsRead           Permission = "settings:read"
	SettingsManage         Permission = "settings:manage"
	ProfileRead            Permission = "profile:read"
	TokensManage           Permission = "tokens:manage"
	AuditRead              Permission = "audit:read"
	MembersManage          Permission = "members:manage"
	EmailManage            Permission = "email:manage"
	JobsManage             Permission = "jobs:manage"
	ImportsManage          Permission = "imports:manage"
	SiteExport             Permission = "site:export"
	PluginsManage          Permission = "plugins:manage"
	DevicesApprove         Permission = "devices:approve"
	// AccountManage reaches past the site, to one's own account. No token has it.
	AccountManage Permission = "account:manage"
	// InstanceManage belongs to instance owners, and to no role.
	InstanceManage Permission = "instance:manage"
)

// Scope narrows what a token may do, within its account's role.
type Scope string

// The scopes that Pilcrow's routes ask for.
const (
	ScopeDelivery       Scope = "delivery:read"
	ScopeContentRead    Scope = "content:read"
	ScopeContentWrite   Scope = "content:write"
	ScopeMediaRead      Scope = "media:read"
	ScopeMediaWrite     Scope = "media:write"
	ScopeTaxonomies     Scope = "taxonomies:manage"
	ScopeMenus          Scope = "menus:manage"
	ScopeSchemaRead     Scope = "schema:read"
	ScopeSchemaWrite    Scope = "schema:write"
	ScopeSettingsRead   Scope = "settings:read"
	ScopeSettingsManage Scope = "settings:manage"
	ScopeAdmin          Scope = "admin"
)

// Scopes lists what a token may be given. It has all of EmDash's, so that its
// clients can ask for the scopes they know.
func Scopes() []Scope {
	return []Scope{
		ScopeDelivery, ScopeContentRead, ScopeContentWrite, ScopeSchemaRead, ScopeSchemaWrite, ScopeSettingsRead, ScopeSettingsManage,
		ScopeMediaRead, ScopeMediaWrite, ScopeTaxonomies, ScopeMenus,
		"transfer:export", "transfer:analyze", "transfer:execute", "mcp:tools", ScopeAdmin,
	}
}

// SplitScopes reads scopes as OAuth writes them, separated by spaces.
func SplitScopes(text string) (scopes []Scope) {
	for name := range strings.FieldsSeq(text) {
		scopes = append(scopes, Scope(name))
	}
	return scopes
}

// Scope is the narrowest scope that lets a token use the permission.
func (p Permission) Scope() Scope {
	switch p {
	case DeliveryRead:
		return ScopeDelivery
	case TaxonomiesManage:
		return ScopeTaxonomies
	case MenusManage:
		return ScopeMenus
	case ContentRead, ContentReadDrafts, StructureRead, MenusRead, RedirectsRead, SearchInspect:
		return ScopeContentRead
	case ContentCreate, ContentEditOwnDraft, ContentEditOwn, ContentEditAny, ContentPublishOwn, ContentPublishAny,
		ContentDeleteOwn, ContentDeleteAny, ContentDeletePermanent, ContentReview, ReleasesManage, LayoutManage, AIUse:
		return ScopeContentWrite
	case MediaRead:
		return ScopeMediaRead
	case MediaUpload, MediaEditOwn, MediaEditAny:
		return ScopeMediaWrite
	case SchemaRead:
		return ScopeSchemaRead
	case SchemaManage:
		return ScopeSchemaWrite
	case SettingsRead, MissesRead:
		return ScopeSettingsRead
	case SettingsManage, RedirectsManage:
		return ScopeSettingsManage
	default:
		return ScopeAdmin
	}
}

// Covers reports whether a token with this scope has another too.
func (s Scope) Covers(other Scope) bool {
	return s == other || s == ScopeAdmin || s == ScopeContentRead && other == ScopeDelivery ||
		s == ScopeContentWrite && (other == ScopeTaxonomies || other == ScopeMenus)
}
