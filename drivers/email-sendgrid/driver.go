// Package emailsendgrid sends mail through SendGrid's API: sendgrid://KEY.
package emailsendgrid

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailkit"
)

// Driver returns the driver for the scheme sendgrid.
func Driver() email.Driver {
	return email.Driver{Schemes: []string{"sendgrid"}, Open: open}
}

type sender struct {
	*emailkit.Client
	header http.Header
}

func open(target *url.URL, _ email.Options) (email.Sender, error) {
	options, err := emailkit.Options(target, "region", "base_url")
	if err != nil {
		return nil, err
	}
	baseURL, err := emailkit.BaseURL(options, "https://api.sendgrid.com", "https://api.eu.sendgrid.com")
	if err != nil {
		return nil, err
	}
	key, err := emailkit.Key(target)
	if err != nil {
		return nil, err
	}
	s := sender{header: http.Header{"Authorization": {"Bearer " + key}, "Content-Type": {"application/json"}}}
	if s.Client, err = emailkit.NewClient(baseURL, key); err != nil {
		return nil, err
	}
	return s, nil
}

func (s sender) Send(ctx context.Context, message email.Message) (email.Receipt, error) {
	body, err := json.Marshal(requestFor(message))
	if err != nil {
		return email.Receipt{}, email.Permanent(err)
	}
	reply, err := s.Post(ctx, "/v3/mail/send", s.header, body)
	if err != nil {
		return email.Receipt{}, err
	}
	if reply.Status != http.StatusAccepted {
		return email.Receipt{}, fmt.Errorf("SendGrid answered %d, where 202 means that it queued the message", reply.Status)
	}
	return email.Receipt{ID: cmp.Or(reply.Header.Get("X-Message-Id"), message.MessageID)}, nil
}
