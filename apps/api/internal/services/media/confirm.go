package media

import (
	"context"
	"errors"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Confirm checks the bytes of a two-step upload as those of any other, and makes
// the item ready. A file that is refused takes its reservation with it.
func (s *Service) Confirm(ctx context.Context, who contracts.Actor, id string) (confirmed Added, err error) {
	item, err := s.reserved(ctx, who, id)
	if err != nil || item.Status == contracts.MediaReady {
		return Added{Item: itemOf(item)}, err
	}
	body, err := s.Storage.Download(ctx, arrivalPath(item.SiteID, item.ID), storage.Range{})
	if errors.Is(err, storage.ErrNotFound) {
		return confirmed, contracts.NoFile.Errorf("The file has not been uploaded yet.")
	}
	if err != nil {
		return confirmed, err
	}
	defer body.Close()
	file, err := s.Receive(ctx, who, Source{Filename: item.Filename, StatedType: item.MimeType, Body: body})
	if err == nil {
		defer file.Close()
		// What is served is a copy, since the signed address can still overwrite what it led to.
		confirmed, err = s.promote(ctx, who, item, file)
	}
	if refusal, refused := contracts.AsRefusal(err); err == nil || refused && refusal.Code != contracts.Busy {
		if err := s.Abandon(ctx, Abandoned{item.SiteID, item.ID}); err != nil {
			s.Logger.Warn("an upload will be cleared up later", "error", err)
		}
	}
	return confirmed, err
}

// ConfirmKey is Confirm for a caller who has the upload's storage key.
func (s *Service) ConfirmKey(ctx context.Context, who contracts.Actor, key string) (Added, error) {
	item, _, err := s.Library.FindByKey(ctx, who.SiteID, key)
	if err != nil {
		return Added{}, err
	}
	// Confirm finds nothing for an unknown key.
	return s.Confirm(ctx, who, item.ID)
}

func (s *Service) promote(ctx context.Context, who contracts.Actor, item contracts.Media, file *Received) (confirmed Added, err error) {
	if file.Size != item.Size {
		return confirmed, errWrongSize(item)
	}
	err = s.keep(ctx, who.SiteID, file, func(ctx context.Context, twins []contracts.Media) (err error) {
		if item, err = s.reserved(ctx, who, item.ID); err != nil || item.Status == contracts.MediaReady {
			confirmed.Item = itemOf(item)
			return err
		}
		item.MediaFile, item.Filename, item.Status, confirmed.Deduplicated = file.MediaFile, file.filename, contracts.MediaReady, len(twins) > 0
		confirmed.Item, err = s.save(ctx, who, contracts.MediaCreated, item)
		return err
	})
	return confirmed, err
}
