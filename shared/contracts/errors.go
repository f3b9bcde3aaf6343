package contracts

import (
	"errors"
	"fmt"
)

// Kind is the class of a refusal. Each transport maps it to its own status.
type Kind int

// The kinds of refusal.
const (
	KindInvalid Kind = iota + 1
	KindUnauthenticated
	KindForbidden
	KindNotFound
	KindMethodNotAllowed
	KindConflict
	KindTooLarge
	KindTooMany
	// KindUnavailable is nobody's fault, and worth trying again.
	KindUnavailable
)

// Code names a refusal for programs. A code never changes once released.
type Code struct {
	Name string
	Kind Kind
}

// The codes.
var (
	ValidationError        = Code{"VALIDATION_ERROR", KindInvalid}
	InvalidJSON            = Code{"INVALID_JSON", KindInvalid}
	InvalidCursor          = Code{"INVALID_CURSOR", KindInvalid}
	ReservedSlug           = Code{"RESERVED_SLUG", KindInvalid}
	CollectionHasContent   = Code{"COLLECTION_HAS_CONTENT", KindInvalid}
	SiteHasContent         = Code{"SITE_HAS_CONTENT", KindInvalid}
	FieldTypeColumnChange  = Code{"FIELD_TYPE_COLUMN_CHANGE", KindInvalid}
	FieldRequiresMigration = Code{"FIELD_UPDATE_REQUIRES_MIGRATION", KindInvalid}
	FieldNotIndexable      = Code{"FIELD_NOT_INDEXABLE", KindInvalid}
	SelfRoleChange         = Code{"SELF_ROLE_CHANGE", KindInvalid}
	NoFile                 = Code{"NO_FILE", KindInvalid}
	InvalidType            = Code{"INVALID_TYPE", KindInvalid}
	InvalidFile            = Code{"INVALID_FILE", KindInvalid}
	AmbiguousLocale        = Code{"AMBIGUOUS_LOCALE", KindInvalid}
	SearchNotEnabled       = Code{"SEARCH_NOT_ENABLED", KindInvalid}
	InvalidLink            = Code{"INVALID_LINK", KindInvalid}
	NotConfigured          = Code{"NOT_CONFIGURED", KindInvalid}
	InvalidPlugin          = Code{"INVALID_PLUGIN", KindInvalid}
	PluginRefused          = Code{"PLUGIN_REFUSED", KindInvalid}
	InvalidCredentials     = Code{"INVALID_CREDENTIALS", KindUnauthenticated}
	SecondFactorRequired   = Code{"SECOND_FACTOR_REQUIRED", KindUnauthenticated}
	NotAuthenticated       = Code{"NOT_AUTHENTICATED", KindUnauthenticated}
	InvalidToken           = Code{"INVALID_TOKEN", KindUnauthenticated}
	InsufficientScope      = Code{"INSUFFICIENT_SCOPE", KindForbidden}
	Forbidden              = Code{"FORBIDDEN", KindForbidden}
	CSRFRejected           = Code{"CSRF_REJECTED", KindForbidden}
	RecentSignInRequired   = Code{"RECENT_SIGN_IN_REQUIRED", KindForbidden}
	SiteSuspended          = Code{"SITE_SUSPENDED", KindForbidden}
	SiteFull               = Code{"SITE_FULL", KindForbidden}
	CommentsDisabled       = Code{"COMMENTS_DISABLED", KindForbidden}
	CommentsClosed         = Code{"COMMENTS_CLOSED", KindForbidden}
	BlockTypeNotFound      = Code{"BLOCK_TYPE_NOT_FOUND", KindNotFound}
	NotFound               = Code{"NOT_FOUND", KindNotFound}
	CollectionNotFound     = Code{"COLLECTION_NOT_FOUND", KindNotFound}
	SiteNotFound           = Code{"SITE_NOT_FOUND", KindNotFound}
	MethodNotAllowed       = Code{"METHOD_NOT_ALLOWED", KindMethodNotAllowed}
	Conflict               = Code{"CONFLICT", KindConflict}
	SlugConflict           = Code{"SLUG_CONFLICT", KindConflict}
	CollectionExists       = Code{"COLLECTION_EXISTS", KindConflict}
	FieldExists            = Code{"FIELD_EXISTS", KindConflict}
	EntryLocked            = Code{"ENTRY_LOCKED", KindConflict}
	SiteMismatch           = Code{"SITE_MISMATCH", KindConflict}
	UnsupportedFieldType   = Code{"UNSUPPORTED_FIELD_TYPE", KindConflict}
	BlockTypeExists        = Code{"BLOCK_TYPE_EXISTS", KindConflict}
	BlockTypeBreaking      = Code{"BLOCK_TYPE_BREAKING_CHANGE", KindConflict}
	LastAdmin              = Code{"LAST_ADMIN", KindConflict}
	PluginDependency       = Code{"PLUGIN_DEPENDENCY", KindConflict}
	ReviewRequired         = Code{"REVIEW_REQUIRED", KindConflict}
	ReleaseInvalid         = Code{"RELEASE_INVALID", KindConflict}
	RateLimited            = Code{"RATE_LIMITED", KindTooMany}
	QuotaExceeded          = Code{"QUOTA_EXCEEDED", KindTooMany}
	Busy                   = Code{"BUSY", KindUnavailable}
	Unavailable            = Code{"UNAVAILABLE", KindUnavailable}
	Timeout                = Code{"TIMEOUT", KindUnavailable}
	DiskFull               = Code{"DISK_FULL", KindUnavailable}
	PluginFailed           = Code{"PLUGIN_FAILED", KindUnavailable}
	AIUnavailable          = Code{"AI_UNAVAILABLE", KindUnavailable}
	AIBadAnswer            = Code{"AI_BAD_ANSWER", KindUnavailable}
	AIRefused              = Code{"AI_REFUSED", KindInvalid}
	PayloadTooLarge        = Code{"PAYLOAD_TOO_LARGE", KindTooLarge}
)

// Error is a refusal that is safe to show to whoever asked. Any other error is
// ours: it is logged, and the caller learns nothing of it.
type Error struct {
	Code    Code
	Message string
	Details any
}

func (e *Error) Error() string { return e.Message }

// Errorf makes a refusal with this code.
func (c Code) Errorf(format string, args ...any) *Error {
	return &Error{Code: c, Message: fmt.Sprintf(format, args...)}
}

// Matches reports whether err is a refusal with this code.
func (c Code) Matches(err error) bool {
	refusal, ok := AsRefusal(err)
	return ok && refusal.Code == c
}

// With attaches details for programs.
func (e *Error) With(details any) *Error {
	e.Details = details
	return e
}

// AsRefusal finds the refusal in err's chain.
func AsRefusal(err error) (*Error, bool) {
	return errors.AsType[*Error](err)
}
