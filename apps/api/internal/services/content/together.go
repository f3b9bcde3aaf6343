package content

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Problem is why an entry keeps a release from going out, or from being undone.
type Problem struct {
	Collection string `json:"collection" doc:"Empty, as the title is, if it is closed to you."`
	ID         string `json:"id"`
	Title      string `json:"title"`
	Code       string `json:"code"`
	Message    string `json:"message"`
}

// step is what is done to one entry of a release.
type step func(context.Context, *target, contracts.ReleaseEntry) error

// Release publishes and unpublishes some entries in the transaction of ctx, in order, and hands over what
// each replaced. It goes on after a refusal so as to name them all, and then the caller must roll back.
// Edit locks do not hold it up, as they do not a schedule.
func (s *Service) Release(ctx context.Context, who contracts.Actor, all []contracts.ReleaseEntry, keep func(contracts.ReleaseEntry, contracts.Replaced) error) ([]Problem, error) {
	now := s.Now()
	return s.together(ctx, who, all, func(ctx context.Context, t *target, item contracts.ReleaseEntry) error {
		if item.Action == contracts.ToUnpublish && !t.IsLive() {
			return s.unschedule(ctx, t)
		}
		if item.Action == contracts.ToPublish && t.IsLive() && t.draft == nil {
			return nil
		}
		replaced, err := s.replacedBy(ctx, t)
		if err != nil {
			return err
		}
		if item.Action == contracts.ToUnpublish {
			// Its parts may be edited while it is down, which no mark would show.
			if replaced.Parts, err = s.partsOf(ctx, t); err == nil {
				replaced.Links, err = nil, s.unpublish(ctx, t)
			}
		} else {
			err = s.checkAndPublish(ctx, t, cmp.Or(t.edited().PublishedAt, now))
		}
		if err != nil {
			return err
		}
		return keep(item, replaced)
	})
}

// readAhead is how many entries are read at once, each of which may be some megabytes.
const readAhead = 25

func (s *Service) together(ctx context.Context, who contracts.Actor, all []contracts.ReleaseEntry, do step) (problems []Problem, _ error) {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	view := s.view(schema, who)
	for rest := all; len(rest) > 0 && err == nil; {
		var targets []*target
		targets, err = s.nextTargets(ctx, view, rest[:min(len(rest), readAhead)])
		for i := 0; i < len(targets) && err == nil; i++ {
			problem := Problem{ID: rest[i].EntryID}
			err = s.takeStep(ctx, targets[i], rest[i], &problem, do)
			if refusal, refused := contracts.AsRefusal(err); refused {
				problem.Code, problem.Message = refusal.Code.Name, refusal.Message
				problems, err = append(problems, problem), nil
			}
		}
		rest = rest[len(targets):]
	}
	return problems, err
}

// nextTargets reads the first of some entries, up to one whose translation is among them: that may be changed before its turn.
// One that has been deleted has no id.
func (s *Service) nextTargets(ctx context.Context, view entries.View, items []contracts.ReleaseEntry) (targets []*target, _ error) {
	byID, groups := map[string]*target{}, map[string]bool{}
	for collectionID, ids := range IDsByCollection(items) {
		c, _ := view.Schema.CollectionByID(collectionID)
		found, err := s.targetsOf(ctx, view, c, ids)
		if err != nil {
			return nil, err
		}
		for _, t := range found {
			byID[t.ID] = t
		}
	}
	for _, item := range items {
		t := byID[item.EntryID]
		if t == nil {
			t = &target{who: view.Who}
			t.collection, _ = view.Schema.CollectionByID(item.CollectionID)
		} else if groups[t.TranslationGroup] {
			break
		}
		targets, groups[t.TranslationGroup], t.release = append(targets, t), true, item.ReleaseID
	}
	return targets, nil
}

// takeStep fills in as much of a problem's name as the actor may know.
func (s *Service) takeStep(ctx context.Context, t *target, item contracts.ReleaseEntry, name *Problem, do step) error {
	sight, _ := entries.SightOf(s.Policy, t.who, t.collection)
	if !sight.Drafts {
		return contracts.Forbidden.Errorf("This entry is in a collection that is closed to you.")
	}
	switch name.Collection, name.Title = sight.Slug, contracts.Excerpt(sight.TitleOf(t.working())); {
	case t.ID == "":
		return contracts.NotFound.Errorf("This entry has been deleted.")
	case t.InTrash():
		return contracts.NotFound.Errorf("This entry is in the trash.")
	}
	if err := s.authorize(t, toPublish()); err != nil {
		return err
	}
	return do(ctx, t, item)
}

// replacedBy is what publishing the entry would take from readers.
func (s *Service) replacedBy(ctx context.Context, t *target) (was contracts.Replaced, err error) {
	was = contracts.Replaced{Live: t.IsLive(), Slug: t.Slug, PublishedAt: t.PublishedAt, Values: contracts.Data{}, Types: map[string]string{}, Links: map[string][]string{}}
	seen, fields := t.Entry, t.collection.Stored
	if !t.IsLive() {
		fields = t.collection.Shared()
		seen, err = s.LiveTranslation(ctx, t.collection, t.Entry)
	}
	for i := 0; i < len(fields) && seen.IsLive(); i++ {
		was.Values[fields[i].ID], was.Types[fields[i].ID] = seen.Data[fields[i].Slug], fields[i].Type
	}
	for _, f := range t.collection.References() {
		if _, edited := t.selections()[f.ID]; edited && err == nil {
			was.Links[f.ID], err = s.linked(ctx, t, f.End)
		}
	}
	if t.heldParts() != nil && err == nil {
		was.Parts, err = s.partsOf(ctx, t)
	}
	return was, err
}

// LiveMarks returns that of each of some entries that exists, by id. It checks no permission.
func (s *Service) LiveMarks(ctx context.Context, siteID string, all []contracts.ReleaseEntry) (map[string]string, error) {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: siteID})
	marks := make(map[string]string, len(all))
	for collectionID, ids := range IDsByCollection(all) {
		c, _ := schema.CollectionByID(collectionID)
		for some := range slices.Chunk(ids, 500) {
			if err != nil {
				return nil, err
			}
			var found []contracts.Entry
			found, err = s.Entries.ByIDs(ctx, c.Only(func(contracts.Field) bool { return false }), some)
			for _, e := range found {
				marks[e.ID] = e.LiveMark()
			}
		}
	}
	return marks, err
}

// IDsByCollection groups the ids of a release's entries under those of their collections.
func IDsByCollection(all []contracts.ReleaseEntry) map[string][]string {
	ids := map[string][]string{}
	for _, item := range all {
		ids[item.CollectionID] = append(ids[item.CollectionID], item.EntryID)
	}
	return ids
}
