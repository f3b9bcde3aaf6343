package media

import (
	"cmp"
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxLabelLength = 5000
	maxTypeFilters = 20
)

// Filter picks files. Empty parts pick all.
type Filter struct {
	// MimeTypes is separated by commas.
	MimeTypes, FolderID, Words string
	Cursor                     string
	Limit, Page                *int
	WithUsage                  bool
}

// MediaList is a page of files.
type MediaList struct {
	contracts.Page[MediaItem]
	TotalCount *int `json:"totalCount,omitempty" doc:"With numbered pages."`
}

// MediaPatch changes the keys it has. Null clears one.
type MediaPatch struct {
	Filename *string                 `json:"filename,omitempty"`
	Alt      contracts.Opt[string]   `json:"alt,omitzero"`
	Caption  contracts.Opt[string]   `json:"caption,omitzero"`
	FolderID contracts.Opt[string]   `json:"folderId,omitzero"`
	FocalX   contracts.Opt[*float64] `json:"focalX,omitzero" doc:"From 0 to 1, across the upright image. Send it with focalY."`
	FocalY   contracts.Opt[*float64] `json:"focalY,omitzero"`
}

// List returns a page of the library, newest first.
func (s *Service) List(ctx context.Context, who contracts.Actor, filter Filter) (list MediaList, err error) {
	var issues contracts.Issues
	size := issues.PageSize(filter.Limit)
	query := contracts.MediaQuery{
		MimeTypes: strings.Fields(strings.NewReplacer(",", " ", "/*", "/").Replace(strings.ToLower(filter.MimeTypes))),
		FolderID:  filter.FolderID, Words: strings.TrimSpace(filter.Words), Offset: issues.PageOffset(filter.Page, filter.Cursor, size),
	}
	if len(query.MimeTypes) > maxTypeFilters {
		issues.Add("mimeType", contracts.IssueTooBig, "must name at most %d types", maxTypeFilters)
	}
	if err := cmp.Or(s.Require(who, contracts.MediaRead), issues.Err()); err != nil {
		return list, err
	}
	list.Page, err = paging.Read("media", filter.Cursor, size, func(m MediaItem) string { return m.ID }, func(after string, limit int) ([]MediaItem, error) {
		query.BeforeID, query.Limit = after, limit
		found, err := s.Library.List(ctx, who.SiteID, query)
		if err != nil {
			return nil, err
		}
		return s.itemsOf(ctx, who.SiteID, filter.WithUsage, found...)
	})
	if err == nil && filter.Page != nil {
		list.NextCursor, list.TotalCount = "", new(int)
		*list.TotalCount, err = s.Library.Count(ctx, who.SiteID, query)
	}
	return list, err
}

// Get returns one item.
func (s *Service) Get(ctx context.Context, who contracts.Actor, id string, withUsage bool) (MediaItem, error) {
	item, err := s.find(ctx, who.SiteID, id, contracts.MediaReady)
	if err := cmp.Or(s.Require(who, contracts.MediaRead), err); err != nil {
		return MediaItem{}, err
	}
	items, err := s.itemsOf(ctx, who.SiteID, withUsage, item)
	return items[0], err
}

// Update changes what is said of a file.
func (s *Service) Update(ctx context.Context, who contracts.Actor, id string, patch MediaPatch) (updated MediaItem, err error) {
	err = s.withItem(ctx, who, id, func(ctx context.Context, item contracts.Media) (err error) {
		if err = s.apply(ctx, &item, patch); err == nil {
			updated, err = s.save(ctx, who, contracts.MediaUpdated, item)
		}
		return err
	})
	return updated, err
}

// Delete removes an item, and reports whether its file has left storage. It stays while another item has the same bytes.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, id string) (fileGone bool, err error) {
	var deleted contracts.Media
	err = s.withItem(ctx, who, id, func(ctx context.Context, item contracts.Media) error {
		deleted = item
		return cmp.Or(s.Library.Delete(ctx, who.SiteID, id), s.release(ctx, item), s.emit(ctx, who, contracts.MediaDeleted, item))
	})
	return err == nil && s.collectNow(ctx, unwanted(deleted)), err
}

func (s *Service) apply(ctx context.Context, item *contracts.Media, patch MediaPatch) (err error) {
	var issues contracts.Issues
	issues.CheckText("alt", patch.Alt.Value, maxLabelLength)
	issues.CheckText("caption", patch.Caption.Value, maxLabelLength)
	patch.Alt.ApplyTo((*string)(&item.Alt))
	patch.Caption.ApplyTo((*string)(&item.Caption))
	applyFocalPoint(item, patch, &issues)
	if patch.Filename != nil {
		item.Filename, err = parseFilename(*patch.Filename)
	}
	if err := cmp.Or(issues.Err(), err); err != nil || !patch.FolderID.Set {
		return err
	}
	if item.FolderID = ""; patch.FolderID.Value != "" && patch.FolderID.Value != contracts.Unfiled {
		_, _, err = s.folder(ctx, item.SiteID, patch.FolderID.Value)
		item.FolderID = contracts.NullString(patch.FolderID.Value)
	}
	return err
}

func applyFocalPoint(item *contracts.Media, patch MediaPatch, issues *contracts.Issues) {
	patch.FocalX.ApplyTo(&item.FocalX)
	patch.FocalY.ApplyTo(&item.FocalY)
	if (item.FocalX == nil) != (item.FocalY == nil) {
		issues.Add("focalX", contracts.IssueInvalidValue, "and focalY must both be numbers, or both be null")
		return
	}
	if item.FocalX != nil && (min(*item.FocalX, *item.FocalY) < 0 || max(*item.FocalX, *item.FocalY) > 1) {
		issues.Add("focalX", contracts.IssueInvalidValue, "and focalY must be from 0 to 1")
	}
}
