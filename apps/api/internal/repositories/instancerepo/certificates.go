package instancerepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Certificates holds sealed certificates, keys and pending challenges by name.
type Certificates struct{ *db.DB }

// Get implements certificates.Store.
func (r Certificates) Get(ctx context.Context, name string) (sealed string, found bool, err error) {
	found, err = db.Found(r.Conn(ctx).QueryRowContext(ctx, "SELECT sealed FROM _pilcrow_certificates WHERE name = ?", name).Scan(&sealed))
	return sealed, found, err
}

// Put implements certificates.Store.
func (r Certificates) Put(ctx context.Context, name, sealed string) error {
	return r.write(ctx, "INSERT INTO _pilcrow_certificates (name, sealed) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET sealed = excluded.sealed", name, sealed)
}

// Delete implements certificates.Store.
func (r Certificates) Delete(ctx context.Context, name string) error {
	return r.write(ctx, "DELETE FROM _pilcrow_certificates WHERE name = ?", name)
}

func (r Certificates) write(ctx context.Context, statement string, args ...any) error {
	return r.InInstance(ctx, func(ctx context.Context) error {
		_, err := r.Conn(ctx).ExecContext(ctx, statement, args...)
		return err
	})
}
