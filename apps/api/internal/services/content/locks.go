package content

import (
	"cmp"
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// LockLease is how long an edit lock lasts unless it is taken again.
const LockLease = 7 * time.Minute

// LockStatus says who has an entry open.
type LockStatus struct {
	Enabled      bool            `json:"enabled" doc:"False when the collection has editLocking off."`
	HeldByCaller bool            `json:"heldByCaller"`
	Holder       *contracts.Lock `json:"holder"`
}

// Lock returns who has an entry open.
func (s *Service) Lock(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (status LockStatus, err error) {
	err = s.inspect(ctx, who, ref, func(t *target) (err error) {
		status, err = s.lockStatus(ctx, t)
		return err
	})
	return status, err
}

// AcquireLock takes or renews an entry's lock. If somebody else holds it, it
// reports them, or with takeover takes it from them.
func (s *Service) AcquireLock(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, takeover bool) (status LockStatus, err error) {
	err = s.withEntry(ctx, who, ref, toEdit(), func(ctx context.Context, t *target) (err error) {
		status, err = s.lockStatus(ctx, t)
		if err != nil || !status.Enabled || status.heldByOther() && !takeover {
			return err
		}
		lock := contracts.Lock{AccountID: who.AccountID, AcquiredAt: s.Now(), ExpiresAt: s.Now().Add(LockLease)}
		switch {
		case status.HeldByCaller:
			lock.AcquiredAt = status.Holder.AcquiredAt
		case status.heldByOther():
			err = s.Emit(ctx, t.changed(contracts.ContentLocked, contracts.Details{"takenFrom": status.Holder.AccountID}).Change)
		default:
			err = s.Emit(ctx, t.changed(contracts.ContentLocked, nil).Change)
		}
		if err != nil {
			return err
		}
		if err := s.Locks.Save(ctx, t.collection, t.ID, lock); err != nil {
			return err
		}
		status, err = s.lockStatus(ctx, t)
		return err
	})
	return status, err
}

// ReleaseLock gives up the actor's own lock, and reports whether they had it.
func (s *Service) ReleaseLock(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (released bool, err error) {
	// Whoever holds a lock may give it up, even if they can no longer edit the entry.
	const permission = contracts.ContentEditOwnDraft
	err = s.withEntry(ctx, who, ref, right{permission, permission, permission, outsideTrash}, func(ctx context.Context, t *target) error {
		status, err := s.lockStatus(ctx, t)
		if released = status.HeldByCaller; !released {
			return err
		}
		if err := s.Locks.Delete(ctx, t.collection, t.ID); err != nil {
			return err
		}
		return s.Emit(ctx, t.changed(contracts.ContentUnlocked, nil).Change)
	})
	return released, err
}

func (s *Service) lockStatus(ctx context.Context, t *target) (LockStatus, error) {
	if !t.collection.EditLocking {
		return LockStatus{}, nil
	}
	holder, err := s.Locks.Held(ctx, t.collection, t.ID, s.Now())
	return LockStatus{Enabled: true, Holder: holder, HeldByCaller: holder != nil && holder.AccountID == t.who.AccountID}, err
}

func (status LockStatus) heldByOther() bool { return status.Holder != nil && !status.HeldByCaller }

func (s *Service) checkLock(ctx context.Context, t *target, guard Guard) error {
	if guard.OverrideLock {
		return nil
	}
	status, err := s.lockStatus(ctx, t)
	if status.heldByOther() {
		name := cmp.Or(string(status.Holder.Name), "Somebody else")
		return contracts.EntryLocked.Errorf("%s is editing this entry. Wait, or send overrideLock.", name).With(status.Holder)
	}
	return err
}
