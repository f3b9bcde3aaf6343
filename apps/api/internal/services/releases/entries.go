package releases

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// MaxEntries keeps a release's transaction to some seconds, during which the site's other writes wait.
const MaxEntries = 2000

// Addition is entries for a release.
type Addition struct {
	Entries []Choice `json:"entries"`
}

// Choice is one of them.
type Choice struct {
	Collection string                  `json:"collection"`
	ID         string                  `json:"id" doc:"An entry's id or slug."`
	Locale     string                  `json:"locale,omitempty" doc:"Picks among entries with the same slug."`
	Action     contracts.ReleaseAction `json:"action,omitempty" enum:"publish,unpublish" doc:"publish, unless given."`
}

// Add puts entries into a release, all or none. One that is there already takes the new action.
// The actor must be allowed to publish each, since a schedule will ask nobody.
func (s *Service) Add(ctx context.Context, who contracts.Actor, id string, input Addition) (ReleaseItem, error) {
	return s.change(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		all, err := s.Store.Entries(ctx, *release)
		if len(input.Entries) == 0 || len(input.Entries) > MaxEntries {
			return contracts.Invalid("entries", "must have 1 to %d items", MaxEntries)
		}
		if err := cmp.Or(err, checkUnpublished(release)); err != nil {
			return err
		}
		positions, last, chosen := map[string]int{}, 0, map[string]contracts.ReleaseEntry{}
		for _, item := range all {
			positions[item.EntryID], last = item.Position, item.Position
		}
		for i, choice := range input.Entries {
			item, err := s.choose(ctx, who, contracts.Path("entries", i), choice)
			if err != nil {
				return err
			}
			if positions[item.EntryID] == 0 {
				last++
				positions[item.EntryID] = last
			}
			item.ReleaseID, item.Position = release.ID, positions[item.EntryID]
			chosen[item.EntryID] = item
		}
		if len(positions) > MaxEntries {
			return contracts.ValidationError.At("entries", contracts.IssueTooBig, "would give the release %d, and it may have %d", len(positions), MaxEntries)
		}
		if err := s.Store.SaveEntries(ctx, slices.Collect(maps.Values(chosen))); err != nil {
			return err
		}
		return s.save(ctx, who, release, contracts.ReleaseUpdated, contracts.Details{"added": len(chosen)})
	})
}

func (s *Service) choose(ctx context.Context, who contracts.Actor, path string, choice Choice) (contracts.ReleaseEntry, error) {
	var issues contracts.Issues
	action := cmp.Or(choice.Action, contracts.ToPublish)
	issues.OneOf(path+".action", string(action), string(contracts.ToPublish), string(contracts.ToUnpublish))
	subject, err := s.Content.Subject(ctx, who, contracts.EntryRef{Collection: choice.Collection, Key: choice.ID, Locale: choice.Locale})
	if refusal, refused := contracts.AsRefusal(cmp.Or(err, subject.MayPublish)); refused {
		err = refusal.Code.At(path, contracts.IssueInvalidValue, "cannot be added: %s", refusal.Message)
	}
	return contracts.ReleaseEntry{SiteID: who.SiteID, CollectionID: subject.Collection.ID, EntryID: subject.Entry.ID, Action: action}, cmp.Or(issues.Err(), err)
}

// Remove takes an entry out of a release, by its id.
func (s *Service) Remove(ctx context.Context, who contracts.Actor, id, entryID string) (ReleaseItem, error) {
	return s.change(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		if err := checkUnpublished(release); err != nil {
			return err
		}
		if had, err := s.Store.RemoveEntry(ctx, *release, entryID); !had {
			return cmp.Or[error](err, contracts.NotFound.Errorf("This release has no entry with that id."))
		}
		return s.save(ctx, who, release, contracts.ReleaseUpdated, contracts.Details{"removed": entryID})
	})
}

// ReleasedEntry is an entry in a release.
type ReleasedEntry struct {
	ID      string                  `json:"id"`
	Action  contracts.ReleaseAction `json:"action" enum:"publish,unpublish"`
	Entry   *content.EntrySummary   `json:"entry" doc:"Null once it is deleted for good."`
	Problem contracts.NullString    `json:"problem" doc:"Why it kept the release from going out at its time."`
}

// Open returns a release's entries in the collections whose drafts the actor reads, and those collections.
func (s *Service) Open(ctx context.Context, who contracts.Actor, id string) ([]contracts.ReleaseEntry, []contracts.Collection, error) {
	release, err := s.find(ctx, who, id)
	if err != nil {
		return nil, nil, err
	}
	all, noEntries := s.Store.Entries(ctx, release)
	open, noSchema := s.Content.Staffed(ctx, who)
	return contracts.Where(all, func(item contracts.ReleaseEntry) bool {
		return slices.ContainsFunc(open, func(c contracts.Collection) bool { return c.ID == item.CollectionID })
	}), open, cmp.Or(noEntries, noSchema)
}

// Entries returns a page of those, in order.
func (s *Service) Entries(ctx context.Context, who contracts.Actor, id string, request paging.Request) (page contracts.Page[ReleasedEntry], err error) {
	all, _, err := s.Open(ctx, who, id)
	if err != nil {
		return page, err
	}
	found, err := paging.Of("release "+id, request, all, OrderOf)
	named, failure := s.Content.Summaries(ctx, who, content.IDsByCollection(found.Items))
	page.NextCursor = found.NextCursor
	page.Items = contracts.Map(found.Items, func(item contracts.ReleaseEntry) ReleasedEntry {
		shown := ReleasedEntry{ID: item.EntryID, Action: item.Action, Problem: item.Problem}
		if summary, exists := named[item.EntryID]; exists {
			shown.Entry = &summary
		}
		return shown
	})
	return page, cmp.Or(err, failure)
}

// OrderOf is an entry's position, as a text that sorts.
func OrderOf(item contracts.ReleaseEntry) string { return fmt.Sprintf("%010d", item.Position) }
