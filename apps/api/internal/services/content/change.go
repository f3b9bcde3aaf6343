package content

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Guard protects a write from overwriting somebody else's.
type Guard struct {
	Rev          string `json:"_rev,omitempty" doc:"The _rev last read. A stale one is a CONFLICT; without one the last write wins."`
	OverrideLock bool   `json:"overrideLock,omitempty" doc:"Write although somebody else holds the edit lock."`
}

// right is the permissions that an operation needs, by whose entry it is.
type right struct {
	ownDraft, own, anyone contracts.Permission
	// visible picks the entries that the operation can reach.
	visible func(contracts.Entry) bool
}

func toEdit() right {
	return right{contracts.ContentEditOwnDraft, contracts.ContentEditOwn, contracts.ContentEditAny, outsideTrash}
}

func toPublish() right {
	return right{contracts.ContentPublishOwn, contracts.ContentPublishOwn, contracts.ContentPublishAny, outsideTrash}
}

func toDelete(visible func(contracts.Entry) bool) right {
	return right{contracts.ContentDeleteOwn, contracts.ContentDeleteOwn, contracts.ContentDeleteAny, visible}
}

func (s *Service) authorize(t *target, needed right) error {
	switch {
	case t.AuthorID == "" || string(t.AuthorID) != t.who.AccountID:
		return s.Require(t.actor(), needed.anyone)
	case t.Status == contracts.Draft:
		return s.Require(t.actor(), needed.ownDraft)
	case needed.own != needed.ownDraft && !s.Grants(t.actor(), needed.own):
		return contracts.Forbidden.Errorf("This entry is %s, and you may edit only your drafts.", t.Status)
	default:
		return s.Require(t.actor(), needed.own)
	}
}

// inCollection runs fn in a transaction. It gets every field, since a row is written whole.
func (s *Service) inCollection(ctx context.Context, who contracts.Actor, permission contracts.Permission, slug string, fn func(context.Context, entries.View, contracts.Collection) error) error {
	return s.Write(ctx, who.AtBest(), permission, func(ctx context.Context) error {
		schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
		view := s.view(schema, who)
		_, closed := view.Collection(slug)
		c, _ := schema.Collection(slug)
		if err := cmp.Or(err, closed, s.Require(who.For(c), permission)); err != nil {
			return err
		}
		return fn(ctx, view, c)
	})
}

// withEntry runs fn on an entry in a transaction, once the actor is known to have the right.
func (s *Service) withEntry(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, needed right, fn func(context.Context, *target) error) error {
	return s.inCollection(ctx, who, needed.ownDraft, ref.Collection, func(ctx context.Context, view entries.View, c contracts.Collection) error {
		t, err := s.load(ctx, view, c, ref, needed.visible)
		if err != nil {
			return err
		}
		if err := s.authorize(t, needed); err != nil {
			return err
		}
		return fn(ctx, t)
	})
}

// change is withEntry for a guarded write. It returns the entry as it then is.
func (s *Service) change(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, needed right, guard Guard, fn func(context.Context, *target) error) (result EntryResult, err error) {
	err = s.withEntry(ctx, who, ref, needed, func(ctx context.Context, t *target) (err error) {
		if err := cmp.Or(s.checkLock(ctx, t, guard), checkRev(t, guard)); err != nil {
			return err
		}
		if err := fn(ctx, t); err != nil {
			return err
		}
		result, err = s.result(ctx, t)
		return err
	})
	return result, err
}

func checkRev(t *target, guard Guard) error {
	if guard.Rev != "" && guard.Rev != t.Rev() {
		return contracts.Conflict.Errorf("This entry has changed since you read it. Read it again, and send its new _rev.")
	}
	return nil
}
