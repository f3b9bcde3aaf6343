package app

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/adapters/passkeys"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/adapters/telemetry"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/access"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/ratelimit"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// The files in the data directory.
const (
	DatabaseFile = "pilcrow.db"
	secretFile   = "secret.key"
)

// infrastructure is what can fail to open.
type infrastructure struct {
	mailer      *email.Mailer
	storage     storage.Store
	model       *ai.Client
	policy      *access.Policy
	passkeys    *passkeys.Verifier
	secret      string
	box         *secrets.Box
	db          *db.DB
	queue       queue.Queue
	compiled    map[string]plugin.Plugin
	sandboxes   *jsbox.Pool
	backupStore func() (storage.Store, error)
	// redis and metrics are nil unless they are configured.
	redis    *ratelimit.Redis
	metrics  *telemetry.Metrics
	watchers []watcher

	closers []func(context.Context) error
}

// open checks settings first, so that a bad one is reported before anything is created.
func (in *infrastructure) open(ctx context.Context, options Options) (err error) {
	settings, drivers := options.Config, options.Drivers
	if drivers.Queue == nil {
		return errors.New("this binary was built without a queue driver")
	}
	if in.mailer, err = email.Open(drivers.Email, settings.Email.DriverURL, settings.Email.ByDomain, email.Options{Logger: options.Logger}); err != nil {
		return fmt.Errorf("PILCROW_EMAIL or PILCROW_EMAIL_DOMAINS: %w", err)
	}
	in.onClose(in.mailer.Close)
	if in.storage, err = storage.Open(drivers.Storage, settings.StorageURL, storage.Options{DataDir: settings.DataDir}); err != nil {
		return fmt.Errorf("PILCROW_STORAGE: %w", err)
	}
	in.onClose(in.storage.Close)
	if err := in.openAI(options); err != nil {
		return err
	}
	if in.passkeys, err = passkeys.New(settings.PublicURL); err != nil {
		return fmt.Errorf("PILCROW_URL does not suit passkeys: %w", err)
	}
	if in.policy, err = access.NewPolicy(); err != nil {
		return err
	}
	if err := in.openPlugins(options); err != nil {
		return err
	}
	if err := in.openBackupStore(options); err != nil {
		return err
	}
	if err := in.openBox(settings); err != nil {
		return err
	}
	if in.db, err = db.Open(ctx, locationOf(settings)); err != nil {
		return err
	}
	in.onClose(in.db.Close)
	in.openTelemetry(options)
	if settings.RedisURL != "" {
		in.redis = ratelimit.NewRedis(settings.RedisURL)
		in.onClose(in.redis.Close)
	}
	in.queue, err = drivers.Queue(ctx, queue.Options{
		Dialect: queue.Dialect(in.db.Dialect), DB: in.db.Writer(), URL: settings.DatabaseURL, Logger: options.Logger, Now: options.Clock,
	})
	if err != nil {
		return fmt.Errorf("open the job queue: %w", err)
	}
	in.closers = append(in.closers, in.queue.Close)
	return nil
}

func locationOf(settings config.Config) db.Location {
	return db.Location{URL: settings.DatabaseURL, Path: filepath.Join(settings.DataDir, DatabaseFile), Connections: settings.Capacity.DBConnections}
}

func (in *infrastructure) openBox(settings config.Config) (err error) {
	if in.secret = settings.Secret; in.secret == "" {
		if in.secret, err = secrets.FromFile(filepath.Join(settings.DataDir, secretFile)); err != nil {
			return fmt.Errorf("set PILCROW_SECRET, or make PILCROW_DATA writable: %w", err)
		}
	}
	in.box, err = secrets.NewBox(in.secret)
	return err
}

func (in *infrastructure) onClose(closer func() error) {
	in.closers = append(in.closers, func(context.Context) error { return closer() })
}

func (in *infrastructure) close(ctx context.Context) (err error) {
	for _, closer := range slices.Backward(in.closers) {
		err = errors.Join(err, closer(ctx))
	}
	return err
}
