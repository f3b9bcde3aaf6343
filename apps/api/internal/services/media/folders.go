package media

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxFolders          = 2000
	maxFolderNameLength = 200
)

// Folders returns the site's folders whose names hold words, by name.
func (s *Service) Folders(ctx context.Context, who contracts.Actor, words string) ([]contracts.MediaFolder, error) {
	if err := s.Require(who, contracts.MediaRead); err != nil {
		return nil, err
	}
	folders, err := s.Library.Folders(ctx, who.SiteID)
	folders = slices.DeleteFunc(folders, func(f contracts.MediaFolder) bool {
		return !strings.Contains(contracts.Fold(f.Name), contracts.Fold(words))
	})
	slices.SortFunc(folders, func(a, b contracts.MediaFolder) int {
		return cmp.Compare(contracts.Fold(a.Name), contracts.Fold(b.Name))
	})
	return folders, err
}

// Folder returns one folder.
func (s *Service) Folder(ctx context.Context, who contracts.Actor, id string) (contracts.MediaFolder, error) {
	folder, _, err := s.folder(ctx, who.SiteID, id)
	return folder, cmp.Or(s.Require(who, contracts.MediaRead), err)
}

// folder returns one folder, and all the others.
func (s *Service) folder(ctx context.Context, siteID, id string) (folder contracts.MediaFolder, others []contracts.MediaFolder, err error) {
	others, err = s.Library.Folders(ctx, siteID)
	at := slices.IndexFunc(others, func(f contracts.MediaFolder) bool { return f.ID == id })
	if at < 0 {
		return folder, nil, cmp.Or[error](err, contracts.NotFound.Errorf("This site has no such folder."))
	}
	folder = others[at]
	return folder, slices.Delete(others, at, at+1), nil
}

// CreateFolder adds a folder.
func (s *Service) CreateFolder(ctx context.Context, who contracts.Actor, name string) (folder contracts.MediaFolder, err error) {
	err = s.Write(ctx, who, contracts.MediaEditAny, func(ctx context.Context) error {
		others, err := s.Library.Folders(ctx, who.SiteID)
		if err != nil || len(others) >= maxFolders {
			return cmp.Or[error](err, contracts.ValidationError.Errorf("A site can have at most %d folders.", maxFolders))
		}
		folder = contracts.MediaFolder{ID: contracts.NewID(), SiteID: who.SiteID, Name: strings.TrimSpace(name)}
		return s.saveFolder(ctx, who, contracts.FolderCreated, folder, others)
	})
	return folder, err
}

// RenameFolder renames a folder.
func (s *Service) RenameFolder(ctx context.Context, who contracts.Actor, id, name string) (folder contracts.MediaFolder, err error) {
	err = s.Write(ctx, who, contracts.MediaEditAny, func(ctx context.Context) (err error) {
		var others []contracts.MediaFolder
		if folder, others, err = s.folder(ctx, who.SiteID, id); err != nil {
			return err
		}
		folder.Name = strings.TrimSpace(name)
		return s.saveFolder(ctx, who, contracts.FolderUpdated, folder, others)
	})
	return folder, err
}

// DeleteFolder removes a folder. Its files stay, unfiled.
func (s *Service) DeleteFolder(ctx context.Context, who contracts.Actor, id string) error {
	return s.Write(ctx, who, contracts.MediaEditAny, func(ctx context.Context) error {
		folder, _, err := s.folder(ctx, who.SiteID, id)
		if err != nil {
			return err
		}
		return cmp.Or(s.Library.DeleteFolder(ctx, who.SiteID, id), s.emitFolder(ctx, who, contracts.FolderDeleted, folder))
	})
}

func (s *Service) saveFolder(ctx context.Context, who contracts.Actor, action contracts.Action, folder contracts.MediaFolder, others []contracts.MediaFolder) error {
	var issues contracts.Issues
	if issues.RequireText("name", folder.Name, maxFolderNameLength); len(issues) > 0 {
		return issues.Err()
	}
	if slices.ContainsFunc(others, func(other contracts.MediaFolder) bool {
		return contracts.Fold(other.Name) == contracts.Fold(folder.Name)
	}) {
		return contracts.Conflict.At("name", contracts.IssueNotUnique, "is taken by another folder")
	}
	return cmp.Or(s.Library.SaveFolder(ctx, folder), s.emitFolder(ctx, who, action, folder))
}

func (s *Service) emitFolder(ctx context.Context, who contracts.Actor, action contracts.Action, folder contracts.MediaFolder) error {
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: folder.ID, Details: contracts.Details{"name": folder.Name}})
}
