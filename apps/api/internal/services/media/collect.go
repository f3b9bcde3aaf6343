package media

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// The kinds of job that clear storage up.
const (
	CollectJob = "media.collect"
	AbandonJob = "media.abandon"
	PurgeJob   = "media.purge"
)

// abandonedAfter is past the life of an upload's address, and the slowest upload to it.
const abandonedAfter = 3 * time.Hour

// Unwanted is the payload of a CollectJob: a stored file that may have no item.
type Unwanted struct {
	SiteID string `json:"siteId"`
	Object string `json:"object"`
	Digest string `json:"digest"`
}

// Abandoned is the payload of an AbandonJob: a two-step upload whose time is up.
type Abandoned struct {
	SiteID  string `json:"siteId"`
	MediaID string `json:"mediaId"`
}

// DeletedSite is the payload of a PurgeJob.
type DeletedSite struct {
	SiteID string `json:"siteId"`
}

func unwanted(item contracts.Media) Unwanted { return Unwanted{item.SiteID, item.Object, item.Digest} }

// release sees to it, in the transaction of ctx, that an item's file goes once no item has it.
func (s *Service) release(ctx context.Context, item contracts.Media) error {
	return s.Jobs.Enqueue(ctx, contracts.Job{Kind: CollectJob, Payload: unwanted(item)})
}

// collectNow saves waiting for the job that will do the same. It reports whether the file is gone.
func (s *Service) collectNow(ctx context.Context, file Unwanted) bool {
	gone, err := s.collect(context.WithoutCancel(ctx), file)
	return gone && err == nil
}

// Collect does a CollectJob.
func (s *Service) Collect(ctx context.Context, file Unwanted) error {
	_, err := s.collect(ctx, file)
	return err
}

// An object that no item has is never given to another, so this needs no lock.
func (s *Service) collect(ctx context.Context, file Unwanted) (gone bool, err error) {
	twins, err := s.Library.WithDigest(ctx, file.SiteID, file.Digest)
	if err != nil || slices.ContainsFunc(twins, func(item contracts.Media) bool { return item.Object == file.Object }) {
		return false, err
	}
	return true, cmp.Or(s.Storage.Delete(ctx, filePath(file.SiteID, file.Object)), s.deleteUnder(ctx, variantsPath(file.SiteID, file.Object)))
}

// Abandon does an AbandonJob: it removes what was uploaded, and the item too unless it was confirmed.
func (s *Service) Abandon(ctx context.Context, upload Abandoned) error {
	err := s.InSite(ctx, upload.SiteID, func(ctx context.Context) error {
		item, err := s.find(ctx, upload.SiteID, upload.MediaID, contracts.MediaPending)
		if err != nil {
			return err
		}
		if err := s.Library.Delete(ctx, item.SiteID, item.ID); err != nil {
			return err
		}
		return s.emit(ctx, contracts.Actor{SiteID: item.SiteID, Via: contracts.ViaScheduler}, contracts.MediaAbandoned, item)
	})
	if err != nil && !contracts.NotFound.Matches(err) && !contracts.SiteNotFound.Matches(err) {
		return err
	}
	return s.Storage.Delete(ctx, arrivalPath(upload.SiteID, upload.MediaID))
}

// DropAll has the files of a site removed, for an instance owner who is deleting it.
func (s *Service) DropAll(ctx context.Context, who contracts.Actor, force bool) error {
	return s.Write(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		if count, err := s.Library.Count(ctx, who.SiteID, contracts.MediaQuery{}); err != nil || count > 0 && !force {
			return cmp.Or[error](err, contracts.SiteHasContent.Errorf("This site has files (%d). Add force=true to delete them too.", count))
		}
		return s.Jobs.Enqueue(ctx, contracts.Job{Kind: PurgeJob, Payload: DeletedSite{who.SiteID}})
	})
}

// Purge does a PurgeJob, unless a backup has brought the site back meanwhile.
func (s *Service) Purge(ctx context.Context, site DeletedSite) error {
	if count, err := s.Library.Count(ctx, site.SiteID, contracts.MediaQuery{}); err != nil || count > 0 {
		return err
	}
	return s.deleteUnder(ctx, site.SiteID+"/")
}

func (s *Service) deleteUnder(ctx context.Context, prefix string) error {
	for object, err := range s.Storage.List(ctx, prefix) {
		if err == nil {
			err = s.Storage.Delete(ctx, object.Key)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
