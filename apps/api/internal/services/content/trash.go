package content

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Trash hides an entry from everybody and cancels its schedule. It keeps its slug.
func (s *Service) Trash(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, guard Guard) (id string, err error) {
	return s.deleting(ctx, false, func(ask asker) (string, error) { return s.trash(ctx, who, ref, guard, ask) })
}

func (s *Service) trash(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, guard Guard, ask asker) (id string, err error) {
	result, err := s.change(ctx, who, ref, toDelete(outsideTrash), guard, func(ctx context.Context, t *target) error {
		if err := ask(ctx, t); err != nil {
			return err
		}
		t.clearSchedule()
		t.DeletedAt = s.Now()
		if err := s.Locks.Delete(ctx, t.collection, t.ID); err != nil {
			return err
		}
		return s.save(ctx, t, contracts.ContentTrashed, nil)
	})
	return result.Item.ID, err
}

// Restore brings an entry back from the trash, unpublished, with any pending draft.
func (s *Service) Restore(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (EntryResult, error) {
	restore := func(ctx context.Context, t *target) error {
		if !t.InTrash() {
			return contracts.Conflict.Errorf("This entry is not in the trash.")
		}
		t.Status, t.DeletedAt = contracts.Draft, contracts.Time{}
		if err := s.mirrorDraft(ctx, t); err != nil {
			return err
		}
		return s.save(ctx, t, contracts.ContentRestored, nil)
	}
	// The trash comes first, since a slug may also name a translation that is not in it.
	result, err := s.change(ctx, who, ref, toDelete(contracts.Entry.InTrash), Guard{}, restore)
	if contracts.NotFound.Matches(err) {
		return s.change(ctx, who, ref, toDelete(outsideTrash), Guard{OverrideLock: true}, restore)
	}
	return result, err
}

// Destroy deletes an entry in the trash for good, with its history, and frees its slug.
func (s *Service) Destroy(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (id string, err error) {
	return s.deleting(ctx, true, func(ask asker) (string, error) { return s.destroy(ctx, who, ref, ask) })
}

func (s *Service) destroy(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, ask asker) (id string, err error) {
	const permission = contracts.ContentDeletePermanent
	err = s.withEntry(ctx, who, ref, right{permission, permission, permission, contracts.Entry.InTrash}, func(ctx context.Context, t *target) error {
		id = t.ID
		if err := ask(ctx, t); err != nil {
			return err
		}
		if err := s.Revisions.Prune(ctx, t.collection, t.Entry, 0); err != nil {
			return err
		}
		if err := s.Entries.Delete(ctx, t.collection, t.ID); err != nil {
			return err
		}
		if err := s.unlink(ctx, t); err != nil {
			return err
		}
		return s.emit(ctx, t, contracts.ContentDeleted, nil)
	})
	return id, err
}
