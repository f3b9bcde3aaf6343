package media

import (
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Index subscribes to entries, and keeps the record of which files each one shows.
func (s *Service) Index(ctx context.Context, event contracts.EntryChanged) error {
	c := event.Schema
	if !slices.ContainsFunc(c.Fields, func(f contracts.Field) bool { return f.Storage == contracts.StoreJSON }) {
		return nil
	}
	var uses []contracts.MediaUse
	for inDraft, data := range map[bool]contracts.Data{false: event.Entry.Data, true: event.Draft} {
		for _, m := range mentions(c, data) {
			uses = append(uses, contracts.MediaUse{
				SiteID: c.SiteID, CollectionID: c.ID, EntryID: event.Entry.ID, MediaID: m.id, FieldID: m.field.ID,
				Path: strings.TrimPrefix(m.path, m.field.Slug), Kind: m.kind, InDraft: inDraft,
			})
		}
	}
	if event.Action == contracts.ContentDeleted {
		uses = nil
	}
	if event.Action == contracts.ContentCreated && len(uses) == 0 {
		return nil
	}
	return s.Uses.Replace(ctx, c, event.Entry.ID, uses)
}

// Repair is the outcome of rebuilding the index, in the shape that EmDash's CLI prints.
type Repair struct {
	RepairCounts
	Collections []CollectionRepair `json:"collections"`
}

// CollectionRepair is the part of a Repair about one collection.
type CollectionRepair struct {
	Collection string `json:"collection"`
	RepairCounts
}

// RepairCounts counts entries. A rebuild is all or nothing, so only the first is ever above zero.
type RepairCounts struct {
	Status  string `json:"status"`
	Indexed int    `json:"indexedSourceCount"`
	Failed  int    `json:"failedSourceCount"`
	Skipped int    `json:"skippedSourceCount"`
	Deleted int    `json:"deletedSourceCount"`
}

// Reindex rebuilds the index of one collection or, with no slug, of all. It is for
// tables that were changed by hand.
func (s *Service) Reindex(ctx context.Context, who contracts.Actor, slug string) (repair Repair, err error) {
	err = s.Write(ctx, who, contracts.IndexesManage, func(ctx context.Context) error {
		repair = Repair{RepairCounts{Status: complete().Status}, []CollectionRepair{}}
		collections, err := s.Catalog.All(ctx, who.SiteID)
		for _, c := range collections {
			if err != nil || slug != "" && slug != c.Slug {
				continue
			}
			counts := RepairCounts{Status: repair.Status}
			counts.Indexed, err = s.Replay.Replay(ctx, c, s.Index)
			repair.Indexed, repair.Collections = repair.Indexed+counts.Indexed, append(repair.Collections, CollectionRepair{c.Slug, counts})
		}
		if err == nil && slug != "" && len(repair.Collections) == 0 {
			err = contracts.ErrNoCollection(slug)
		}
		if err != nil {
			return err
		}
		return s.Emit(ctx, contracts.Change{Action: contracts.MediaReindexed, By: who, TargetID: who.SiteID, Collection: slug})
	})
	return repair, err
}
