package backups

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// An attempt whose lease has run out died with its process.
	lease, renewEvery = time.Minute, 15 * time.Second
	retryAfter        = time.Hour

	running, done, failed = "running", "done", "failed"
)

func (s *Service) latest(ctx context.Context) (contracts.BackupAttempt, bool, error) {
	attempt, tried, err := s.Attempts.Latest(ctx)
	if attempt.Status == running && s.Now().After(attempt.HeldUntil) {
		attempt.Status, attempt.Error = failed, "Its process ended before it did."
	}
	return attempt, tried, err
}

// due is when the schedule wants the next. One that fell due while nothing ran is made at once.
func (s *Service) due(latest contracts.BackupAttempt, tried bool) contracts.Time {
	switch {
	case s.Schedule == nil:
		return contracts.Time{}
	case !tried:
		return s.Now()
	}
	next := contracts.TimeOf(s.Schedule.Next(latest.StartedAt.Std()))
	if retry := latest.StartedAt.Add(retryAfter); latest.Status == failed && next.After(retry) {
		return retry
	}
	return next
}

var errNotDue = errors.New("no backup is due")

func (s *Service) begin(ctx context.Context, who contracts.Actor, onlyIfDue bool) (attempt contracts.BackupAttempt, err error) {
	if _, err := s.store(who); err != nil {
		return attempt, err
	}
	err = s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		latest, tried, err := s.latest(ctx)
		switch {
		case err != nil:
			return err
		case onlyIfDue && (latest.Status == running || s.due(latest, tried).After(s.Now())):
			return errNotDue
		case latest.Status == running:
			return contracts.Conflict.Errorf("A backup has been running since %s.", latest.StartedAt)
		}
		now := s.Now()
		attempt = contracts.BackupAttempt{Name: now.Std().Format(nameLayout), Status: running, StartedAt: now, HeldUntil: now.Add(lease)}
		return cmp.Or(s.Attempts.Save(ctx, attempt), s.emit(ctx, who, contracts.BackupStarted, attempt.Name, nil))
	})
	return attempt, err
}

// Start begins a backup, which goes on in the background.
func (s *Service) Start(ctx context.Context, who contracts.Actor) (contracts.BackupAttempt, error) {
	return s.start(ctx, who, false)
}

// StartIfDue follows the schedule. Of all the processes that call it, one makes the backup.
func (s *Service) StartIfDue(ctx context.Context) error {
	if s.Schedule == nil {
		return nil
	}
	if _, err := s.start(ctx, contracts.Scheduler(""), true); !errors.Is(err, errNotDue) {
		return err
	}
	return nil
}

func (s *Service) start(ctx context.Context, who contracts.Actor, onlyIfDue bool) (contracts.BackupAttempt, error) {
	attempt, err := s.begin(ctx, who, onlyIfDue)
	if err == nil {
		s.Background(func(ctx context.Context) {
			if _, err := s.finish(ctx, who, attempt); err != nil {
				s.Logger.Error("a backup failed", "name", attempt.Name, "error", err)
			}
		})
	}
	return attempt, err
}

// Make is Start for a caller who waits.
func (s *Service) Make(ctx context.Context, who contracts.Actor) (name string, made contracts.Exported, err error) {
	attempt, err := s.begin(ctx, who, false)
	if err == nil {
		made, err = s.finish(ctx, who, attempt)
	}
	return attempt.Name, made, err
}

// finish writes the backup. Only once it is whole do the oldest go.
func (s *Service) finish(ctx context.Context, who contracts.Actor, attempt contracts.BackupAttempt) (made contracts.Exported, err error) {
	store, err := s.Store()
	if err != nil {
		return made, err
	}
	stop := contracts.Every(renewEvery, func() {
		attempt.HeldUntil = s.Now().Add(lease)
		_ = s.InInstance(ctx, func(ctx context.Context) error { return s.Attempts.Save(ctx, attempt) }) // the next beat tries again
	})
	made, err = s.upload(ctx, who, store, attempt.Name)
	stop()
	action, details := contracts.BackupFinished, contracts.Details{"sites": made.Sites, "entries": made.Entries, "files": made.Files, "notExported": made.NotExported}
	if attempt.Status = done; err != nil {
		attempt.Status, attempt.Error, action, details = failed, contracts.NullString(err.Error()), contracts.BackupFailed, nil
	}
	err = errors.Join(err, s.InInstance(context.WithoutCancel(ctx), func(ctx context.Context) error {
		return cmp.Or(s.Attempts.Save(ctx, attempt), s.emit(ctx, who, action, attempt.Name, details))
	}))
	if err != nil {
		return made, err
	}
	all, err := listed(ctx, store)
	for i := s.Keep; err == nil && i < len(all); i++ {
		err = s.remove(ctx, who, store, all[i].Name)
	}
	return made, err
}

func (s *Service) upload(ctx context.Context, who contracts.Actor, store storage.Store, name string) (contracts.Exported, error) {
	body, to := io.Pipe()
	uploaded := make(chan error, 1)
	go func() {
		err := store.Upload(ctx, name, body, storage.UploadOptions{Size: -1, ContentType: "application/zip"})
		_ = body.CloseWithError(err) // always nil
		uploaded <- err
	}()
	made, err := s.Archives.Backup(ctx, who, to)
	_ = to.CloseWithError(err)
	return made, cmp.Or(err, <-uploaded)
}
