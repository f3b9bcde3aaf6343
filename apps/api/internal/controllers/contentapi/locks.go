package contentapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// LockRequest asks for an edit lock.
type LockRequest struct {
	Takeover bool `json:"takeover,omitempty" doc:"Take it from whoever holds it."`
}

// LockRelease says whether you held the lock.
type LockRelease struct {
	Released bool `json:"released"`
}

func registerLocks(g rest.Group, service *content.Service) {
	rest.Staff(g, rest.On("GET "+entryPath+"/lock", "getLock", "See who has an entry open"),
		func(ctx context.Context, who contracts.Actor, in *EntryPath) (content.LockStatus, error) {
			return service.Lock(ctx, who, in.Ref())
		})
	rest.Staff(g, rest.On("POST "+entryPath+"/lock", "acquireLock", "Take or renew the edit lock, or learn who holds it"),
		func(ctx context.Context, who contracts.Actor, in *entryInput[*LockRequest]) (content.LockStatus, error) {
			return service.AcquireLock(ctx, who, in.Ref(), rest.OrZero(in.Body).Takeover)
		})
	rest.Staff(g, rest.On("DELETE "+entryPath+"/lock", "releaseLock", "Give up your edit lock"),
		func(ctx context.Context, who contracts.Actor, in *EntryPath) (LockRelease, error) {
			released, err := service.ReleaseLock(ctx, who, in.Ref())
			return LockRelease{released}, err
		})
}
