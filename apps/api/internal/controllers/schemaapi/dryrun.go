package schemaapi

import (
	"context"
	"net/http"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Rehearsal is the parameter of a change that can be tried out.
type Rehearsal struct {
	DryRun bool `query:"dryRun" doc:"Report what the change would do to existing entries, and keep nothing."`
}

// Outcome is the reply to such a change: what it made, or with dryRun the report.
type Outcome[T any] struct {
	Item    *T             `json:"item,omitempty"`
	Success bool           `json:"success,omitempty" doc:"Of a deletion."`
	DryRun  *schema.DryRun `json:"dryRun,omitempty"`
	created bool
}

// HTTPStatus implements rest.StatusChooser.
func (o Outcome[T]) HTTPStatus() int {
	if o.created {
		return http.StatusCreated
	}
	return http.StatusOK
}

// attempt makes a change to a collection or one of its fields, or rehearses it.
func attempt[T any](ctx context.Context, service *schema.Service, who contracts.Actor, at FieldPath, r Rehearsal, change func(context.Context) (Outcome[T], error)) (Outcome[T], error) {
	if !r.DryRun {
		return change(ctx)
	}
	report, err := service.Rehearse(ctx, who, at.Collection, at.Field, func(ctx context.Context) error {
		_, err := change(ctx)
		return err
	})
	return Outcome[T]{DryRun: &report}, err
}
