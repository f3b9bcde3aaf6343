package schema

import (
	"regexp"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

var slugPattern = regexp.MustCompile(`^[a-z][a-z0-9_]{0,62}$`)

func checkSlug(path, slug string, issues *contracts.Issues) {
	if !slugPattern.MatchString(slug) {
		issues.Add(path, contracts.IssueInvalidFormat, "must be at most 63 lower-case letters, digits and underscores, and begin with a letter")
	}
}

func refuseReserved(slug string, reserved []string) error {
	if slices.Contains(reserved, slug) {
		return contracts.ReservedSlug.At("slug", contracts.IssueInvalidValue, "%q is reserved", slug)
	}
	return nil
}

func reservedForCollections() []string {
	return []string{"content", "media", "users", "revisions", "taxonomies", "options", "audit_logs", "reorder", "relations"}
}

// Columns are prefixed, so none of these could collide. They are reserved because
// clients put an entry's own properties and its fields side by side.
func reservedForFields() []string {
	return []string{
		"id", "slug", "status", "author_id", "primary_byline_id", "created_at", "updated_at", "published_at", "scheduled_at",
		"deleted_at", "version", "live_revision_id", "draft_revision_id", "terms", "bylines", "byline", "locale", "translation_group",
	}
}

// IsReservedForCollections reports whether no collection may have a slug.
func IsReservedForCollections(slug string) bool {
	return slices.Contains(reservedForCollections(), slug)
}
