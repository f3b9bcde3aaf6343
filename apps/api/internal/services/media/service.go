// Package media is a site's library of files: uploads, folders, resized images, and the fields that name them.
package media

import (
	"cmp"
	"context"
	"crypto/rand"
	"log/slog"
	"strings"

	"github.com/oklog/ulid/v2"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/packages/spool"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Library holds items and folders.
type Library interface {
	Save(ctx context.Context, item contracts.Media) error
	Find(ctx context.Context, siteID, id string) (contracts.Media, bool, error)
	FindByKey(ctx context.Context, siteID, key string) (contracts.Media, bool, error)
	Ready(ctx context.Context, siteID string, ids []string) ([]contracts.Media, error)
	ByKey(ctx context.Context, key string) (contracts.Media, bool, error)
	WithDigest(ctx context.Context, siteID, digest string) ([]contracts.Media, error)
	Delete(ctx context.Context, siteID, id string) error
	List(ctx context.Context, siteID string, query contracts.MediaQuery) ([]contracts.Media, error)
	Count(ctx context.Context, siteID string, query contracts.MediaQuery) (int, error)
	Folders(ctx context.Context, siteID string) ([]contracts.MediaFolder, error)
	SaveFolder(ctx context.Context, folder contracts.MediaFolder) error
	DeleteFolder(ctx context.Context, siteID, id string) error
}

// Uses is the index of where entries show files.
type Uses interface {
	Replace(ctx context.Context, c contracts.Collection, entryID string, uses []contracts.MediaUse) error
	Of(ctx context.Context, siteID, mediaID, afterEntryID string, entries int) ([]contracts.MediaUse, error)
	Counts(ctx context.Context, siteID string, mediaIDs []string) (map[string]int, error)
}

// Settings says whether a site allows SVG, and which files it shows as its own.
type Settings interface {
	All(ctx context.Context, siteID string) (contracts.Settings, error)
}

// Service manages media. Storage is slow, so it is never called in a transaction.
type Service struct {
	contracts.Kernel
	Hooks    Hooks
	Library  Library
	Uses     Uses
	Settings Settings
	Catalog  entries.Catalog
	Entries  entries.Reader
	Replay   entries.Replayer
	Jobs     contracts.Jobs

	Storage  storage.Store
	Spool    spool.Folder
	Workshop *Workshop
	Box      *secrets.Box
	Logger   *slog.Logger

	MaxBytes  int64
	PublicURL string
}

// MediaItem is an item with its address.
type MediaItem struct {
	contracts.Media
	URL            string   `json:"url" doc:"Relative to the server."`
	OtherFilenames []string `json:"otherFilenames,omitempty" doc:"What the same bytes were called when they were uploaded again."`
	Usage          *Usage   `json:"usage,omitempty"`
}

func itemOf(m contracts.Media) MediaItem {
	return MediaItem{
		Media: m, URL: contracts.MediaFilePath + m.StorageKey,
		OtherFilenames: strings.FieldsFunc(m.OtherFilenames, func(r rune) bool { return r == '\n' }),
	}
}

// newKey cannot be guessed from another, so a file is unseen until its address is given out.
func newKey(extension string) string {
	return ulid.MustNew(ulid.Now(), rand.Reader).String() + extension
}

// Where things are in storage. All of a site's are under its id.
func filePath(siteID, object string) string     { return siteID + "/files/" + object }
func variantsPath(siteID, object string) string { return siteID + "/variants/" + object + "/" }
func arrivalPath(siteID, mediaID string) string { return siteID + "/pending/" + mediaID }

func (s *Service) find(ctx context.Context, siteID, id string, status contracts.MediaStatus) (contracts.Media, error) {
	item, found, err := s.Library.Find(ctx, siteID, id)
	if !found || item.Status != status {
		return item, cmp.Or(err, errNoMedia())
	}
	return item, nil
}

func errNoMedia() error { return contracts.NotFound.Errorf("This site has no such file.") }

func (s *Service) mayEdit(who contracts.Actor, item contracts.Media) error {
	if item.AuthorID != "" && string(item.AuthorID) == who.AccountID {
		return s.Require(who, contracts.MediaEditOwn)
	}
	return s.Require(who, contracts.MediaEditAny)
}

// withItem runs a change to a ready item that the actor may edit, in a transaction.
func (s *Service) withItem(ctx context.Context, who contracts.Actor, id string, change func(context.Context, contracts.Media) error) error {
	return s.Write(ctx, who, contracts.MediaEditOwn, func(ctx context.Context) error {
		item, err := s.find(ctx, who.SiteID, id, contracts.MediaReady)
		if err := cmp.Or(err, s.mayEdit(who, item)); err != nil {
			return err
		}
		return change(ctx, item)
	})
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, item contracts.Media) (MediaItem, error) {
	item.UpdatedAt = s.Now()
	if err := s.Library.Save(ctx, item); err != nil {
		return MediaItem{}, err
	}
	return itemOf(item), s.emit(ctx, who, action, item)
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, item contracts.Media) error {
	change := contracts.Change{Action: action, By: who, TargetID: item.ID, Details: contracts.Details{"filename": item.Filename}}
	if action != contracts.MediaReserved && action != contracts.MediaAbandoned {
		change.Outdates = []string{contracts.MediaTag.Of(item.ID)}
	}
	return s.Emit(ctx, change)
}
