// Package emailresend sends mail through Resend's API: resend://KEY.
package emailresend

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailkit"
)

// Driver returns the driver for the scheme resend.
func Driver() email.Driver {
	return email.Driver{Schemes: []string{"resend"}, Open: open}
}

type sender struct {
	*emailkit.Client
	key string
}

func open(target *url.URL, _ email.Options) (email.Sender, error) {
	key, err := emailkit.Key(target)
	if err != nil {
		return nil, err
	}
	options, err := emailkit.Options(target, "base_url")
	if err != nil {
		return nil, err
	}
	client, err := emailkit.NewClient(cmp.Or(options["base_url"], "https://api.resend.com"), key)
	if err != nil {
		return nil, err
	}
	return sender{client, key}, nil
}

func (s sender) Send(ctx context.Context, message email.Message) (email.Receipt, error) {
	body, err := json.Marshal(requestFor(message))
	if err != nil {
		return email.Receipt{}, email.Permanent(err)
	}
	reply, err := s.Post(ctx, "/emails", http.Header{
		"Authorization": {"Bearer " + s.key},
		"Content-Type":  {"application/json"},
		// The body holds the Message-ID, so only another attempt at this message repeats the key.
		"Idempotency-Key": {fmt.Sprintf("%x", sha256.Sum256(body))},
	}, body)
	if err != nil {
		var refusal struct{ Name string }
		if json.Unmarshal(reply.Body, &refusal) == nil && refusal.Name == "concurrent_idempotent_requests" {
			// An earlier attempt is still under way, and the next will learn how it ended.
			err = errors.New(err.Error())
		}
		return email.Receipt{}, err
	}
	return reply.Receipt()
}
