package accountrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Devices holds the devices that wait to be approved. Until then they belong to no site.
type Devices struct{ *db.DB }

func (r Devices) table() db.Table[contracts.DeviceRequest] {
	return db.Table[contracts.DeviceRequest]{DB: r.DB, Name: "_pilcrow_device_requests"}
}

// Save stores a request, new or changed.
func (r Devices) Save(ctx context.Context, request contracts.DeviceRequest) error {
	return r.table().Save(ctx, "secret_hash", request)
}

// ByHash finds a request by the device's secret.
func (r Devices) ByHash(ctx context.Context, secretHash string) (contracts.DeviceRequest, bool, error) {
	return r.table().One(ctx, "secret_hash = ?", secretHash)
}

// ByUserCode finds a request by the code that a person types.
func (r Devices) ByUserCode(ctx context.Context, userCode string) (contracts.DeviceRequest, bool, error) {
	return r.table().One(ctx, "user_code = ?", userCode)
}

// Delete removes a request.
func (r Devices) Delete(ctx context.Context, secretHash string) error {
	_, err := r.table().Delete(ctx, "secret_hash = ?", secretHash)
	return err
}

// Sweep removes expired requests.
func (r Devices) Sweep(ctx context.Context, now contracts.Time) error {
	_, err := r.table().Delete(ctx, "expires_at < ?", now)
	return err
}
