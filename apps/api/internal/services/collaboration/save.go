package collaboration

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RoomSave is an edit by somebody in a room.
type RoomSave struct {
	Room   string             `json:"room"`
	Seen   int64              `json:"seen" doc:"The number of the last update that the values take in."`
	Fields []string           `json:"fields" maxItems:"1000" doc:"Those of the patch's fields whose values are the room's. Every update behind them must be stored first."`
	Patch  content.EntryPatch `json:"patch" doc:"It needs a _rev."`
}

// saving travels with a room's save to its event, so that the room and the entry change in one transaction.
type saving struct {
	RoomSave
	entryID string
}

type savingKey struct{}

func errBehind() error {
	return contracts.Conflict.Errorf("The entry or its room has changed since you looked. Catch up with both, and try again.")
}

// Save is content's Update for values that come from a room. It never writes over a value that the room has not taken in.
func (s *Service) Save(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, save RoomSave) (content.EntryResult, error) {
	if err := cmp.Or(s.checkOn(), s.Require(who.AtBest(), contracts.ContentEditOwnDraft)); err != nil {
		return content.EntryResult{}, err
	}
	entry, err := s.editable(ctx, who, ref)
	if err != nil {
		return content.EntryResult{}, err
	}
	room, found, err := s.Store.Of(ctx, who.SiteID, entry.Entry.ID)
	stale := entry.stale(room)
	// The update checks _rev again, so what is found of the entry here still holds then.
	if !found || room.ID != save.Room || save.Patch.Rev != entry.Entry.Rev() || slices.ContainsFunc(save.Fields, func(slug string) bool { return slices.Contains(stale, slug) }) {
		return content.EntryResult{}, cmp.Or(err, errBehind())
	}
	// Peers' autosaves replace each other, or they would push all else out of the history within a minute.
	save.Patch.SharedDraft = room.DraftID != "" && room.DraftID == string(entry.Entry.DraftRevisionID)
	save.Patch.SkipRevision = save.Patch.SkipRevision && save.Patch.SharedDraft
	return s.Content.Update(context.WithValue(ctx, savingKey{}, saving{save, entry.Entry.ID}), who, ref, save.Patch)
}

// Follow subscribes in the transaction, and tells an entry's room of each change to it or to its lock.
func (s *Service) Follow(ctx context.Context, event contracts.Event) error {
	change := event.Summary()
	_, isOfEntry := event.(contracts.EntryChanged)
	if !isOfEntry && change.Action != contracts.ContentLocked && change.Action != contracts.ContentUnlocked || change.Action == contracts.ContentCreated {
		return nil
	}
	room, found, err := s.Store.Of(ctx, change.By.SiteID, change.TargetID)
	save, _ := ctx.Value(savingKey{}).(saving)
	switch {
	case err != nil:
	case save.entryID == change.TargetID && change.Action == contracts.ContentUpdated && change.By.Via != contracts.ViaPlugin:
		err = s.noteSave(ctx, change, room, save.RoomSave)
	case !found:
		return nil
	case change.Action == contracts.ContentDeleted:
		err = s.Store.Delete(ctx, room.SiteID, room.EntryID)
	}
	if err != nil {
		return err
	}
	return s.signal(ctx, contracts.RoomSignal{SiteID: room.SiteID, EntryID: room.EntryID, Changed: true})
}

func (s *Service) noteSave(ctx context.Context, change contracts.Change, room contracts.Room, save RoomSave) error {
	if room.ID != save.Room || len(save.Fields) > 0 && save.Seen < room.MustSee {
		return errBehind()
	}
	entry, err := s.editable(ctx, change.By, contracts.EntryRef{Collection: change.Collection, Key: change.TargetID})
	if err != nil {
		return err
	}
	entry.takeIn(&room, contracts.Where(save.Fields, func(slug string) bool { return save.Patch.Data[slug] != nil }))
	room.DraftID = string(entry.Entry.DraftRevisionID)
	return s.Store.Save(ctx, room)
}
