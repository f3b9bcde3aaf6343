// Package places keeps the index of geo fields, and reads the queries that use it.
package places

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Index holds where each entry's geo fields point.
type Index interface {
	Set(ctx context.Context, c contracts.Collection, f contracts.Field, entryID string, at *contracts.Point) error
}

// Service follows entries and schemas.
type Service struct {
	Index  Index
	Replay entries.Replayer
}

func geoFields(c contracts.Collection) []contracts.Field {
	return contracts.Where(c.Stored, func(f contracts.Field) bool { return f.Type == "geo" })
}

// Follow subscribes to entries. It indexes the row, which for a published entry is its live values.
func (s *Service) Follow(ctx context.Context, event contracts.EntryChanged) error {
	for _, f := range geoFields(event.Schema) {
		var at *contracts.Point
		if value := event.Entry.Data[f.Slug]; value != nil && event.Action != contracts.ContentDeleted {
			if err := json.Unmarshal(value, &at); err != nil {
				return err
			}
		}
		if err := s.Index.Set(ctx, event.Schema, f, event.Entry.ID, at); err != nil {
			return err
		}
	}
	return nil
}

// FollowSchema indexes a field that has become a geo one, or is new and gave entries its default.
func (s *Service) FollowSchema(ctx context.Context, event contracts.SchemaChanged) (err error) {
	if slices.ContainsFunc(geoFields(event.After), func(f contracts.Field) bool {
		before, existed := event.Before.FieldByID(f.ID)
		return existed && before.Type != f.Type || !existed && f.DefaultValue != nil
	}) {
		_, err = s.Replay.Replay(ctx, event.After, s.Follow)
	}
	return err
}
