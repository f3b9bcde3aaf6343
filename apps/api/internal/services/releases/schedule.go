package releases

import (
	"cmp"
	"context"
	"errors"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// PublishJob is the kind of job that publishes a scheduled release.
const PublishJob = "release.publish"

// Due is the payload of a PublishJob.
type Due struct {
	SiteID    string         `json:"siteId"`
	ReleaseID string         `json:"releaseId"`
	At        contracts.Time `json:"at"`
}

// Timing is a request to publish later.
type Timing struct {
	ScheduledAt string `json:"scheduledAt" doc:"A future time, with Z or an offset."`
}

// Schedule has the release published at a future time, with the drafts as they then are. It must be valid now too.
func (s *Service) Schedule(ctx context.Context, who contracts.Actor, id string, input Timing) (ReleaseItem, error) {
	return s.change(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		var issues contracts.Issues
		at := issues.Time("scheduledAt", input.ScheduledAt)
		if len(issues) > 0 || !at.After(s.Now()) {
			return cmp.Or(issues.Err(), contracts.Invalid("scheduledAt", "must be in the future"))
		}
		problems, err := s.attempt(ctx, who, release, false)
		if err := cmp.Or(err, refusalOf("It was not scheduled", problems)); err != nil {
			return err
		}
		release.Status, release.ScheduledAt = contracts.ReleaseIsScheduled, at
		return cmp.Or(s.blame(ctx, *release, nil), s.enqueue(ctx, *release), s.save(ctx, who, release, contracts.ReleaseScheduled, contracts.Details{"scheduledAt": at}))
	})
}

func (s *Service) enqueue(ctx context.Context, release contracts.Release) error {
	return s.Jobs.Enqueue(ctx, contracts.Job{Kind: PublishJob, Payload: Due{release.SiteID, release.ID, release.ScheduledAt}, RunAt: release.ScheduledAt})
}

// Resume leaves a job for each scheduled release of a site that has come from an archive. It checks no permission.
func (s *Service) Resume(ctx context.Context, siteID string) error {
	waiting, err := s.Store.Under(ctx, siteID, string(contracts.ReleaseIsScheduled))
	for i := 0; i < len(waiting) && err == nil; i++ {
		err = s.enqueue(ctx, waiting[i])
	}
	return err
}

// Unschedule cancels a schedule.
func (s *Service) Unschedule(ctx context.Context, who contracts.Actor, id string) (ReleaseItem, error) {
	return s.change(ctx, who, id, func(ctx context.Context, release *contracts.Release) error {
		if release.Status != contracts.ReleaseIsScheduled {
			return nil
		}
		release.Status, release.ScheduledAt = contracts.ReleaseIsOpen, contracts.Time{}
		return s.save(ctx, who, release, contracts.ReleaseUnscheduled, nil)
	})
}

var errNotDue = errors.New("the schedule was moved or cancelled")

// PublishDue does a PublishJob. The release's own scheduledAt is the truth, so a job that runs twice does nothing.
func (s *Service) PublishDue(ctx context.Context, due Due) error {
	who := contracts.Scheduler(due.SiteID)
	_, err := s.behindCurtain(ctx, who, due.ReleaseID, func(ctx context.Context, release *contracts.Release) error {
		if release.ScheduledAt != due.At {
			return errNotDue
		}
		problems, err := s.attempt(ctx, who, release, true)
		reason := describe(problems)
		if refusal, refused := contracts.AsRefusal(err); refused && refusal.Code == contracts.Conflict {
			reason, err = refusal.Message, nil
		}
		if err != nil || reason == "" {
			return err
		}
		release.Status, release.ScheduledAt = contracts.ReleaseHasFailed, contracts.Time{}
		return cmp.Or(s.blame(ctx, *release, problems), s.save(ctx, who, release, contracts.ReleaseFailed, contracts.Details{"reason": reason}))
	})
	if refusal, refused := contracts.AsRefusal(err); errors.Is(err, errNotDue) || refused && refusal.Code.Kind == contracts.KindNotFound {
		return nil
	}
	return err
}

// blame writes each problem beside its entry, and clears the others'.
func (s *Service) blame(ctx context.Context, release contracts.Release, problems []content.Problem) error {
	messages := map[string]contracts.NullString{}
	for _, problem := range problems {
		messages[problem.ID] = contracts.NullString(problem.Message)
	}
	all, err := s.Store.Entries(ctx, release)
	all = contracts.Where(all, func(item contracts.ReleaseEntry) bool { return item.Problem != messages[item.EntryID] })
	for i := range all {
		all[i].Problem = messages[all[i].EntryID]
	}
	return cmp.Or(err, s.Store.SaveEntries(ctx, all))
}
