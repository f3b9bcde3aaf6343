package content

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Working is an entry as it would be if it were published now, with the fields that the actor sees.
type Working struct {
	Collection contracts.Collection
	contracts.Entry
	// Links is what each edited reference field would hold, by field id.
	Links map[string][]string
}

// Working returns that of an entry.
func (s *Service) Working(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (w Working, err error) {
	err = s.inspect(ctx, who, ref, func(t *target) (err error) {
		w, err = s.workingOf(ctx, t)
		return err
	})
	return w, err
}

// WorkingAll returns that of each of some entries of a collection that is not in the trash.
func (s *Service) WorkingAll(ctx context.Context, who contracts.Actor, collection string, ids []string) (all []Working, err error) {
	err = s.browse(ctx, who, contracts.ContentReadDrafts, collection, func(view entries.View, sight entries.Sight) error {
		targets, err := s.targetsOf(ctx, view, sight.Collection, ids)
		targets = contracts.Where(targets, func(t *target) bool { return !t.InTrash() })
		all = make([]Working, len(targets))
		for i := 0; i < len(targets) && err == nil; i++ {
			all[i], err = s.workingOf(ctx, targets[i])
		}
		return err
	})
	return all, err
}

func (s *Service) workingOf(ctx context.Context, t *target) (w Working, err error) {
	w = Working{t.collection, t.edited(), map[string][]string{}}
	w.Data, w.Slug, w.LiveUpdatedAt = t.working(), cmp.Or(t.stagedSlug(), t.Slug), t.UpdatedAt
	for _, f := range t.collection.References() {
		if _, edited := t.selections()[f.ID]; edited && err == nil {
			w.Links[f.ID], err = s.workingLinks(ctx, t, f)
		}
	}
	return w, err
}
