// Package failures keeps the jobs that the queue gave up on, until somebody tries them again or lets them go.
package failures

import (
	"cmp"
	"context"
	"encoding/json"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxReasonBytes = 2000

// Store holds failed jobs. An empty site id stands for the instance.
type Store interface {
	Insert(ctx context.Context, job contracts.FailedJob) error
	List(ctx context.Context, siteID, beforeID string, limit int) ([]contracts.FailedJob, error)
	Take(ctx context.Context, siteID, id string) (contracts.FailedJob, bool, error)
}

// Service manages failed jobs. A site's admins see their site's, and instance owners the rest too.
type Service struct {
	contracts.Kernel
	Store Store
	Jobs  contracts.Jobs
}

// Record keeps a job whose last attempt has failed.
func (s *Service) Record(ctx context.Context, job contracts.FailedJob) error {
	reason := strings.ReplaceAll(job.Reason, "\x00", "")
	job.ID, job.FailedAt, job.Reason = contracts.NewID(), s.Now(), strings.ToValidUTF8(reason[:min(len(reason), maxReasonBytes)], "")
	return s.InInstance(ctx, func(ctx context.Context) error {
		if err := s.Store.Insert(ctx, job); err != nil {
			return err
		}
		return s.emit(ctx, contracts.Actor{Via: contracts.ViaScheduler}, contracts.JobFailed, job)
	})
}

func scope(who contracts.Actor, instance bool) (siteID string, permission contracts.Permission) {
	if instance {
		return "", contracts.InstanceManage
	}
	return who.SiteID, contracts.JobsManage
}

// List returns a page of the failed jobs of the actor's site, or of those that belong to none, newest first.
func (s *Service) List(ctx context.Context, who contracts.Actor, instance bool, request paging.Request) (page contracts.Page[contracts.FailedJob], err error) {
	siteID, permission := scope(who, instance)
	var issues contracts.Issues
	size := issues.PageSize(request.Limit)
	if err := cmp.Or(s.Require(who, permission), issues.Err()); err != nil {
		return page, err
	}
	page, err = paging.Read("failed-jobs", request.Cursor, size, func(job contracts.FailedJob) string { return job.ID }, func(after string, limit int) ([]contracts.FailedJob, error) {
		return s.Store.List(ctx, siteID, after, limit)
	})
	// An error's text may tell of the server's disks and hosts.
	for i := 0; i < len(page.Items) && !s.Grants(who, contracts.InstanceManage); i++ {
		page.Items[i].Reason = ""
	}
	return page, err
}

// Retry puts a job back in the queue. Handlers are idempotent, so one that is no longer needed does nothing.
func (s *Service) Retry(ctx context.Context, who contracts.Actor, instance bool, id string) error {
	return s.take(ctx, who, instance, id, func(ctx context.Context, job contracts.FailedJob) error {
		// One attempt, since somebody is waiting to see what comes of it.
		if err := s.Jobs.Enqueue(ctx, contracts.Job{Kind: job.Kind, Payload: json.RawMessage(job.Payload), MaxAttempts: 1}); err != nil {
			return err
		}
		return s.emit(ctx, who, contracts.JobRetried, job)
	})
}

// Dismiss forgets a failed job.
func (s *Service) Dismiss(ctx context.Context, who contracts.Actor, instance bool, id string) error {
	return s.take(ctx, who, instance, id, func(ctx context.Context, job contracts.FailedJob) error {
		return s.emit(ctx, who, contracts.JobDismissed, job)
	})
}

func (s *Service) take(ctx context.Context, who contracts.Actor, instance bool, id string, then func(context.Context, contracts.FailedJob) error) error {
	siteID, permission := scope(who, instance)
	return s.WriteInstance(ctx, who, permission, func(ctx context.Context) error {
		job, found, err := s.Store.Take(ctx, siteID, id)
		if err != nil || !found {
			return cmp.Or(err, contracts.ErrNoSuch("failed job"))
		}
		return then(ctx, job)
	})
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, job contracts.FailedJob) error {
	return s.Emit(ctx, contracts.Change{Action: action, By: who.In(string(job.SiteID)), TargetID: job.ID, Details: contracts.Details{"kind": job.Kind}})
}
