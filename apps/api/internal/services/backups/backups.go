// Package backups keeps the instance's backups in a store of their own, made on demand or on a schedule.
package backups

import (
	"cmp"
	"context"
	"errors"
	"io"
	"log/slog"
	"regexp"
	"slices"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const nameLayout = "pilcrow-20060102T150405.000Z.zip"

// Nothing else in the store is listed, given out or deleted.
var namePattern = regexp.MustCompile(`^pilcrow-\d{8}T\d{6}\.\d{3}Z\.zip$`)

// Attempts holds the latest attempt, by which processes take turns.
type Attempts interface {
	Latest(ctx context.Context) (contracts.BackupAttempt, bool, error)
	Save(ctx context.Context, attempt contracts.BackupAttempt) error
}

// Archives writes a backup.
type Archives interface {
	Backup(ctx context.Context, who contracts.Actor, to io.Writer) (contracts.Exported, error)
}

// Service manages backups. All of it is for instance owners.
type Service struct {
	contracts.Kernel
	Attempts Attempts
	Archives Archives
	// Store opens the place at its first use, and refuses one that is the media store.
	Store func() (storage.Store, error)
	// Schedule is nil for none, and Timetable is as it was written.
	Schedule   cron.Schedule
	Timetable  string
	Keep       int
	Background contracts.Background
	Logger     *slog.Logger
}

// Backup is one that is complete.
type Backup struct {
	Name      string         `json:"name"`
	Size      int64          `json:"size"`
	CreatedAt contracts.Time `json:"createdAt"`
}

// Backups is all that there are, and what is planned.
type Backups struct {
	Items    []Backup                 `json:"items" doc:"Newest first."`
	Latest   *contracts.BackupAttempt `json:"latest,omitempty"`
	Schedule string                   `json:"schedule" doc:"Empty for none."`
	NextAt   contracts.Time           `json:"nextAt"`
	Keep     int                      `json:"keep"`
}

func (s *Service) store(who contracts.Actor) (storage.Store, error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return nil, err
	}
	store, err := s.Store()
	if err != nil {
		return nil, contracts.NotConfigured.Errorf("%v.", err)
	}
	return store, nil
}

// List returns the backups in the store.
func (s *Service) List(ctx context.Context, who contracts.Actor) (all Backups, err error) {
	store, err := s.store(who)
	if err != nil {
		return all, err
	}
	latest, tried, err := s.latest(ctx)
	if all = (Backups{Schedule: s.Timetable, NextAt: s.due(latest, tried), Keep: s.Keep}); tried {
		all.Latest = &latest
	}
	if err == nil {
		all.Items, err = listed(ctx, store)
	}
	return all, err
}

func listed(ctx context.Context, store storage.Store) ([]Backup, error) {
	items := []Backup{}
	for object, err := range store.List(ctx, "pilcrow-") {
		if err != nil {
			return nil, err
		}
		if at, err := time.Parse(nameLayout, object.Key); err == nil && namePattern.MatchString(object.Key) {
			items = append(items, Backup{object.Key, object.Size, contracts.TimeOf(at)})
		}
	}
	slices.SortFunc(items, func(a, b Backup) int { return cmp.Compare(b.Name, a.Name) })
	return items, nil
}

func (s *Service) find(ctx context.Context, who contracts.Actor, name string) (storage.Store, error) {
	store, err := s.store(who)
	found := false
	if err == nil && namePattern.MatchString(name) {
		_, found, err = store.Exists(ctx, name)
	}
	if !found {
		return nil, cmp.Or[error](err, contracts.NotFound.Errorf("There is no backup %q.", contracts.Excerpt(name)))
	}
	return store, nil
}

// Copy writes a backup out.
func (s *Service) Copy(ctx context.Context, who contracts.Actor, name string, to io.Writer) error {
	store, err := s.find(ctx, who, name)
	if err != nil {
		return err
	}
	body, err := store.Download(ctx, name, storage.Range{})
	if err != nil {
		return err
	}
	_, err = io.Copy(to, body)
	return errors.Join(err, body.Close())
}

// Delete removes a backup.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, name string) error {
	store, err := s.find(ctx, who, name)
	if err != nil {
		return err
	}
	return s.remove(ctx, who, store, name)
}

func (s *Service) remove(ctx context.Context, who contracts.Actor, store storage.Store, name string) error {
	if err := store.Delete(ctx, name); err != nil {
		return err
	}
	return s.InInstance(ctx, func(ctx context.Context) error { return s.emit(ctx, who, contracts.BackupDeleted, name, nil) })
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, name string, details contracts.Details) error {
	return s.Emit(ctx, contracts.Change{Action: action, By: who.In(""), TargetID: name, Details: details})
}
