package sites

import (
	"cmp"
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Meters measure what a site holds.
type Meters struct {
	Catalog interface {
		All(ctx context.Context, siteID string) ([]contracts.Collection, error)
	}
	Tables interface {
		Count(ctx context.Context, c contracts.Collection) (int, error)
	}
	Library interface {
		Stored(ctx context.Context, siteID string) (files int, bytes int64, err error)
	}
	Members interface {
		Members(ctx context.Context, siteID string) ([]contracts.Member, error)
	}
	Mail interface {
		CountSince(ctx context.Context, siteID string, since contracts.Time) (int, error)
	}
	AI interface {
		Requests(ctx context.Context, siteID string, at contracts.Time) (int, error)
	}
}

// SiteUsage is what a site holds, as its quotas count it.
type SiteUsage struct {
	Entries         int   `json:"entries" doc:"In every locale, counting the trash."`
	Files           int   `json:"files" doc:"Those with the same bytes count once."`
	StorageBytes    int64 `json:"storageBytes" doc:"Of those files and of uploads under way, without resized copies."`
	Members         int   `json:"members"`
	EmailsToday     int   `json:"emailsToday" doc:"Since midnight UTC."`
	AIRequestsToday int   `json:"aiRequestsToday" doc:"Since midnight UTC."`
}

// Usage measures a site.
func (s *Service) Usage(ctx context.Context, who contracts.Actor, key string) (usage SiteUsage, err error) {
	site, err := s.Get(ctx, who, key)
	if err != nil {
		return usage, err
	}
	members, membersErr := s.Meters.Members.Members(ctx, site.ID)
	entries, entriesErr := s.Meters.entries(ctx, site.ID)
	files, bytes, filesErr := s.Meters.Library.Stored(ctx, site.ID)
	requests, requestsErr := s.Meters.AI.Requests(ctx, site.ID, s.Now())
	emails, err := s.Meters.Mail.CountSince(ctx, site.ID, contracts.TimeOf(s.Now().Std().Truncate(24*time.Hour)))
	return SiteUsage{entries, files, bytes, len(members), emails, requests}, cmp.Or(membersErr, entriesErr, filesErr, requestsErr, err)
}

func (m Meters) entries(ctx context.Context, siteID string) (total int, err error) {
	collections, err := m.Catalog.All(ctx, siteID)
	for i := 0; err == nil && i < len(collections); i++ {
		var count int
		count, err = m.Tables.Count(ctx, collections[i])
		total += count
	}
	return total, err
}

// HoldToQuotas subscribes to what makes a site grow, and undoes a change that takes it past a quota. What it holds can still be edited.
func (s *Service) HoldToQuotas(ctx context.Context, event contracts.Event) error {
	change := event.Summary()
	addsFile := change.Action == contracts.MediaCreated || change.Action == contracts.MediaReplaced || change.Action == contracts.MediaReserved
	if !addsFile && change.Action != contracts.ContentCreated {
		return nil
	}
	entryQuota, storageQuota, err := s.Store.Quotas(ctx, change.By.SiteID)
	switch {
	case addsFile && storageQuota != nil:
		if _, bytes, err := s.Meters.Library.Stored(ctx, change.By.SiteID); err != nil || bytes > int64(*storageQuota)<<20 {
			return cmp.Or[error](err, contracts.SiteFull.Errorf("This site may store %d MB of files. Delete some, or ask the server's owner for more.", *storageQuota))
		}
	case !addsFile && entryQuota != nil:
		if entries, err := s.Meters.entries(ctx, change.By.SiteID); err != nil || entries > *entryQuota {
			return cmp.Or[error](err, contracts.SiteFull.Errorf("This site has reached its quota of entries, %d, counting the trash. Delete some for good, or ask the server's owner for more.", *entryQuota))
		}
	}
	return err
}
