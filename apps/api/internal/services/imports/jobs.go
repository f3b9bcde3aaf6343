package imports

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/spool"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// The kinds of job.
const (
	// WatchJob sees to it that some process is running an import, and comes again until that is over.
	WatchJob = "import.watch"
	// ExpireJob removes an uploaded file.
	ExpireJob = "import.expire"
)

const watchEvery = 3 * time.Second

// Ticket is the payload of both.
type Ticket struct {
	SiteID   string `json:"siteId"`
	ImportID string `json:"importId"`
	Object   string `json:"object,omitempty"`
}

func (s *Service) watch(ctx context.Context, i contracts.Import, at contracts.Time) error {
	return s.Jobs.Enqueue(ctx, contracts.Job{Kind: WatchJob, Payload: Ticket{SiteID: i.SiteID, ImportID: i.ID}, RunAt: at})
}

func (s *Service) expireAt(ctx context.Context, i contracts.Import, at contracts.Time) error {
	if i.Object == "" {
		return nil
	}
	return s.Jobs.Enqueue(ctx, contracts.Job{Kind: ExpireJob, Payload: Ticket{i.SiteID, i.ID, i.Object}, RunAt: at})
}

// Watch does a WatchJob.
func (s *Service) Watch(ctx context.Context, ticket Ticket) error {
	var taken *contracts.Import
	err := s.InSite(ctx, ticket.SiteID, func(ctx context.Context) error {
		i, found, err := s.Store.Get(ctx, ticket.SiteID, ticket.ImportID)
		if !found || !i.IsBusy() {
			return err
		}
		// One long transaction of its own keeps an import from renewing its lease.
		running, here := s.local.Load(i.ID)
		if i.Holder == "" || s.Now().After(i.HeldUntil) && (!here || running.(*attempt).record.Holder != i.Holder) {
			if s.fingerprint(i, i.Options) != i.Fingerprint {
				s.prepare(&i, i.Options, i.Report.DryRun)
			}
			s.hold(&i)
			taken, err = &i, s.Store.Save(ctx, i)
		}
		return cmp.Or(err, s.watch(ctx, i, s.Now().Add(watchEvery)))
	})
	if err == nil && taken != nil {
		s.Background(func(ctx context.Context) { s.runUploaded(ctx, *taken) })
	} else if contracts.SiteNotFound.Matches(err) {
		return nil
	}
	return err
}

// runUploaded acts as whoever started the import, with the role that they have now.
func (s *Service) runUploaded(ctx context.Context, i contracts.Import) {
	var spooled *spool.File
	_, err := s.attempt(ctx, i, func(contracts.Progress) {}, func(ctx context.Context) (who contracts.Actor, file intake.File, err error) {
		member, found, err := s.Members.Member(ctx, i.SiteID, string(i.AccountID))
		if who = member.Actor(i.Via); err != nil || !found || member.Disabled {
			return who, file, cmp.Or[error](err, contracts.Forbidden.Errorf("Whoever started this import is no longer a member."))
		}
		who.Scopes = []contracts.Scope{contracts.ScopeAdmin} // starting it took that
		if err := s.Require(who, contracts.ImportsManage); err != nil {
			return who, file, err
		}
		body, err := s.Media.Storage.Download(ctx, i.Object, storage.Range{})
		if err != nil {
			return who, file, err
		}
		defer body.Close()
		spooled, err = s.Media.Spool.Copy(body)
		return who, intake.File{ReaderAt: spooled, Name: i.Filename, Size: i.Size}, err
	})
	if spooled != nil {
		_ = spooled.Close() // only read
	}
	if _, refused := contracts.AsRefusal(err); err != nil && !refused && !errors.Is(err, context.Canceled) {
		s.Logger.Error("an import failed", "site", i.SiteID, "import", i.ID, "error", err)
	}
}

// Expire does an ExpireJob. A file that is being imported gets another day.
func (s *Service) Expire(ctx context.Context, ticket Ticket) error {
	var needed bool
	err := s.InSite(ctx, ticket.SiteID, func(ctx context.Context) error {
		i, _, err := s.Store.Get(ctx, ticket.SiteID, ticket.ImportID)
		if err != nil || i.Object != ticket.Object {
			return err
		}
		if needed = i.IsBusy(); needed {
			return s.expireAt(ctx, i, s.Now().Add(24*time.Hour))
		}
		i.Object = ""
		return s.Store.Save(ctx, i)
	})
	if needed || err != nil && !contracts.SiteNotFound.Matches(err) {
		return err
	}
	return s.Media.Storage.Delete(ctx, ticket.Object)
}
