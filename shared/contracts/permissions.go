package contracts

import "strings"

// Permission is something a role may do. Code asks for one, never for a role.
type Permission string

// The permissions.
const (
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
	MediaRead              Permission = "media:read"
	MediaUpload            Permission = "media:upload"
	MediaEditOwn           Permission = "media:edit_own"
	MediaEditAny           Permission = "media:edit_any"
	IndexesManage          Permission = "indexes:manage"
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
	ScopeContentRead    Scope = "content:read"
	ScopeContentWrite   Scope = "content:write"
	ScopeMediaRead      Scope = "media:read"
	ScopeMediaWrite     Scope = "media:write"
	ScopeSchemaRead     Scope = "schema:read"
	ScopeSchemaWrite    Scope = "schema:write"
	ScopeSettingsRead   Scope = "settings:read"
	ScopeSettingsManage Scope = "settings:manage"
	ScopeAdmin          Scope = "admin"
)

// Scopes lists what a token may be given. It is EmDash's list, so that its
// clients can ask for the scopes they know.
func Scopes() []Scope {
	return []Scope{
		ScopeContentRead, ScopeContentWrite, ScopeSchemaRead, ScopeSchemaWrite, ScopeSettingsRead, ScopeSettingsManage,
		ScopeMediaRead, ScopeMediaWrite, "taxonomies:manage", "menus:manage",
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
	case ContentRead, ContentReadDrafts:
		return ScopeContentRead
	case ContentCreate, ContentEditOwnDraft, ContentEditOwn, ContentEditAny, ContentPublishOwn, ContentPublishAny,
		ContentDeleteOwn, ContentDeleteAny, ContentDeletePermanent:
		return ScopeContentWrite
	case MediaRead:
		return ScopeMediaRead
	case MediaUpload, MediaEditOwn, MediaEditAny:
		return ScopeMediaWrite
	case SchemaRead:
		return ScopeSchemaRead
	case SchemaManage:
		return ScopeSchemaWrite
	case SettingsRead:
		return ScopeSettingsRead
	case SettingsManage:
		return ScopeSettingsManage
	default:
		return ScopeAdmin
	}
}
