package content

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Publication is a request to publish.
type Publication struct {
	PublishedAt string `json:"publishedAt,omitempty" doc:"Without it, the date of first publication stays."`
	Guard
}

// Publish makes the entry's draft live: status, slug and values together.
func (s *Service) Publish(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, input Publication) (EntryResult, error) {
	return s.change(ctx, who, ref, toPublish(), input.Guard, func(ctx context.Context, t *target) error {
		var issues contracts.Issues
		at := cmp.Or(issues.Time("publishedAt", input.PublishedAt), t.edited().PublishedAt, s.Now())
		if len(issues) > 0 || t.IsLive() && t.draft == nil && t.ScheduledAt.IsZero() && at == t.PublishedAt {
			return issues.Err()
		}
		if input.PublishedAt != "" && at != t.edited().PublishedAt && t.collection.Review == contracts.ReviewIsRequired {
			return contracts.ReviewRequired.Errorf("The date is reviewed with the rest of an entry of %s. Save it first.", t.collection.Slug)
		}
		return s.checkAndPublish(ctx, t, at)
	})
}

func (s *Service) checkAndPublish(ctx context.Context, t *target, at contracts.Time) error {
	slug, err := s.checkPublishable(ctx, t)
	if err != nil {
		return err
	}
	return s.publish(ctx, t, slug, at)
}

// checkPublishable holds the draft to today's rules, and returns the slug it would have. It changes nothing.
func (s *Service) checkPublishable(ctx context.Context, t *target) (slug contracts.NullString, err error) {
	var issues contracts.Issues
	data := t.working()
	checkWhole(t.collection, data, &issues)
	if slug = cmp.Or(t.stagedSlug(), t.Slug); slug == "" {
		if slug, err = s.deriveSlug(ctx, t, data); err != nil {
			return "", err
		}
	}
	if slug == "" && t.collection.Routable {
		issues.Add("slug", contracts.IssueRequired, "is required to publish; give the entry a slug or a title")
	}
	_, err = s.settle(ctx, t, t.selections(), true)
	return slug, cmp.Or(issues.Err(), err, s.checkSlugFree(ctx, t, slug), s.checkStorable(ctx, t, data), s.checkApproved(ctx, t))
}

func (s *Service) publish(ctx context.Context, t *target, slug contracts.NullString, publishedAt contracts.Time) error {
	details := contracts.Details{}
	if t.Slug != slug && t.Slug != "" {
		details["previousSlug"] = t.Slug
	}
	if err := cmp.Or(s.link(ctx, t, t.selections()), s.setParts(ctx, t, t.heldParts())); err != nil {
		return err
	}
	t.Data, t.Slug, t.BaseRevisionID = t.working(), slug, cmp.Or(t.DraftRevisionID, t.BaseRevisionID)
	t.dropDraft()
	if err := s.recordBase(ctx, t); err != nil {
		return err
	}
	t.Status, t.PublishedAt, t.LiveUpdatedAt, t.ScheduledAt = contracts.Published, publishedAt, s.Now(), contracts.Time{}
	details["revisionId"] = t.BaseRevisionID
	return s.save(ctx, t, contracts.ContentPublished, details)
}

// Unpublish takes an entry from its readers, and cancels any schedule. Its values stay as a draft.
func (s *Service) Unpublish(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, guard Guard) (EntryResult, error) {
	return s.change(ctx, who, ref, toPublish(), guard, s.unpublish)
}

func (s *Service) unpublish(ctx context.Context, t *target) (err error) {
	if !t.IsLive() {
		return s.unschedule(ctx, t)
	}
	t.Status, t.ScheduledAt = contracts.Draft, contracts.Time{}
	if t.draft == nil && t.collection.Has(contracts.FeatureRevisions) {
		err = s.stage(ctx, t, edit{data: t.Data, slug: t.Slug}, false)
	} else {
		err = s.mirrorDraft(ctx, t)
	}
	if err != nil {
		return err
	}
	return s.save(ctx, t, contracts.ContentUnpublished, nil)
}
