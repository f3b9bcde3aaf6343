package content

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// PublishJob is the kind of job that publishes a scheduled entry.
const PublishJob = "content.publish"

// DuePublication is the payload of a PublishJob.
type DuePublication struct {
	SiteID       string         `json:"siteId"`
	CollectionID string         `json:"collectionId"`
	EntryID      string         `json:"entryId"`
	At           contracts.Time `json:"at"`
}

// Schedule is a request to publish later.
type Schedule struct {
	ScheduledAt string `json:"scheduledAt" doc:"A future time, with Z or an offset."`
	Guard
}

// Schedule has the entry's draft, as it then is, published at a future time.
func (s *Service) Schedule(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, input Schedule) (EntryResult, error) {
	return s.change(ctx, who, ref, toPublish(), input.Guard, func(ctx context.Context, t *target) error {
		if t.collection.Has(contracts.FeatureNoScheduling) {
			return contracts.Invalid("scheduledAt", "cannot be set: scheduling is turned off for %s", t.collection.Slug)
		}
		at, err := contracts.ParseTime(input.ScheduledAt)
		if err != nil {
			return contracts.ValidationError.At("scheduledAt", contracts.IssueInvalidFormat, "%v", err)
		}
		if !at.After(s.Now()) {
			return contracts.Invalid("scheduledAt", "must be in the future")
		}
		// Somebody is here to mend it now, and may not be then.
		if _, err := s.checkPublishable(ctx, t); err != nil {
			return err
		}
		if t.ScheduledAt = at; !t.IsLive() {
			t.Status = contracts.Scheduled
		}
		if err := s.Reschedule(ctx, contracts.EntryChanged{Entry: t.Entry, Schema: t.collection}); err != nil {
			return err
		}
		return s.saveSameVersion(ctx, t, contracts.ContentScheduled, contracts.Details{"scheduledAt": at})
	})
}

// Reschedule leaves the job for an entry's schedule, if it has one. It checks no permission.
func (s *Service) Reschedule(ctx context.Context, event contracts.EntryChanged) error {
	c, e := event.Schema, event.Entry
	if e.ScheduledAt.IsZero() {
		return nil
	}
	return s.Jobs.Enqueue(ctx, contracts.Job{Kind: PublishJob, Payload: DuePublication{c.SiteID, c.ID, e.ID, e.ScheduledAt}, RunAt: e.ScheduledAt})
}

// Unschedule cancels a schedule.
func (s *Service) Unschedule(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, guard Guard) (EntryResult, error) {
	return s.change(ctx, who, ref, toPublish(), guard, s.unschedule)
}

func (s *Service) unschedule(ctx context.Context, t *target) error {
	if t.ScheduledAt.IsZero() {
		return nil
	}
	t.clearSchedule()
	return s.saveSameVersion(ctx, t, contracts.ContentUnscheduled, nil)
}

func (t *target) clearSchedule() {
	if t.ScheduledAt = (contracts.Time{}); t.Status == contracts.Scheduled {
		t.Status = contracts.Draft
	}
}

// PublishDue does a PublishJob. The entry's own scheduledAt is the truth, so a job
// that runs twice, or whose schedule was moved or cancelled, does nothing.
func (s *Service) PublishDue(ctx context.Context, due DuePublication) error {
	err := s.InSite(ctx, due.SiteID, func(ctx context.Context) error {
		schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: due.SiteID})
		c, exists := schema.CollectionByID(due.CollectionID)
		if !exists {
			return err
		}
		t, err := s.load(ctx, s.view(schema, contracts.Scheduler(due.SiteID)), c, contracts.EntryRef{Key: due.EntryID}, outsideTrash)
		if err != nil || t.ScheduledAt != due.At {
			return err
		}
		slug, err := s.checkPublishable(ctx, t)
		if refusal, refused := contracts.AsRefusal(err); refused {
			t.clearSchedule()
			return s.saveSameVersion(ctx, t, contracts.ContentScheduleFailed, contracts.Details{"code": refusal.Code.Name, "reason": refusal.Message})
		}
		if err != nil {
			return err
		}
		return s.publish(ctx, t, slug, cmp.Or(t.edited().PublishedAt, due.At))
	})
	if refusal, refused := contracts.AsRefusal(err); refused && refusal.Code.Kind == contracts.KindNotFound {
		return nil
	}
	return err
}
