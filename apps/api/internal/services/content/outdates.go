package content

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// outdates names what readers see differently since the entry was loaded. A pending edit outdates nothing.
func (t *target) outdates(retied bool) []string {
	before, after := t.loaded, t.Entry
	if !before.IsLive() && !after.IsLive() || before.IsLive() == after.IsLive() && !retied && looksTheSame(before, after) {
		return nil
	}
	tags := []string{contracts.EntryTag.Of(t.TranslationGroup), contracts.ListTag.Of(t.collection.ID)}
	if !before.IsLive() {
		tags = append(tags, contracts.LinksTag.Veiled(t.TranslationGroup))
	}
	if after.IsLive() && (!before.IsLive() || before.Slug != after.Slug) {
		tags = append(tags, contracts.SlugTag.Named(t.collection.ID, string(t.Slug)))
	}
	return tags
}

func looksTheSame(a, b contracts.Entry) bool {
	return a.Slug == b.Slug && a.PublishedAt == b.PublishedAt && a.LiveUpdatedAt == b.LiveUpdatedAt && a.SEO == b.SEO && a.AuthorID == b.AuthorID &&
		maps.EqualFunc(a.Data, b.Data, func(x, y json.RawMessage) bool { return bytes.Equal(x, y) })
}

// setLinks replaces an entry's links at an end. They are seen from the far end too, so those entries are outdated with it.
func (s *Service) setLinks(ctx context.Context, t *target, end contracts.End, groups []string) error {
	before, err := s.linked(ctx, t, end)
	if err != nil || slices.Equal(before, groups) {
		return err
	}
	if err := s.Links.Set(ctx, end, t.TranslationGroup, groups); err != nil {
		return err
	}
	was, is := setOf(before), setOf(groups)
	moved := contracts.Where(slices.Concat(before, groups), func(group string) bool { return was[group] != is[group] })
	return s.Emit(ctx, contracts.Change{By: t.who, Outdates: contracts.Map(append(moved, t.TranslationGroup), contracts.LinksTag.Veiled)})
}
