package mail

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// SampleRecipient is who a preview is addressed to.
const SampleRecipient = "somebody@example.com"

// LogFilter picks lines of the delivery log.
type LogFilter struct {
	// Instance picks the account mail of every site, for instance owners.
	Instance bool
	Status   contracts.MailStatus
	Cursor   string
	Limit    *int
}

// List returns a page of the delivery log, newest first.
func (s *Service) List(ctx context.Context, who contracts.Actor, filter LogFilter) (page contracts.Page[contracts.Mail], err error) {
	siteID, permission := who.SiteID, contracts.EmailManage
	if filter.Instance {
		siteID, permission = "", contracts.InstanceManage
	}
	var issues contracts.Issues
	size := issues.PageSize(filter.Limit)
	if !slices.Contains([]contracts.MailStatus{"", contracts.MailQueued, contracts.MailSent, contracts.MailFailed}, filter.Status) {
		issues.Add("status", contracts.IssueInvalidValue, "must be queued, sent or failed")
	}
	if err := cmp.Or(s.Require(who, permission), issues.Err()); err != nil {
		return page, err
	}
	return paging.Read("mail", filter.Cursor, size, func(m contracts.Mail) string { return m.ID }, func(after string, limit int) ([]contracts.Mail, error) {
		return s.Log.List(ctx, siteID, contracts.MailQuery{Status: filter.Status, BeforeID: after, Limit: limit})
	})
}

// QueueTest queues a test message. The delivery log shows what becomes of it.
func (s *Service) QueueTest(ctx context.Context, who contracts.Actor, to string) (record contracts.Mail, err error) {
	err = s.Write(ctx, who, contracts.EmailManage, func(ctx context.Context) error {
		to, letter, err := s.sample(ctx, who, to, "test")
		if err != nil {
			return err
		}
		if record, err = s.Send(ctx, who.SiteID, to, letter); err != nil {
			return err
		}
		return s.Emit(ctx, contracts.Change{Action: contracts.EmailQueued, By: who, TargetID: record.ID, Details: contracts.Details{"to": to}})
	})
	return record, err
}

// SendTest tries a test message once, now, and returns its line of the log.
func (s *Service) SendTest(ctx context.Context, who contracts.Actor, to string) (contracts.Mail, error) {
	to, letter, err := s.sample(ctx, who, to, "test")
	if err != nil {
		return contracts.Mail{}, err
	}
	record, message, err := s.compose(ctx, who.SiteID, to, letter)
	if err != nil {
		return record, err
	}
	return s.record(ctx, record, s.send(ctx, record, sealed{Message: message}), true)
}

// Preview writes a sample of a template as the site would send it, and sends nothing.
func (s *Service) Preview(ctx context.Context, who contracts.Actor, to, template string) (email.Message, error) {
	to, letter, err := s.sample(ctx, who, to, template)
	if err != nil {
		return email.Message{}, err
	}
	_, from, err := s.sender(ctx, who.SiteID)
	if err != nil {
		return email.Message{}, err
	}
	return letter.message(from, to)
}

func (s *Service) sample(ctx context.Context, who contracts.Actor, to, template string) (string, Letter, error) {
	var issues contracts.Issues
	to = accounts.ParseEmail(to, &issues)
	site, _, err := s.sender(ctx, who.SiteID)
	if err := cmp.Or(s.Require(who, contracts.EmailManage), issues.Err(), err); err != nil {
		return "", Letter{}, err
	}
	var names []string
	for _, letter := range samples(site.Name, s.PublicURL) {
		if letter.Template == template {
			return to, letter, nil
		}
		names = append(names, letter.Template)
	}
	return "", Letter{}, contracts.Invalid("template", "must be one of: %s", strings.Join(names, ", "))
}
