package media

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/settings"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Coverage is always complete, since the index changes in the transaction of each entry.
type Coverage struct {
	Scope  string `json:"scope"`
	Status string `json:"status"`
}

func complete() Coverage { return Coverage{"all_content_collections", "complete"} }

// Usage is how many entries show a file.
type Usage struct {
	Count    int      `json:"count"`
	Coverage Coverage `json:"coverage"`
}

// UsageReport is where a file is used. Old revisions do not count.
type UsageReport struct {
	contracts.Page[UsingEntry]
	SiteSettings []UsingSetting `json:"siteSettings"`
	Coverage     Coverage       `json:"coverage"`
}

// UsingSetting is a setting that names a file.
type UsingSetting struct {
	Setting string `json:"setting"`
}

// UsingEntry is an entry that shows a file.
type UsingEntry struct {
	Collection  string               `json:"collection"`
	ContentID   string               `json:"contentId"`
	Title       contracts.NullString `json:"title"`
	Slug        contracts.NullString `json:"slug"`
	Locale      string               `json:"locale"`
	Status      contracts.Status     `json:"status"`
	ScheduledAt contracts.Time       `json:"scheduledAt"`
	DeletedAt   contracts.Time       `json:"deletedAt"`
	Sources     []UsingVersion       `json:"sources"`
}

// UsingVersion is the stored values of an entry ("columns"), or its pending draft ("draft_overlay").
type UsingVersion struct {
	Variant     string       `json:"variant"`
	Occurrences []Occurrence `json:"occurrences"`
}

// Occurrence is one place in an entry.
type Occurrence struct {
	FieldSlug       string `json:"fieldSlug"`
	FieldPath       string `json:"fieldPath"`
	OccurrenceIndex int    `json:"occurrenceIndex"`
	ReferenceType   string `json:"referenceType"`
}

func (s *Service) itemsOf(ctx context.Context, siteID string, withUsage bool, found ...contracts.Media) (items []MediaItem, err error) {
	items, ids := make([]MediaItem, len(found)), make([]string, len(found))
	for i, item := range found {
		items[i], ids[i] = itemOf(item), item.ID
	}
	if withUsage {
		var counts map[string]int
		counts, err = s.Uses.Counts(ctx, siteID, ids)
		for i := range items {
			items[i].Usage = &Usage{counts[items[i].ID], complete()}
		}
	}
	return items, err
}

// WhereUsed lists the entries and settings that show a file.
func (s *Service) WhereUsed(ctx context.Context, who contracts.Actor, id, cursor string, limit *int) (report UsageReport, err error) {
	var issues contracts.Issues
	size := issues.PageSize(limit)
	_, err = s.Get(ctx, who, id, false)
	current, settingsErr := s.Settings.All(ctx, who.SiteID)
	if err := cmp.Or(err, issues.Err(), settingsErr); err != nil {
		return report, err
	}
	report = UsageReport{SiteSettings: []UsingSetting{}, Coverage: complete()}
	named := settings.FilesNamed(current)
	for _, path := range slices.Sorted(maps.Keys(named)) {
		if named[path] == id {
			report.SiteSettings = append(report.SiteSettings, UsingSetting{path})
		}
	}
	report.Page, err = paging.Read(id, cursor, size, func(e UsingEntry) string { return e.ContentID }, func(after string, limit int) ([]UsingEntry, error) {
		uses, err := s.Uses.Of(ctx, who.SiteID, id, after, limit)
		if err != nil {
			return nil, err
		}
		return s.usingEntries(ctx, who, uses)
	})
	return report, err
}

func (s *Service) usingEntries(ctx context.Context, who contracts.Actor, uses []contracts.MediaUse) ([]UsingEntry, error) {
	byCollection := map[string]map[string][]contracts.MediaUse{}
	for _, use := range uses {
		if byCollection[use.CollectionID] == nil {
			byCollection[use.CollectionID] = map[string][]contracts.MediaUse{}
		}
		byCollection[use.CollectionID][use.EntryID] = append(byCollection[use.CollectionID][use.EntryID], use)
	}
	using := []UsingEntry{}
	for collectionID, byEntry := range byCollection {
		c, err := s.Catalog.CollectionByID(ctx, who.SiteID, collectionID)
		if err != nil {
			return nil, err
		}
		found, err := s.Entries.ByIDs(ctx, c, slices.Collect(maps.Keys(byEntry)))
		if err != nil {
			return nil, err
		}
		sight, open := entries.SightOf(s.Policy, who, c)
		for _, e := range found {
			// A file's user is counted even where it may not be named, so that nobody deletes the file as unused.
			if !open || !sight.Drafts && !e.IsLive() {
				e = contracts.Entry{ID: e.ID, Status: e.Status}
			}
			using = append(using, UsingEntry{c.Slug, e.ID, contracts.NullString(c.TitleOf(e.Data)), e.Slug, e.Locale, e.Status, e.ScheduledAt, e.DeletedAt, versions(c, byEntry[e.ID])})
		}
	}
	slices.SortFunc(using, func(a, b UsingEntry) int { return cmp.Compare(a.ContentID, b.ContentID) })
	return using, nil
}

func versions(c contracts.Collection, uses []contracts.MediaUse) (all []UsingVersion) {
	for _, use := range uses {
		variant := "columns"
		if use.InDraft {
			variant = "draft_overlay"
		}
		if len(all) == 0 || all[len(all)-1].Variant != variant {
			all = append(all, UsingVersion{Variant: variant})
		}
		field, _ := c.FieldByID(use.FieldID)
		last := &all[len(all)-1]
		last.Occurrences = append(last.Occurrences, Occurrence{field.Slug, field.Slug + use.Path, len(last.Occurrences), use.Kind})
	}
	return all
}
