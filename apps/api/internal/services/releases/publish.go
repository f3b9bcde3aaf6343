package releases

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Verdict says whether a release could go out now.
type Verdict struct {
	Valid    bool              `json:"valid"`
	Problems []content.Problem `json:"problems"`
}

// Validate publishes the release and rolls that back, so it also finds two entries that want one slug.
func (s *Service) Validate(ctx context.Context, who contracts.Actor, id string) (verdict Verdict, err error) {
	_, err = s.change(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		problems, err := s.attempt(ctx, who, release, false)
		verdict = Verdict{len(problems) == 0, append([]content.Problem{}, problems...)}
		return err
	})
	return verdict, err
}

// Publish has every entry of the release go live, or none.
func (s *Service) Publish(ctx context.Context, who contracts.Actor, id string) (ReleaseItem, error) {
	return s.behindCurtain(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		problems, err := s.attempt(ctx, who, release, true)
		return cmp.Or(err, refusalOf("Nothing was published", problems))
	})
}

// behindCurtain is change for one that readers will see.
func (s *Service) behindCurtain(ctx context.Context, who contracts.Actor, id string, fn func(context.Context, *contracts.Release) error) (ReleaseItem, error) {
	raise := func() {}
	defer func() { raise() }()
	return s.change(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		err := fn(ctx, release)
		if err == nil {
			raise = s.Curtain.Lower(who.SiteID)
		}
		return err
	})
}

// attempt publishes a release. That is rolled back if there are problems, or if it is not for real.
func (s *Service) attempt(ctx context.Context, who contracts.Actor, release *contracts.Release, forReal bool) (problems []content.Problem, _ error) {
	all, err := s.Store.Entries(ctx, *release)
	if err := cmp.Or(err, checkUnpublished(release)); err != nil {
		return nil, err
	}
	if len(all) == 0 {
		return nil, contracts.Conflict.Errorf("This release has no entries.")
	}
	err = s.Try(ctx, func(ctx context.Context) (err error) {
		changed := map[string]bool{}
		problems, err = s.Content.Release(ctx, who, all, func(item contracts.ReleaseEntry, replaced contracts.Replaced) error {
			if changed[item.EntryID] = true; !forReal {
				return nil
			}
			return s.Store.Keep(ctx, item, replaced)
		})
		if err != nil || len(problems) > 0 || !forReal {
			return cmp.Or(err, contracts.ErrRehearsed)
		}
		return s.record(ctx, who, release, all, changed)
	})
	return problems, contracts.UnlessRehearsed(err)
}

// record reads the marks last, since publishing one translation can change another.
func (s *Service) record(ctx context.Context, who contracts.Actor, release *contracts.Release, all []contracts.ReleaseEntry, changed map[string]bool) error {
	marks, err := s.Content.LiveMarks(ctx, who.SiteID, all)
	for i, item := range all {
		if all[i].Problem, all[i].Outcome = "", ""; changed[item.EntryID] {
			all[i].Outcome = marks[item.EntryID]
		}
	}
	if err := cmp.Or(err, s.Store.SaveEntries(ctx, all)); err != nil {
		return err
	}
	release.Status, release.ScheduledAt, release.PublishedAt = contracts.ReleaseIsPublished, contracts.Time{}, s.Now()
	return s.save(ctx, who, release, contracts.ReleasePublished, contracts.Details{"entries": len(changed)})
}

// Undoing says how to undo a release.
type Undoing struct {
	SkipChanged bool `json:"skipChanged,omitempty" doc:"Leave as they are the entries that readers have seen change since, and undo the rest."`
}

// Undo gives readers back what a release replaced, in one transaction. What it published stays as drafts.
func (s *Service) Undo(ctx context.Context, who contracts.Actor, id string, input Undoing) (ReleaseItem, error) {
	return s.behindCurtain(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		if release.Status != contracts.ReleaseIsPublished {
			return contracts.Conflict.Errorf("This release is not published.")
		}
		all, noEntries := s.Store.Entries(ctx, *release)
		marks, noMarks := s.Content.LiveMarks(ctx, who.SiteID, all)
		if err := cmp.Or(noEntries, noMarks); err != nil {
			return err
		}
		hasMoved := func(item contracts.ReleaseEntry) bool { return marks[item.EntryID] != item.Outcome }
		all = contracts.Where(all, func(item contracts.ReleaseEntry) bool {
			return item.Outcome != "" && (!input.SkipChanged || !hasMoved(item))
		})
		slices.Reverse(all)
		problems, err := s.Content.Revert(ctx, who, all, func(item contracts.ReleaseEntry) (contracts.Replaced, error) {
			if hasMoved(item) {
				return contracts.Replaced{}, contracts.Conflict.Errorf("Readers have seen this entry change since the release. Send skipChanged to leave it as it is.")
			}
			return s.Store.Kept(ctx, item)
		})
		if err := cmp.Or(err, refusalOf("Nothing was undone", problems)); err != nil {
			return err
		}
		release.Status, release.PublishedAt = contracts.ReleaseIsUndone, contracts.Time{}
		return cmp.Or(s.Store.Forget(ctx, *release), s.save(ctx, who, release, contracts.ReleaseUndone, contracts.Details{"entries": len(all)}))
	})
}

func refusalOf(outcome string, problems []content.Problem) error {
	if len(problems) == 0 {
		return nil
	}
	return contracts.ReleaseInvalid.Errorf("%s. %s", outcome, describe(problems)).With(map[string][]content.Problem{"problems": problems})
}

func describe(problems []content.Problem) string {
	const named = 3
	lines := contracts.Map(problems[:min(len(problems), named)], func(p content.Problem) string {
		name := strings.TrimPrefix(p.Collection+"/"+p.ID, "/")
		if p.Title != "" {
			name = fmt.Sprintf("%q (%s)", p.Title, name)
		}
		return name + ": " + strings.TrimSuffix(p.Message, ".") + "."
	})
	if len(problems) > named {
		lines = append(lines, fmt.Sprintf("%d more entries have problems.", len(problems)-named))
	}
	return strings.Join(lines, " ")
}
