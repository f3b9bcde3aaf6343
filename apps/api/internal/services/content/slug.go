package content

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// IsReservedSlug reports whether a route would shadow an entry with this slug.
func IsReservedSlug(slug string) bool { return slug == "trash" || slug == "authors" }

// parseSlug checks a slug that somebody chose.
func parseSlug(given string) (contracts.NullString, error) {
	slug := slugs.Normalize(given)
	if err := slugs.Check(slug); err != nil {
		return "", contracts.ValidationError.At("slug", contracts.IssueInvalidFormat, "%v", err)
	}
	if IsReservedSlug(slug) {
		return "", contracts.ReservedSlug.At("slug", contracts.IssueInvalidValue, "%q is reserved", slug)
	}
	return contracts.NullString(slug), nil
}

// checkSlugFree refuses a slug that another entry of the locale has, even in the trash.
func (s *Service) checkSlugFree(ctx context.Context, t *target, slug contracts.NullString) error {
	if slug == "" || slug == t.Slug {
		return nil
	}
	holders, err := s.Entries.BySlug(ctx, t.collection, string(slug), t.Locale)
	if err != nil || len(holders) == 0 {
		return err
	}
	return contracts.SlugConflict.At("slug", contracts.IssueNotUnique, "%q is taken by %s", slug, describe(holders[0]))
}

// deriveSlug makes a free slug from the title, or none when there is no title.
func (s *Service) deriveSlug(ctx context.Context, t *target, data contracts.Data) (contracts.NullString, error) {
	title := t.collection.TitleOf(data)
	if title == "" {
		return "", nil
	}
	base := cmp.Or(slugs.Derive(title), "untitled-"+strings.ToLower(t.ID[len(t.ID)-8:]))
	similar, err := s.Entries.SlugsFrom(ctx, t.collection, base, t.Locale)
	taken := make(map[string]bool, len(similar))
	for _, slug := range similar {
		taken[slug] = true
	}
	slug := base
	for n := 1; taken[slug] || IsReservedSlug(slug); n++ {
		slug = base + "-" + strconv.Itoa(n)
	}
	return contracts.NullString(slug), err
}
