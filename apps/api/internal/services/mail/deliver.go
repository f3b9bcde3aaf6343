package mail

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// DeliverJob is the kind of job that hands a message to its driver.
const DeliverJob = "mail.deliver"

const (
	// With the queue's growing pauses, about two days.
	maxAttempts   = 16
	maxErrorBytes = 500
)

// Delivery is the payload of a DeliverJob. It names the message and holds nothing of it.
type Delivery struct {
	SiteID string `json:"siteId"`
	MailID string `json:"mailId"`
}

// sealed is a message as it waits.
type sealed struct {
	email.Message
	Plugins []string `json:"plugins,omitempty"`
	Secret  bool     `json:"secret,omitempty"`
}

// Hooks lets a site's plugins change, veto or deliver its mail. They call send unless one delivers it.
type Hooks interface {
	AroundEmail(ctx context.Context, siteID string, causes []string, message email.Message, send func(email.Message) error) error
}

func (s *Service) send(ctx context.Context, record contracts.Mail, message sealed) error {
	send := func(message email.Message) error {
		_, err := s.Mailer.Send(ctx, message)
		return err
	}
	if record.ForAccount || message.Secret || record.SiteID == "" {
		return send(message.Message)
	}
	return s.Hooks.AroundEmail(ctx, string(record.SiteID), message.Plugins, message.Message, send)
}

// Deliver does a DeliverJob. It returns an error when another attempt should follow.
func (s *Service) Deliver(ctx context.Context, job Delivery, lastAttempt bool) error {
	record, found, err := s.Log.Find(ctx, job.SiteID, job.MailID)
	if !found || record.Status != contracts.MailQueued {
		return err
	}
	var message sealed
	failure := s.Box.Open(record.ID, record.Message, &message)
	if failure != nil {
		failure = fmt.Errorf("is PILCROW_SECRET the same on every node? %w", failure)
	} else {
		failure = s.send(ctx, record, message)
	}
	if ctx.Err() != nil && failure != nil {
		return failure
	}
	// What has been sent is recorded even while the process stops, or it would be sent again.
	record, err = s.record(context.WithoutCancel(ctx), record, failure, lastAttempt)
	if record.Status == contracts.MailQueued {
		return errors.Join(failure, err)
	}
	return err
}

// record writes down an attempt.
func (s *Service) record(ctx context.Context, record contracts.Mail, failure error, lastAttempt bool) (contracts.Mail, error) {
	record.Attempts++
	record.UpdatedAt = s.Now()
	action := contracts.EmailSent
	if failure != nil {
		reason := strings.ReplaceAll(failure.Error(), "\x00", "")
		record.LastError = contracts.NullString(strings.ToValidUTF8(reason[:min(len(reason), maxErrorBytes)], ""))
	}
	switch {
	case failure == nil:
		record.Status, record.Message, record.LastError = contracts.MailSent, "", ""
	case lastAttempt || email.IsPermanent(failure):
		record.Status, record.Message, action = contracts.MailFailed, "", contracts.EmailFailed
	}
	who := contracts.Actor{SiteID: string(record.SiteID), Via: contracts.ViaScheduler}
	if record.ForAccount {
		who.SiteID = ""
	}
	return record, s.InInstance(ctx, func(ctx context.Context) error {
		if err := s.Log.Save(ctx, record); err != nil || record.Status == contracts.MailQueued {
			return err
		}
		return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: record.ID, Details: contracts.Details{"template": record.Template}})
	})
}
