// Package mail writes messages, queues them with the change that caused them, and keeps the delivery log.
package mail

import (
	"cmp"
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Log holds messages. An empty site id stands for the instance.
type Log interface {
	Save(ctx context.Context, mail contracts.Mail) error
	Find(ctx context.Context, siteID, id string) (contracts.Mail, bool, error)
	List(ctx context.Context, siteID string, query contracts.MailQuery) ([]contracts.Mail, error)
	CountSince(ctx context.Context, siteID string, since contracts.Time) (int, error)
}

// Sites knows a site's sender and quota.
type Sites interface {
	Find(ctx context.Context, key string) (contracts.Site, bool, error)
}

// Mailer hands a message to the driver for its sender's domain.
type Mailer interface {
	Send(ctx context.Context, message email.Message) (email.Receipt, error)
	DriverFor(from email.Address) string
}

// Service sends mail.
type Service struct {
	contracts.Kernel
	Log       Log
	Sites     Sites
	Jobs      contracts.Jobs
	Mailer    Mailer
	Hooks     Hooks
	Box       *secrets.Box
	From      email.Address
	PublicURL string
}

// Send queues a letter in the transaction of ctx, and checks no permission. With
// a site it counts against that site's quota.
func (s *Service) Send(ctx context.Context, siteID, to string, letter Letter) (contracts.Mail, error) {
	record, message, err := s.compose(ctx, siteID, to, letter)
	if err != nil {
		return record, err
	}
	// Sealed, so that reading the database or a backup signs nobody in.
	if record.Message, err = s.Box.Seal(record.ID, sealed{message, letter.Plugins, letter.Secret}); err != nil {
		return record, err
	}
	if err := s.Log.Save(ctx, record); err != nil {
		return record, err
	}
	return record, s.Jobs.Enqueue(ctx, contracts.Job{Kind: DeliverJob, Payload: Delivery{siteID, record.ID}, MaxAttempts: maxAttempts})
}

func (s *Service) compose(ctx context.Context, siteID, to string, letter Letter) (record contracts.Mail, message email.Message, err error) {
	site, from, err := s.sender(ctx, siteID)
	if err == nil {
		err = s.checkQuota(ctx, site, letter)
	}
	// A site can read its own relay and bounces, and this letter opens an account that other sites may share.
	if letter.ForAccount {
		from = s.From
	}
	if err == nil {
		message, err = letter.message(from, to)
	}
	now := s.Now()
	return contracts.Mail{
		ID: contracts.NewID(), SiteID: contracts.NullString(siteID), ForAccount: letter.ForAccount, Template: letter.Template,
		Recipient: to, Subject: message.Subject, Status: contracts.MailQueued, Driver: s.Mailer.DriverFor(from), CreatedAt: now, UpdatedAt: now,
	}, message, err
}

func (s *Service) sender(ctx context.Context, siteID string) (site contracts.Site, from email.Address, err error) {
	if siteID == "" {
		return site, s.From, nil
	}
	site, found, err := s.Sites.Find(ctx, siteID)
	if !found {
		return site, from, cmp.Or[error](err, contracts.SiteNotFound.Errorf("This site no longer exists."))
	}
	if site.EmailFrom == "" {
		return site, s.From, nil
	}
	from, err = email.ParseAddress(string(site.EmailFrom))
	return site, from, err
}

func (s *Service) checkQuota(ctx context.Context, site contracts.Site, letter Letter) error {
	if site.EmailDailyQuota == nil {
		return nil
	}
	const day = 24 * time.Hour
	now := s.Now().Std()
	midnight := now.Truncate(day)
	sent, err := s.Log.CountSince(ctx, site.ID, contracts.TimeOf(midnight))
	if letter.ByStranger {
		sent *= 2
	}
	if err != nil || sent < *site.EmailDailyQuota {
		return err
	}
	wait := limits.Seconds(midnight.Add(day).Sub(now))
	return contracts.QuotaExceeded.Errorf("This site has sent its %d messages for today. The count starts again at midnight UTC.", *site.EmailDailyQuota).
		With(limits.Allowance{Limit: *site.EmailDailyQuota, Reset: wait, RetryAfter: wait})
}
