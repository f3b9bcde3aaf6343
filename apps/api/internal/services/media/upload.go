package media

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxOtherFilenames = 20

// Labels is what is said of a file as it is uploaded.
type Labels struct {
	Alt, Caption, FolderID string
}

// Added is an upload's outcome.
type Added struct {
	Item         MediaItem `json:"item"`
	Deduplicated bool      `json:"deduplicated,omitempty" doc:"The site had these bytes already, and keeps one copy."`
}

// Add puts a received file in the library. Bytes that the site has already give
// the item that has them, with the new name and labels added. Where that would
// overwrite a label, they give a new item that shares the stored file.
func (s *Service) Add(ctx context.Context, who contracts.Actor, file *Received, labels Labels) (added Added, err error) {
	now := s.Now()
	item := contracts.Media{
		ID: contracts.NewID(), SiteID: who.SiteID, Filename: file.filename, StorageKey: newKey(file.extension),
		Status: contracts.MediaReady, AuthorID: contracts.NullString(who.AccountID), CreatedAt: now,
	}
	patch := MediaPatch{Alt: contracts.Some(labels.Alt), Caption: contracts.Some(labels.Caption), FolderID: contracts.Some(labels.FolderID)}
	if err := cmp.Or(s.Require(who, contracts.MediaUpload), s.apply(ctx, &item, patch)); err != nil {
		return added, err
	}
	err = s.keep(ctx, who.SiteID, file, func(ctx context.Context, twins []contracts.Media) (err error) {
		// Its folder may have gone while the file was being stored.
		if err := s.apply(ctx, &item, patch); err != nil {
			return err
		}
		item.MediaFile, added.Deduplicated = file.MediaFile, len(twins) > 0
		for _, twin := range twins {
			merged, agrees := merge(twin, item)
			relabelled := merged.Alt != twin.Alt || merged.Caption != twin.Caption || merged.FolderID != twin.FolderID
			if !agrees || relabelled && s.mayEdit(who, twin) != nil {
				continue
			}
			if added.Item = itemOf(twin); merged != twin {
				added.Item, err = s.save(ctx, who, contracts.MediaUpdated, merged)
			}
			return err
		}
		added.Item, err = s.save(ctx, who, contracts.MediaCreated, item)
		return err
	})
	return added, err
}

// merge adds to an item what a second upload says, unless the two disagree.
func merge(item, again contracts.Media) (merged contracts.Media, agrees bool) {
	for known, said := range map[*contracts.NullString]contracts.NullString{&item.Alt: again.Alt, &item.Caption: again.Caption, &item.FolderID: again.FolderID} {
		if *known = cmp.Or(*known, said); said != "" && *known != said {
			return item, false
		}
	}
	names := strings.Split(item.Filename+"\n"+item.OtherFilenames, "\n")
	if slices.Contains(names, again.Filename) {
		return item, true
	}
	item.OtherFilenames = strings.TrimPrefix(item.OtherFilenames+"\n"+again.Filename, "\n")
	return item, len(names) <= maxOtherFilenames
}

// keep makes sure that the site's storage has a file's bytes, sets its Object, and
// runs record in a transaction with the items that have the same bytes.
func (s *Service) keep(ctx context.Context, siteID string, file *Received, record func(ctx context.Context, twins []contracts.Media) error) error {
	fresh := Unwanted{SiteID: siteID, Object: newKey(file.extension), Digest: file.Digest}
	var uploaded, recorded bool
	attempt := func(ctx context.Context) error {
		twins, err := s.Library.WithDigest(ctx, siteID, file.Digest)
		if err != nil {
			return err
		}
		if len(twins) == 0 && !uploaded {
			// Should this process die while it uploads, this clears up.
			return s.Jobs.Enqueue(ctx, contracts.Job{Kind: CollectJob, Payload: fresh, RunAt: s.Now().Add(abandonedAfter)})
		}
		if file.Object, recorded = fresh.Object, true; len(twins) > 0 {
			file.Object = twins[0].Object
		}
		return record(ctx, twins)
	}
	if err := s.InSite(ctx, siteID, attempt); err != nil || recorded {
		return err
	}
	err := s.Storage.Upload(ctx, filePath(siteID, fresh.Object), file.spooled.Reader(), storage.UploadOptions{Size: file.Size, ContentType: file.MimeType})
	if uploaded = true; err == nil {
		err = s.InSite(ctx, siteID, attempt)
	}
	if err != nil || file.Object != fresh.Object {
		s.collectNow(ctx, fresh)
	}
	return err
}

// Replace gives an item other bytes of the same kind, under a new key. Entries name it by id, so they show the new file.
func (s *Service) Replace(ctx context.Context, who contracts.Actor, id string, file *Received) (replaced MediaItem, err error) {
	var old contracts.Media
	check := func(_ context.Context, item contracts.Media) error {
		if old = item; kindOf(item.MimeType) != kindOf(file.MimeType) {
			return contracts.InvalidType.At("file", contracts.IssueInvalidType, "is %s, and cannot take the place of %s", file.MimeType, item.MimeType)
		}
		return nil
	}
	if err := s.withItem(ctx, who, id, check); err != nil {
		return replaced, err
	}
	err = s.keep(ctx, who.SiteID, file, func(ctx context.Context, _ []contracts.Media) error {
		return s.withItem(ctx, who, id, func(ctx context.Context, item contracts.Media) (err error) {
			old = item
			item.MediaFile, item.StorageKey, item.Filename, item.OtherFilenames = file.MediaFile, newKey(file.extension), file.filename, ""
			item.FocalX, item.FocalY = nil, nil // it was a point in another picture
			if replaced, err = s.save(ctx, who, contracts.MediaReplaced, item); err != nil {
				return err
			}
			return s.release(ctx, old)
		})
	})
	if err == nil {
		s.collectNow(ctx, unwanted(old))
	}
	return replaced, err
}

func kindOf(mimeType string) string {
	kind, _, _ := strings.Cut(mimeType, "/")
	return kind
}
