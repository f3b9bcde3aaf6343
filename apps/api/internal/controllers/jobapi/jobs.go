// Package jobapi serves the jobs that the queue gave up on.
package jobapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/failures"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Scope picks whose jobs.
type Scope struct {
	Instance bool `query:"instance" doc:"For instance owners: the jobs that belong to no site."`
}

type listInput struct {
	Scope
	Cursor string           `query:"cursor"`
	Limit  rest.OptionalInt `query:"limit" doc:"1 to 100; 50 unless given."`
}

type jobInput struct {
	Scope
	ID string `path:"job"`
}

// Register adds the routes.
func Register(api *rest.API, service *failures.Service) {
	g := api.Group("Jobs", "Background work whose last attempt failed.")
	rest.Staff(g, rest.On("GET /api/failed-jobs", "listFailedJobs", "List the failed jobs, newest first"),
		func(ctx context.Context, who contracts.Actor, in *listInput) (contracts.Page[contracts.FailedJob], error) {
			return service.List(ctx, who, in.Instance, paging.Request{Cursor: in.Cursor, Limit: in.Limit.Ptr()})
		})
	rest.Staff(g, rest.On("POST /api/failed-jobs/{job}/retry", "retryJob", "Try a job once more; if it fails, it is listed anew"),
		func(ctx context.Context, who contracts.Actor, in *jobInput) (rest.Done, error) {
			return rest.Finished(service.Retry(ctx, who, in.Instance, in.ID))
		})
	rest.Staff(g, rest.On("DELETE /api/failed-jobs/{job}", "dismissJob", "Forget a failed job"),
		func(ctx context.Context, who contracts.Actor, in *jobInput) (rest.Done, error) {
			return rest.Finished(service.Dismiss(ctx, who, in.Instance, in.ID))
		})
}
